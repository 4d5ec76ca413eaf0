#!/bin/sh
# Runs a command as a container would: as another user, on a read-only file system that has only the programs and the given mounts.
# Arguments: an empty folder, the host name, the user, then SOURCE:TARGET:ro or :rw for each mount, then -- and the command.
# It must be in mount and UTS namespaces of its own.
set -eu
root=$1 user=$3
hostname "$2"
shift 3
mount -t tmpfs root "$root"
for folder in /dev /proc /sys; do
  mkdir "$root$folder"
  mount --rbind "$folder" "$root$folder"
done
while [ "$1" != -- ]; do
  IFS=: read -r source target mode <<END
$1
END
  [ -e "$root$target" ] || mkdir -p "$root$target"
  mount --bind "$source" "$root$target"
  mount -o "remount,bind,$mode" "$root$target"
  shift
done
shift
mount -o remount,bind,ro "$root"
exec unshare --map-user="$user" --map-group="$user" --root="$root" --wd=/ "$@"
