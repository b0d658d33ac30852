#!/bin/sh
# Runs EnergyPlus in a folder that `buildingcontrol bridge --run-folder` prepares. Usage: energyplus.sh FOLDER
set -eu
waited=0
until [ -s "$1/socket.cfg" ]; do
  waited=$((waited + 1))
  [ "$waited" -le 120 ] || { echo "The bridge has not written $1/socket.cfg in two minutes. See its log." >&2; exit 1; }
  sleep 1
done
cd "$1"
BCVTB_HOME=bcvtb PATH="bcvtb/bin:$PATH" exec energyplus -w in.epw in.idf
