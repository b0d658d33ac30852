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

_folder = tempfile.TemporaryDirectory()
_plugin = shutil.which("grpc_python_plugin")
_protoc = ["protoc", f"--plugin=protoc-gen-grpc_python={_plugin}"] if _plugin else [sys.executable, "-m", "grpc_tools.protoc"]
subprocess.run([*_protoc, f"-I{PROTOS}", f"--python_out={_folder.name}", f"--grpc_python_out={_folder.name}", *PROTOS.rglob("*.proto")], check=True)
sys.path.insert(0, _folder.name)
