"""A scenario of a running service as a Gymnasium environment."""

import math
import os
from collections.abc import Callable
from typing import Any

import grpc
import gymnasium
import numpy
from numpy.typing import NDArray

from buildingcontrol.v1 import simulation_service_pb2 as messages
from buildingcontrol.v1 import simulation_service_pb2_grpc

Vector = NDArray[numpy.float32]
Info = dict[str, Any]

DAY_SECONDS = 86400
WEEK_DAYS = 7
DAYS_FROM_MONDAY_AT_EPOCH = 3
LARGEST_SEED = 2**31 - 1
LARGEST_VALUE = 1e8
DISCOMFORT_KWH_PER_KELVIN_HOUR = 10.0
USUAL_PRICE_PER_KWH = 0.25
USUAL_EPISODE = {"days": 7, "drawn_start": True, "control_step_seconds": 900}


def energy_and_discomfort(kpis: Any) -> float:
    """In kWh, or where there are prices, in their currency."""
    discomfort_kwh = DISCOMFORT_KWH_PER_KELVIN_HOUR * (kpis.cold_kelvin_hours + kpis.warm_kelvin_hours)
    if kpis.HasField("energy_cost"):
        return float(kpis.energy_cost + USUAL_PRICE_PER_KWH * discomfort_kwh)
    return float(kpis.bought_kwh + discomfort_kwh)


def foresight_of(value: Any) -> Any:
    """Takes a scenario's spelling too, as "noisy" for FORESIGHT_NOISY."""
    return "FORESIGHT_" + value.upper().removeprefix("FORESIGHT_") if isinstance(value, str) else value


class BuildingEnv(gymnasium.Env):
    """An action holds the inputs in `action_names`, and an observation the values in `observation_names`.

    `episode` and `forecasts` hold fields of the API's messages of those names, which overrule the scenario's.
    The reward is minus what a step adds to `cost` of the KPIs.
    """

    def __init__(
        self,
        address: str = "localhost:50051",
        scenario: str = "built-in",
        episode: Info | None = None,
        forecasts: Info | None = None,
        forecast_steps: int = 16,
        cost: Callable[[Any], float] = energy_and_discomfort,
    ) -> None:
        self._channel = grpc.insecure_channel(address)
        self._service = simulation_service_pb2_grpc.SimulationServiceStub(self._channel)
        token = os.environ.get("BUILDINGCONTROL_TOKEN")
        self._metadata = [("authorization", f"Bearer {token}")] if token else None
        self._start = messages.StartSimulationRequest(
            scenario_id=scenario,
            controller="thermostat",
            episode=USUAL_EPISODE if episode is None else episode,
            forecasts={kind: foresight_of(value) for kind, value in (forecasts or {}).items()},
        )
        self._step = messages.StepSimulationRequest(forecast_steps=forecast_steps, zones_only=True)
        self._cost = cost
        self._cost_so_far = 0.0
        self._describe(self._begin())
        self._stop()

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Vector, Info]:
        super().reset(seed=seed)
        self._start.seed = int(self.np_random.integers(LARGEST_SEED))
        simulation = self._begin()
        self._cost_so_far = 0.0
        return self._observe(simulation.observation), {"start_unix_seconds": simulation.observation.time.seconds}

    def step(self, action: Vector) -> tuple[Vector, float, bool, bool, Info]:
        """An action is cut to its limits. The episode's end truncates it, and that step's info has the KPIs."""
        overrides = self._step.overrides
        for (name, least, most), value in zip(self._inputs, action.tolist(), strict=True):
            overrides[name] = min(max(value, least), most)

        observation = self._service.StepSimulation(self._step, metadata=self._metadata)
        cost = self._cost(observation.kpis)
        reward = self._cost_so_far - cost
        self._cost_so_far = cost
        info = {"kpis": observation.kpis} if observation.done else {}
        return self._observe(observation), reward, False, observation.done, info

    def close(self) -> None:
        self._stop()
        self._channel.close()

    def _begin(self) -> Any:
        self._stop()
        simulation = self._service.StartSimulation(self._start, metadata=self._metadata)
        self._step.simulation_id = simulation.simulation_id
        if self._step.forecast_steps:
            request = messages.GetSimulationForecastRequest(
                simulation_id=simulation.simulation_id, steps=self._step.forecast_steps
            )
            for name, forecast in self._service.GetSimulationForecast(request, metadata=self._metadata).zones.items():
                simulation.observation.forecasts[name].CopyFrom(forecast)
        return simulation

    def _stop(self) -> None:
        request = messages.StopSimulationRequest(simulation_id=self._step.simulation_id)
        self._step.simulation_id = ""
        try:
            if request.simulation_id:
                self._service.StopSimulation(request, metadata=self._metadata)
        except grpc.RpcError as error:
            if error.code() != grpc.StatusCode.NOT_FOUND:
                raise

    def _describe(self, simulation: Any) -> None:
        """Only a simulation that runs tells its signals."""
        self._inputs = [(each.name, each.min, each.max) for each in simulation.inputs if each.HasField("min")]
        self.action_names = [name for name, _, _ in self._inputs]
        least, most = numpy.array([limits for _, *limits in self._inputs], dtype=numpy.float32).T
        self.action_space = gymnasium.spaces.Box(least, most)

        first = simulation.observation
        self._zones: list[tuple[str, list[str], list[str]]] = []
        self._last_readings_c: dict[str, float] = {}
        self.observation_names = ["utc_day_sine", "utc_day_cosine", "utc_weekday"]
        for zone in sorted(first.zones):
            measured = [field.name for field, value in first.zones[zone].ListFields() if isinstance(value, float)]
            signals = [name for name in measured if name != "zone_temperature_c"]
            series = [field.name for field, _ in first.forecasts[zone].ListFields()]
            self._zones.append((zone, signals, series))
            ahead = [f"{name}[{step}]" for name in series for step in range(self._step.forecast_steps)]
            names = ["zone_temperature_c", *signals, "lower_c", "upper_c", *ahead]
            self.observation_names += [f"{zone}.{name}" for name in names]

        shape = (len(self.observation_names),)
        self.observation_space = gymnasium.spaces.Box(-LARGEST_VALUE, LARGEST_VALUE, shape, numpy.float32)

    def _observe(self, observation: Any) -> Vector:
        days = observation.time.seconds / DAY_SECONDS
        values = [math.sin(math.tau * days), math.cos(math.tau * days), (days + DAYS_FROM_MONDAY_AT_EPOCH) % WEEK_DAYS]
        for zone, signals, series in self._zones:
            measurement = observation.zones[zone]
            if measurement.HasField("zone_temperature_c"):
                self._last_readings_c[zone] = measurement.zone_temperature_c

            comfort = observation.comfort[zone]
            values.append(self._last_readings_c.get(zone, comfort.setpoint_c))
            values += [getattr(measurement, signal) for signal in signals]
            values += (comfort.lower_c, comfort.upper_c)
            forecast = observation.forecasts[zone]
            for name in series:
                values += getattr(forecast, name)[:]
        return numpy.array(values, dtype=numpy.float32)
