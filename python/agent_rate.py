"""Measures an agent's steps a second on the built-in house, beside empty calls from the same client.

Usage: python3 agent_rate.py [HOST:GRPC_PORT]
"""

import statistics
import sys
import time
from collections.abc import Callable

import grpc

from buildingcontrol.environment import BuildingEnv
from buildingcontrol.v1 import simulation_service_pb2 as messages
from buildingcontrol.v1 import simulation_service_pb2_grpc

CALLS = 3000
ROUNDS = 9


def calls_per_second(call: Callable[[], object]) -> float:
    started = time.perf_counter()
    for _ in range(CALLS):
        call()
    return CALLS / (time.perf_counter() - started)


def main(address: str = "localhost:50051") -> None:
    service = simulation_service_pb2_grpc.SimulationServiceStub(grpc.insecure_channel(address))
    nothing = messages.ListScenariosRequest()
    env = BuildingEnv(address, episode={})
    env.reset(seed=1)
    action = env.action_space.sample()
    rounds = [
        (calls_per_second(lambda: service.ListScenarios(nothing)), calls_per_second(lambda: env.step(action)))
        for _ in range(ROUNDS)
    ]
    env.close()
    empty, steps = (statistics.median(rates) for rates in zip(*rounds))
    print(f"{steps:,.0f} steps and {empty:,.0f} empty calls a second: {steps / empty:.0%}")


if __name__ == "__main__":
    main(*sys.argv[1:])
