# A heating season of the shipped house on EnergyPlus, in three containers. The results go to ./results.

x-ours: &ours
  build:
    context: .
    dockerfile: docker/Dockerfile
  environment:
    BUILDINGCONTROL_TOKEN: ${BUILDINGCONTROL_TOKEN:-}
  security_opt: ["no-new-privileges:true"]

services:
  service:
    <<: *ours
    cap_drop: [ALL]
    restart: unless-stopped
    ports:
      - 127.0.0.1:50051:50051
      - 127.0.0.1:8080:8080
    volumes:
      - data:/data
      - secrets:/secrets

  # Docker makes a missing ./results as root. What a last run left would start EnergyPlus before the bridge listens,
  # tell the bridge that EnergyPlus has ended, or be taken for the model.
  prepare:
    <<: *ours
    user: root
    entrypoint:
      - sh
      - -ec
      - |
        chmod 1777 /results
        cd /results/energyplus 2>/dev/null || exit 0
        rm -f socket.cfg exit-code eplusout.end eplusout.err in.idf in.epJSON
    healthcheck: { disable: true }
    network_mode: none
    volumes:
      - ./results:/results

  bridge:
    <<: *ours
    cap_drop: [ALL]
    command:
      - bridge
      - /house/scenario.toml
      - --listen=0.0.0.0
      - --host-name=bridge
      - --server=http://service:50051
      - --out=/results
      - --run-folder=/results/energyplus
      - --energyplus-version=${ENERGYPLUS_VERSION:-24.2.0}
      - --connect-timeout=${CONNECT_TIMEOUT_SECONDS:-600}
    healthcheck: { disable: true }
    depends_on:
      service: { condition: service_healthy }
      prepare: { condition: service_completed_successfully }
    volumes:
      - ./results:/results
      - secrets:/secrets:ro

  energyplus:
    build:
      context: .
      dockerfile: docker/energyplus.Dockerfile
      args:
        ENERGYPLUS_VERSION: ${ENERGYPLUS_VERSION:-24.2.0}
    platform: linux/amd64
    cap_drop: [ALL]
    command: [/results/energyplus]
    depends_on: [bridge]
    volumes:
      - ./results:/results

volumes:
  data:
  secrets:
