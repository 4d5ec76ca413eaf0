#!/bin/sh
# Starts a pod's Redis server or its Sentinel. Both go by the pods' names, since a pod gets a new address each time.
set -eu
role=$1
shift
self=$(uname -n).redis
pods="redis-0.redis redis-1.redis redis-2.redis"
settings=/data/sentinel.conf

# The primary as another Sentinel knows it, or else as this pod's own last knew it. At the very first start it is the first pod.
find_primary() {
  for peer in $pods; do
    [ "$peer" != "$self" ] || continue
    timeout 2 redis-cli -h "$peer" -p 26379 sentinel get-master-addr-by-name coterie 2>/dev/null | grep -x 'redis-[0-9]*\.redis' && return
  done
  grep -s '^sentinel monitor ' "$settings" | cut -d ' ' -f 4 | grep . || echo redis-0.redis
}

others_have_data() {
  for peer in $pods; do
    timeout 2 redis-cli -h "$peer" dbsize 2>/dev/null | grep -qx '[1-9][0-9]*' && return
  done
  return 1
}

primary=$(find_primary)
if [ "$role" = server ]; then
  # A primary that has lost its volume must not come back as the primary, or the replicas would copy its emptiness.
  while [ "$primary" = "$self" ] && [ ! -d /data/appendonlydir ] && others_have_data; do
    echo "Waiting for the Sentinels to choose a primary that has the data."
    sleep 1
    primary=$(find_primary)
  done
  [ "$primary" = "$self" ] || set -- "$@" --replicaof "$primary" 6379
  exec redis-server "$@" --dir /data --masterauth "$REDISCLI_AUTH" --replica-announce-ip "$self"
fi

# A Sentinel keeps its identity and what it has learnt in this file. Only the password is written anew.
umask 077
if [ ! -f "$settings" ]; then
  cat >"$settings" <<END
sentinel resolve-hostnames yes
sentinel announce-hostnames yes
sentinel announce-ip $self
sentinel myid $(printf %s "$self" | sha1sum | cut -c 1-40)
sentinel monitor coterie $primary 6379 2
sentinel down-after-milliseconds coterie 5000
sentinel failover-timeout coterie 15000
END
fi
sed -i -e '/^requirepass /d' -e '/^user default /d' -e '/^sentinel auth-pass /d' "$settings"
printf 'requirepass "%s"\nsentinel auth-pass coterie "%s"\n' "$REDISCLI_AUTH" "$REDISCLI_AUTH" >>"$settings"
exec redis-server "$settings" --sentinel
