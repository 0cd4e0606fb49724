"""The release build's C interface through ctypes, for the benchmarks, figures and reference checks."""

import ctypes
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from header import functions
from numpy.typing import NDArray
from project import ROOT

Array = NDArray[np.float64]

REFINED, BIN_MEANS, POINTS = range(3)
C_TYPES = {"double": ctypes.c_double, "int32_t": ctypes.c_int32, "int64_t": ctypes.c_int64, "void": None}


def load() -> ctypes.CDLL:
    """The library, with the types of every function taken from the header."""
    library = ctypes.CDLL(os.environ.get("SIVF_LIBRARY", str(ROOT / "target/release/libsivf.so")))
    for declared in functions():
        function = getattr(library, declared.name)
        function.restype = C_TYPES.get(declared.result, ctypes.c_char_p)
        function.argtypes = [ctypes.c_void_p if each.stars else C_TYPES[each.base] for each in declared.parameters]
    return library


LIBRARY = load()


def call(name: str, *arguments: Any) -> None:
    """Calls a function that returns a status."""
    if getattr(LIBRARY, name)(*(a.ctypes.data if isinstance(a, np.ndarray) else a for a in arguments)):
        raise RuntimeError(LIBRARY.sivf_last_error().decode())


def new_handle(name: str, *arguments: Any) -> ctypes.c_void_p:
    handle = ctypes.c_void_p()
    call(name, *arguments, ctypes.byref(handle))
    return handle


class Lines:
    def __init__(self, path: Path | str) -> None:
        self.handle = ctypes.c_void_p()
        call("sivf_lines_read", os.fsencode(path), ctypes.byref(self.handle))
        self.count: int = LIBRARY.sivf_lines_count(self.handle)
        self.molecules = [m for m in range(1, 100) if LIBRARY.sivf_lines_count_of(self.handle, m)]

    def __del__(self) -> None:
        LIBRARY.sivf_lines_free(self.handle)

    def span(self) -> tuple[float, float]:
        low, high = np.zeros(1), np.zeros(1)
        call("sivf_lines_range", self.handle, low, high)
        return float(low[0]), float(high[0])


class Column:
    """A path through the US Standard atmosphere."""

    def __init__(self, from_km: float, to_km: float, cells: int, molecules: Sequence[int]) -> None:
        self.handle = new_handle("sivf_path_new")
        self.molecules = np.array(molecules, np.int32)
        call("sivf_path_add_standard_atmosphere", self.handle, from_km, to_km, cells, 0, len(molecules), self.molecules)

    def __del__(self) -> None:
        LIBRARY.sivf_path_free(self.handle)

    def cells(self) -> list[tuple[float, float, float, Mapping[int, float]]]:
        """Pressure in atm, temperature in K, length in cm and mole fractions."""
        cells: list[tuple[float, float, float, Mapping[int, float]]] = []
        for index in range(LIBRARY.sivf_path_cell_count(self.handle)):
            state, fractions = np.zeros((3, 1)), np.zeros(len(self.molecules))
            call("sivf_path_cell", self.handle, index, *state, len(fractions), self.molecules, fractions)
            atm, kelvin, cm = state.ravel().tolist()
            cells.append((atm, kelvin, cm, dict(zip(self.molecules.tolist(), fractions.tolist(), strict=True))))
        return cells


class Plan:
    """Bins centred on first + j step. A keyword calls the sivf_plan_set function of its name."""

    def __init__(self, first: float, step: float, count: int, **settings: float) -> None:
        self.handle = new_handle("sivf_plan_new", first, step, count)
        self.first, self.step, self.count = first, step, count
        for name, value in settings.items():
            call(f"sivf_plan_set_{name}", self.handle, value)

    @classmethod
    def covering(cls, low: float, high: float, step: float, **settings: float) -> "Plan":
        return cls(low + step / 2, step, round((high - low) / step), **settings)

    def __del__(self) -> None:
        LIBRARY.sivf_plan_free(self.handle)

    def centers(self) -> Array:
        return self.first + self.step * np.arange(self.count, dtype=np.float64)

    def absorption(self, lines: Sequence[Array], out: Array | None = None) -> Array:
        out = np.empty(self.count) if out is None else out
        call("sivf_absorption", self.handle, len(lines[0]), *map(np.ascontiguousarray, lines), out)
        return out

    def cross_section(self, lines: Lines, molecule: int, state: Sequence[float], out: Array | None = None) -> Array:
        """state is the pressure in atm, the temperature in K and the self fraction."""
        out = np.empty(self.count) if out is None else out
        call("sivf_cross_section", self.handle, lines.handle, molecule, *state, out)
        return out

    def radiance(self, lines: Lines, path: Column, source: Array | None = None) -> tuple[Array, Array]:
        radiance, transmittance = np.empty(self.count), np.empty(self.count)
        call("sivf_radiance", self.handle, lines.handle, path.handle, source, radiance, transmittance)
        return radiance, transmittance
