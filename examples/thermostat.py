"""The built-in thermostat of a floor, written again as a controller of your own. See docs/benchmark.md."""

import json
import sys
from typing import Any

HYSTERESIS_K = 0.1
settings: dict[str, Any] = {}
is_on: dict[str, bool] = {}


def decide(zone: dict[str, Any]) -> dict[str, Any]:
    name, sensed, setpoint_c = zone["name"], zone["measurement"], zone["comfort"]["setpoint_c"]
    limits = settings.setdefault(name, zone.get("settings"))
    margin_k = HYSTERESIS_K if is_on.get(name) else -HYSTERESIS_K
    is_on[name] = sensed["zone_temperature_c"] < setpoint_c + margin_k
    reason_if_on = "BELOW_SETPOINT" if sensed["zone_temperature_c"] < setpoint_c else "HOLDING_COMFORT"
    curve_c = 29.3 + 0.8 * max(0, setpoint_c - sensed["outdoor_temperature_c"]) ** 0.97
    return {
        "water_flow_kg_per_s": limits["max_water_flow_kg_per_s"] if is_on[name] else 0,
        "inlet_temperature_c": min(curve_c, limits["max_inlet_temperature_c"]),
        "mode": "MODE_THERMOSTAT",
        "reason": "REASON_" + (reason_if_on if is_on[name] else "WARM_ENOUGH"),
    }


for line in sys.stdin:
    print(json.dumps({"zones": [decide(zone) for zone in json.loads(line)["zones"]]}), flush=True)
