#!/bin/sh
# Runs EnergyPlus in a folder that `buildingcontrol bridge --run-folder` prepares. Usage: energyplus.sh FOLDER
# However EnergyPlus ends, its exit status becomes this script's, and goes to FOLDER/exit-code for the bridge to see.
set -eu
folder=${1:?Usage: energyplus.sh FOLDER}
longest_wait_seconds=120
terminated_status=143

wait_for_bridge() {
  waited_seconds=0
  until [ -s "$folder/socket.cfg" ]; do
    if [ "$waited_seconds" -ge "$longest_wait_seconds" ]; then
      echo "The bridge has not written $folder/socket.cfg in $longest_wait_seconds seconds. See its log." >&2
      exit 1
    fi
    sleep 1
    waited_seconds=$((waited_seconds + 1))
  done
}

# An object starts a line or follows a semicolon, and "!" starts a comment. The file may be in any 8-bit encoding.
has_templates() {
  LC_ALL=C grep -Eiq '^([^!]*;)?[[:space:]]*HVACTemplate:' in.idf
}

# A signal cuts `wait` short, so it is repeated until the process has gone.
wait_for_energyplus() {
  while :; do
    interrupted=false
    status=0
    wait "$!" || status=$?
    "$interrupted" || return 0
  done
}

# shellcheck disable=SC2317 # The trap calls it.
pass_on_signal() {
  energyplus_pid=${!:-}
  [ -n "$energyplus_pid" ] || exit "$terminated_status"
  if kill -TERM "$energyplus_pid" 2>/dev/null; then
    interrupted=true
  fi
}

trap pass_on_signal TERM INT
wait_for_bridge
cd "$folder"
rm -f exit-code

if [ ! -e in.idf ] && [ -e in.epJSON ]; then
  set -- in.epJSON
elif has_templates; then
  set -- -x in.idf # Runs ExpandObjects first, which reads only IDF.
else
  set -- in.idf
fi

BCVTB_HOME=bcvtb PATH="bcvtb/bin:$PATH" energyplus -w in.epw "$@" &
wait_for_energyplus

# Renamed into place, so that the bridge never reads an empty file.
echo "$status" >exit-code.new
mv exit-code.new exit-code
exit "$status"
