# Three silos on Redis, at localhost:7311, 7312 and 7313.
name: coterie

x-silo: &silo
  build: ..
  command: [serve, --silo-address, auto, --silo-port, "11111", --gateway-port, "30000"]
  environment:
    COTERIE_REDIS: redis:6379,password=${REDIS_PASSWORD:?choose a password}
    COTERIE_API_KEY: ${COTERIE_API_KEY:?choose a key}
    COTERIE_SCRATCH: /data
  read_only: true
  # Uploads wait on a disk, in a volume for each silo. Only the runtime's few small files are in memory.
  volumes: [/data]
  tmpfs: ["/tmp:size=16m"]
  restart: unless-stopped
  stop_grace_period: 130s
  depends_on: [redis]

services:
  silo1:
    <<: *silo
    ports: ["127.0.0.1:7311:7311"]
  silo2:
    <<: *silo
    ports: ["127.0.0.1:7312:7311"]
  silo3:
    <<: *silo
    ports: ["127.0.0.1:7313:7311"]
  redis:
    image: redis:7.2
    command: [--appendonly, "yes", --appendfsync, always, --maxmemory-policy, noeviction, --requirepass, "${REDIS_PASSWORD:?choose a password}"]
    volumes: [redis:/data]
    restart: unless-stopped

volumes:
  redis:
