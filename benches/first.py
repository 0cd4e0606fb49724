"""The Python package a second time, over the library of the first release."""

import importlib.util
import os
import sys
from typing import Any

from project import ROOT

import sivf

LIBRARY = ROOT / "target/first-release/target/release/libsivf.so"


def load() -> Any:
    spec = importlib.util.spec_from_file_location("sivf_first", sivf.__file__)
    assert spec and spec.loader
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    own, os.environ["SIVF_LIBRARY"] = os.environ["SIVF_LIBRARY"], str(LIBRARY)
    spec.loader.exec_module(module)
    os.environ["SIVF_LIBRARY"] = own
    return module


first = load()
