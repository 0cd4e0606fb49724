"""The Python package a second time, over another build of the library: that of the first release."""

import importlib.util
import os
import sys
from pathlib import Path
from typing import Any

from project import ROOT

import sivf

LIBRARY = ROOT / "target/first-release/target/release/libsivf.so"


def load(name: str, library: Path) -> Any:
    spec = importlib.util.spec_from_file_location(name, sivf.__file__)
    assert spec and spec.loader
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    own, os.environ["SIVF_LIBRARY"] = os.environ["SIVF_LIBRARY"], str(library)
    spec.loader.exec_module(module)
    os.environ["SIVF_LIBRARY"] = own
    return module


first = load("sivf_first", LIBRARY)
