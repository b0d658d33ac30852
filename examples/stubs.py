"""Compiles the project's protos on import, so that the examples need no build step.

It needs grpcio and grpcio-tools (on Debian: python3-grpcio and python3-grpc-tools).
In a project of your own, run the same protoc command once and keep its output.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

PROTOS = Path(__file__).resolve().parent.parent / "protos"
METADATA = [("authorization", "Bearer " + os.environ.get("BUILDINGCONTROL_TOKEN", ""))]

_folder = tempfile.TemporaryDirectory()
subprocess.run(
    [sys.executable, "-m", "grpc_tools.protoc", f"-I{PROTOS}", f"--python_out={_folder.name}", f"--grpc_python_out={_folder.name}", *PROTOS.rglob("*.proto")],
    check=True,
)
sys.path.insert(0, _folder.name)
