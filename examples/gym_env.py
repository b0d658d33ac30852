"""A building as a Gymnasium environment, and a simple agent scored beside the thermostat.

Where gymnasium is installed, BuildingEnv is a gymnasium.Env with spaces. Without it, it has the same reset and step.

Usage: python3 gym_env.py [HOST:GRPC_PORT]. A token, if the service has one, comes from BUILDINGCONTROL_TOKEN.
"""

import math
import sys
from typing import TYPE_CHECKING, Any, Callable, Mapping

import grpc
from stubs import METADATA

from buildingcontrol.v1 import simulation_service_pb2 as messages, simulation_service_pb2_grpc

try:
    import gymnasium
    import numpy

    HAS_GYMNASIUM = True
except ImportError:
    HAS_GYMNASIUM = False

# The type checker gets the plain base, so that its verdict does not depend on what is installed.
if TYPE_CHECKING or not HAS_GYMNASIUM:

    class Env:
        def reset(self, *, seed: int | None = None) -> Any:
            """There is no random generator to seed."""

else:
    Env = gymnasium.Env

# A value is a float, and under gymnasium an array without dimensions, which is what its spaces hold.
Signals = dict[str, Any]
Info = dict[str, Any]

COLD_KWH_PER_KELVIN_HOUR = 10.0

# The proportional agent.
SETPOINT_C = 21
FULL_FLOW_KG_PER_S = 0.0787
MIN_SUPPLY_C = 25.0
MAX_SUPPLY_C = 60.0
GAIN_K_PER_K = 20


def scalar_space(low: float = -math.inf, high: float = math.inf) -> Any:
    return gymnasium.spaces.Box(low, high, shape=(), dtype=numpy.float64)


def to_signals(outputs: Mapping[str, float]) -> Signals:
    """In the order of their names, as a Dict space has them."""
    return {name: numpy.array(value) if HAS_GYMNASIUM else value for name, value in sorted(outputs.items())}


class BuildingEnv(Env):
    """An action maps inputs to values. The inputs that it leaves out stay with the chosen controller.

    The action space holds the inputs that the scenario's zones drive, each within its zone's limits.
    """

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
        if HAS_GYMNASIUM:
            self._describe_spaces()

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Signals, Info]:
        """The seed sets np_random, as gymnasium asks. Scenarios are deterministic, so every episode starts alike."""
        super().reset(seed=seed)
        self.close()
        simulation = self._service.StartSimulation(self._start, metadata=METADATA)
        self._id = simulation.simulation_id
        self._cost_kwh = 0.0
        return to_signals(simulation.observation.outputs), {"inputs": list(simulation.inputs)}

    def step(self, action: Signals) -> tuple[Signals, float, bool, bool, Info]:
        """The reward is minus the step's energy and cold. The end of the run truncates the episode."""
        overrides = {name: float(value) for name, value in action.items()}
        request = messages.StepSimulationRequest(simulation_id=self._id, overrides=overrides)
        observation = self._service.StepSimulation(request, metadata=METADATA)
        kpis = observation.kpis
        cost_kwh = kpis.bought_kwh + COLD_KWH_PER_KELVIN_HOUR * kpis.cold_kelvin_hours
        reward = self._cost_kwh - cost_kwh
        self._cost_kwh = cost_kwh
        terminated = False
        return to_signals(observation.outputs), reward, terminated, observation.done, {"kpis": kpis}

    def close(self) -> None:
        """Frees the simulation's place. It may be called again, and after the service has stopped an idle one."""
        request = messages.StopSimulationRequest(simulation_id=self._id)
        self._id = ""
        try:
            if request.simulation_id:
                self._service.StopSimulation(request, metadata=METADATA)
        except grpc.RpcError as error:
            if error.code() != grpc.StatusCode.NOT_FOUND:
                raise

    def _describe_spaces(self) -> None:
        """Only a simulation that runs tells its signals, so one is started for that."""
        outputs, info = self.reset()
        self.close()
        driven = [signal for signal in info["inputs"] if signal.HasField("min")]
        self.observation_space = gymnasium.spaces.Dict({name: scalar_space() for name in outputs})
        self.action_space = gymnasium.spaces.Dict({each.name: scalar_space(each.min, each.max) for each in driven})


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
