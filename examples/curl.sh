#!/bin/sh
# Creates a zone, steps it once, and deletes it, over JSON.
# Usage: curl.sh [HTTP_URL]. A token, if the service has one, comes from BUILDINGCONTROL_TOKEN.
set -eu
url=${1:-http://127.0.0.1:8080}

call() {
  path=$1
  shift
  curl -sS --fail-with-body \
    -H "Content-Type: application/json" \
    -H "Authorization: Bearer ${BUILDINGCONTROL_TOKEN:-}" \
    "$@" "${url%/}/v1/$path"
}

call zones -d '{
  "zone_id": "curl-example",
  "zone": {"emitter": "EMITTER_RADIATOR", "time_zone": "Europe/Vienna"}
}' >/dev/null
call zones/curl-example:step -d '{
  "time": "2026-01-05T06:00:00Z",
  "measurement": {
    "zone_temperature_c": 20.4,
    "outdoor_temperature_c": -2,
    "water_flow_kg_per_s": 0,
    "inlet_temperature_c": 35
  }
}'
call zones/curl-example -X DELETE >/dev/null
