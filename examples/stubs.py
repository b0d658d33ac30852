"""Compiles the project's protos on import, so that the examples need no build step.

On Debian it needs python3-grpcio, python3-protobuf, protobuf-compiler-grpc and libprotobuf-dev.
With pip, grpcio-tools brings all of that. (Debian's own python3-grpc-tools is too old for optional fields.)
In a project of your own, run the same protoc command once and keep its output.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PROTOS = Path(__file__).resolve().parent.parent / "protos"
METADATA = [("authorization", "Bearer " + os.environ.get("BUILDINGCONTROL_TOKEN", ""))]


def _protoc_command() -> list[str]:
    """Debian's protoc if its gRPC plugin is there, or else that of grpcio-tools."""
    plugin = shutil.which("grpc_python_plugin")
    if plugin:
        return ["protoc", f"--plugin=protoc-gen-grpc_python={plugin}"]
    return [sys.executable, "-m", "grpc_tools.protoc"]


def _compile_into(folder: str) -> None:
    options = [f"-I{PROTOS}", f"--python_out={folder}", f"--grpc_python_out={folder}"]
    subprocess.run([*_protoc_command(), *options, *PROTOS.rglob("*.proto")], check=True)


_folder = tempfile.TemporaryDirectory()
_compile_into(_folder.name)
sys.path.insert(0, _folder.name)
