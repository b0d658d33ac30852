"""A building with the reset and step of Gymnasium, and a simple agent scored beside the thermostat.

Usage: python3 gym_env.py [HOST:GRPC_PORT]. A token, if the service has one, comes from BUILDINGCONTROL_TOKEN.
"""

import sys
from typing import Any, Callable

import grpc
from stubs import METADATA

from buildingcontrol.v1 import simulation_service_pb2 as messages, simulation_service_pb2_grpc

Signals = dict[str, float]
Info = dict[str, Any]

COLD_KWH_PER_KELVIN_HOUR = 10.0

# The proportional agent.
SETPOINT_C = 21
FULL_FLOW_KG_PER_S = 0.0787
MIN_SUPPLY_C = 25.0
MAX_SUPPLY_C = 60.0
GAIN_K_PER_K = 20


class BuildingEnv:
    """An action maps inputs to values. The inputs that it leaves out stay with the chosen controller."""

    def __init__(
        self,
        address: str,
        first_day: str,
        last_day: str,
        scenario: str = "built-in",
        controller: str = "thermostat",
    ) -> None:
        self._service = simulation_service_pb2_grpc.SimulationServiceStub(grpc.insecure_channel(address))
        # "from" is a keyword in Python.
        days = {"from": first_day, "to": last_day}
        self._start = messages.StartSimulationRequest(scenario_id=scenario, controller=controller, **days)
        self._id = ""
        self._cost_kwh = 0.0

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Signals, Info]:
        """Scenarios are deterministic, so the seed has no effect."""
        if self._id:
            request = messages.ResetSimulationRequest(simulation_id=self._id)
            simulation = self._service.ResetSimulation(request, metadata=METADATA)
        else:
            simulation = self._service.StartSimulation(self._start, metadata=METADATA)
        self._id = simulation.simulation_id
        self._cost_kwh = 0.0
        return dict(simulation.observation.outputs), {"inputs": list(simulation.inputs)}

    def step(self, action: Signals) -> tuple[Signals, float, bool, bool, Info]:
        """The reward is minus the step's energy and cold. The end of the run truncates the episode."""
        request = messages.StepSimulationRequest(simulation_id=self._id, overrides=action)
        observation = self._service.StepSimulation(request, metadata=METADATA)
        kpis = observation.kpis
        cost_kwh = kpis.bought_kwh + COLD_KWH_PER_KELVIN_HOUR * kpis.cold_kelvin_hours
        reward = self._cost_kwh - cost_kwh
        self._cost_kwh = cost_kwh
        terminated = False
        return dict(observation.outputs), reward, terminated, observation.done, {"kpis": kpis}

    def close(self) -> None:
        self._service.StopSimulation(messages.StopSimulationRequest(simulation_id=self._id), metadata=METADATA)


def proportional(signals: Signals) -> Signals:
    lack_k = SETPOINT_C - signals["Living:Zone Mean Air Temperature"]
    flow_kg_per_s = FULL_FLOW_KG_PER_S if lack_k > 0 else 0.0
    wanted_supply_c = MIN_SUPPLY_C + GAIN_K_PER_K * lack_k
    supply_c = min(MAX_SUPPLY_C, max(MIN_SUPPLY_C, wanted_supply_c))
    return {"FloorFlow": flow_kg_per_s, "SupplyTemp": supply_c}


def main(address: str) -> None:
    env = BuildingEnv(address, first_day="01-07", last_day="01-09")
    agents: dict[str, Callable[[Signals], Signals]] = {"thermostat": lambda _: {}, "proportional": proportional}
    for name, agent in agents.items():
        signals, info = env.reset()
        truncated = False
        while not truncated:
            signals, _, _, truncated, info = env.step(agent(signals))
        kpis = info["kpis"]
        print(
            f"{name}: {kpis.heat_kwh:.1f} kWh, {kpis.cold_kelvin_hours:.1f} Kh of cold, {kpis.pump_starts} pump starts"
        )
    env.close()


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:50051")
