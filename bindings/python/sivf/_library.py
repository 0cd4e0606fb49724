"""The shared library, through ctypes, which releases the interpreter's lock during each call."""

from __future__ import annotations

import ctypes
import os
import sys
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from ._signatures import SIGNATURES
from .errors import BY_STATUS, SivfError, SivfWarning

TYPES: dict[str, Any] = {
    "void": None,
    "text": ctypes.c_char_p,
    "double": ctypes.c_double,
    "float": ctypes.c_float,
    "int32": ctypes.c_int32,
    "int64": ctypes.c_int64,
}


def load() -> ctypes.CDLL:
    name = {"win32": "sivf.dll", "darwin": "libsivf.dylib"}.get(sys.platform, "libsivf.so")
    path = os.environ.get("SIVF_LIBRARY") or str(Path(__file__).with_name(name))
    try:
        library = ctypes.CDLL(path)
    except OSError as cause:
        raise ImportError(f"{cause}; install the package with pip, or set SIVF_LIBRARY to a built {name}") from cause
    for function, (result, parameters) in SIGNATURES.items():
        getattr(library, function).restype = TYPES[result]
        getattr(library, function).argtypes = [TYPES.get(kind, ctypes.c_void_p) for kind in parameters]
    return library


LIBRARY = load()


def call(name: str, *arguments: Any) -> None:
    """Calls a function that returns a status."""
    status = getattr(LIBRARY, name)(*[each.ctypes.data if type(each) is np.ndarray else each for each in arguments])
    if status:
        raise BY_STATUS.get(status, SivfError)(LIBRARY.sivf_last_error().decode(errors="replace"))


def last_warnings() -> tuple[str, ...]:
    return tuple(LIBRARY.sivf_last_warning().decode(errors="replace").splitlines())


def warn(texts: tuple[str, ...] | None = None) -> tuple[str, ...]:
    """Issues some warnings, or else this thread's last ones, at the first caller outside the package."""
    texts = last_warnings() if texts is None else texts
    for text in texts:
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(text, SivfWarning, stacklevel=level)
    return texts
