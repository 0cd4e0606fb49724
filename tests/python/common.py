"""What the Python tests share. With SIVF_FULL=1, as `make accuracy` sets, the long ones run in full."""

import contextlib
import io
import os
import pathlib
import sys

import numpy as np
import pytest
from scipy import constants

import sivf

with contextlib.redirect_stdout(io.StringIO()):
    import hapi  # noqa: F401

ROOT = pathlib.Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
SYNTHETIC = ROOT / "examples/co2_synthetic.par"
FULL = os.environ.get("SIVF_FULL") == "1"
C1 = 2e8 * constants.h * constants.c**2
C2 = 100 * constants.h * constants.c / constants.k

sys.path.append(str(SHARED / "reference"))
needs_shared = pytest.mark.skipif(not SHARED.exists(), reason="no ../shared")
needs_full = pytest.mark.skipif(not FULL, reason="only in make accuracy")
quiet = pytest.mark.filterwarnings("ignore::sivf.SivfWarning")


def covering(low, high, step, **settings):
    return sivf.Plan(low + step / 2, step, round((high - low) / step), **settings)


def planck(nu, kelvin):
    return C1 * nu**3 / np.expm1(C2 * nu / kelvin)


def per_cm3(atm, kelvin):
    return atm * constants.atm / (constants.k * kelvin) * 1e-6


def shared_lines(*names):
    first, *rest = (sivf.Lines(SHARED / "hitran/lines" / name) for name in names)
    return sum(rest, first)


def table(name):
    return np.loadtxt(SHARED / name, delimiter=",", skiprows=1, unpack=True)


def path_of(cells):
    path = sivf.Path()
    for cell in cells:
        path.add_cell(*cell)
    return path
