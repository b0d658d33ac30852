"""Installs the Python package from a copy of its source, and holds its environment to Gymnasium's own checks."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import gymnasium
import numpy
from gymnasium.utils.env_checker import check_env

if __name__ == "__main__":
    folder = tempfile.TemporaryDirectory()
    for part in ("python", "protos"):
        shutil.copytree(Path(__file__).resolve().parents[3] / part, Path(folder.name, part))
    offline = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation"]
    install = ["-m", "pip", "install", *offline, "--target", f"{folder.name}/site", f"{folder.name}/python"]
    subprocess.run([sys.executable, *install], check=True)
    sys.path.insert(0, f"{folder.name}/site")

    episode = {"days": 1, "drawn_start": True, "control_step_seconds": 3600}
    settings = {"address": sys.argv[1], "episode": episode, "forecasts": {"weather": "noisy"}}
    name = "buildingcontrol:BuildingControl-v0"

    # gRPC does not survive a fork, so the workers are spawned.
    envs = gymnasium.make_vec(name, 2, "async", vector_kwargs={"context": "spawn"}, **settings)
    first, _ = envs.reset(seed=1)
    assert not numpy.array_equal(first[0], first[1])
    assert [envs.step(envs.action_space.sample())[3].all() for _ in range(24)] == [False] * 23 + [True]
    envs.close()

    env = gymnasium.make(name, **settings)
    check_env(env.unwrapped)
    scaled = gymnasium.wrappers.RescaleAction(env, -1, 1)
    assert numpy.array_equal(scaled.reset(seed=1)[0], first[0])
    steps = [scaled.step(numpy.ones(2, dtype=numpy.float32)) for _ in range(24)]
    seen = dict(zip(env.unwrapped.observation_names, steps[-1][0]))
    assert seen["Living.inlet_temperature_c"] == 60 and "Living.outdoor_temperature_c[15]" in seen
    kpis = steps[-1][4]["kpis"]
    cost = kpis.bought_kwh + 10 * (kpis.cold_kelvin_hours + kpis.warm_kelvin_hours)
    assert abs(sum(step[1] for step in steps) + cost) < 1e-6
    env.close()
    print("The package passes.")
