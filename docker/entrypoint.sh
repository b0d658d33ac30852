#!/bin/sh
# Runs buildingcontrol with a token. Unless one is given, it is made once and kept in a file that the containers share.
set -eu
file=${TOKEN_FILE:-/secrets/token}
if [ -z "${BUILDINGCONTROL_TOKEN:-}${BuildingControl__Token:-}" ]; then
  [ -s "$file" ] || (umask 077 && od -An -N24 -tx1 /dev/urandom | tr -d ' \n' >"$file")
  BUILDINGCONTROL_TOKEN=$(cat "$file")
  export BUILDINGCONTROL_TOKEN
fi
exec buildingcontrol "$@"
