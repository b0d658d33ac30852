# Three nodes on one PostgreSQL, behind a proxy. Set BUILDINGCONTROL_TOKEN and POSTGRES_PASSWORD first.

x-node: &node
  build:
    context: .
    dockerfile: docker/Dockerfile
  command: [serve, --cluster, --cluster-port=11111]
  environment:
    BUILDINGCONTROL_TOKEN: ${BUILDINGCONTROL_TOKEN:?Set it to the token that clients will send.}
    BUILDINGCONTROL_POSTGRES: Host=postgres;Database=heating;Username=heating
    # Apart from the connection string, so that it may hold any sign.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set it to a password for the database.}
  # While the database's container is down its name is looked up outside, where nothing may answer.
  dns_opt: ["timeout:1", "attempts:1"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  stop_grace_period: 20s
  depends_on:
    postgres: { condition: service_healthy }

services:
  node1: *node
  node2: *node
  node3: *node

  postgres:
    image: postgres:17
    environment:
      POSTGRES_DB: heating
      POSTGRES_USER: heating
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it to a password for the database.}
    # Over TCP, since the server that prepares a new database answers only on its socket.
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=heating]
      interval: 2s
      retries: 30
    restart: unless-stopped
    volumes:
      - postgres:/var/lib/postgresql/data

  proxy:
    image: haproxy:3.2
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    ports:
      - 127.0.0.1:50051:50051
      - 127.0.0.1:8080:8080
    volumes:
      - ./docker/haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro

volumes:
  postgres:
