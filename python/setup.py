"""Adds the client to the build, as buildingcontrol.v1. It is generated from the protos beside this folder."""

import subprocess
import sys
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

PROTOS = Path(__file__).resolve().parent.parent / "protos"


class BuildWithClient(build_py):
    def run(self) -> None:
        super().run()
        outputs = [f"--{kind}_out={self.build_lib}" for kind in ("python", "pyi", "grpc_python")]
        protoc = [sys.executable, "-m", "grpc_tools.protoc", f"-I{PROTOS}"]
        subprocess.run([*protoc, *outputs, *PROTOS.rglob("*.proto")], check=True)


setup(cmdclass={"build_py": BuildWithClient})
