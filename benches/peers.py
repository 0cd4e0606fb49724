"""The peers' cross-sections, each as a function of a grid and a state, in cm2/molecule."""

import contextlib
import io
import os
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
from workloads import Array

with contextlib.redirect_stdout(io.StringIO()):
    import hapi

CUTOFF = 25.0
PASCALS_PER_ATM = 101325.0

Peer = Callable[[float, float], Array]


def sasktran2(records: Path, molecule: int, nu: Array) -> Peer:
    from sasktran2 import _core_rust as core

    name = hapi.moleculeName(molecule)
    folder = records.with_suffix(".sasktran2")
    folder.mkdir(exist_ok=True)
    (folder / f"{name}.data").write_bytes(records.read_bytes())
    absorber = core.PyLineAbsorber(
        core.LineDatabaseType.HITRAN, name, str(folder), 0.0, False, hapi.partitionSum, hapi.molecularMass, CUTOFF
    )

    def cross_section(atm: float, kelvin: float) -> Array:
        m2 = absorber.cross_section(nu, np.array([kelvin]), np.array([atm * PASCALS_PER_ATM]), np.zeros(1))
        return np.asarray(m2, np.float64).ravel() * 1e4

    return cross_section


def radis(records: Path, molecule: int, nu: Array) -> Peer:
    # RADIS writes its settings and caches into the home folder.
    os.environ["HOME"] = str(records.parent)
    warnings.simplefilter("ignore")
    with contextlib.redirect_stdout(io.StringIO()):
        from radis import SpectrumFactory

        factory = SpectrumFactory(
            wavenum_min=nu[0],
            wavenum_max=nu[-1],
            wstep=round(nu[1] - nu[0], 9),
            molecule=hapi.moleculeName(molecule),
            isotope="all",
            mole_fraction=1e-12,
            truncation=CUTOFF,
            neighbour_lines=0,
            cutoff=0,
            verbose=0,
            warnings={"AccuracyError": "ignore", "AccuracyWarning": "ignore"},
        )
        factory.load_databank(path=str(records), format="hitran", db_use_cached=False)

    def cross_section(atm: float, kelvin: float) -> Array:
        with contextlib.redirect_stdout(io.StringIO()):
            spectrum = factory.eq_spectrum(kelvin, pressure=atm * PASCALS_PER_ATM / 1e5)
        per_cm3 = 1e-12 * atm * PASCALS_PER_ATM / (1.380649e-23 * kelvin) * 1e-6
        return np.asarray(spectrum.get("abscoeff", wunit="cm-1")[1], np.float64)[: len(nu)] / per_cm3

    return cross_section
