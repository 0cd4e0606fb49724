"""Writes small synthetic files of each kind of absorber, and a HAPI table, in tests/data."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from project import ROOT
from scipy.io import netcdf_file
from synthetic_co2 import record


def write_xsc(file: Path, low: float, high: float, tables: Mapping[tuple[float, float], Sequence[float]]) -> Path:
    """Cross-sections in HITRAN's layout. `tables` maps a temperature and a pressure in Torr to values."""
    with open(file, "w") as out:
        for (kelvin, torr), values in tables.items():
            header = f"{'SF6':>20}{low:10.4f}{high:10.4f}{len(values):7d}{kelvin:7.2f}{torr:6.1f}{max(values):10.3E}"
            print(f"{header}{0.03:5.3f}{'synthetic':>15}    air  0", file=out)
            for start in range(0, len(values), 10):
                print("".join(f"{value:10.3E}" for value in values[start : start + 10]), file=out)
    return file


def write_cia(file: Path, pair: str, nu: Sequence[float], tables: Mapping[float, Sequence[float]]) -> Path:
    with open(file, "w") as out:
        for kelvin, values in tables.items():
            print(f"{pair:>20}{nu[0]:10.3f}{nu[-1]:10.3f}{len(nu):7d}{kelvin:7.1f}{max(values):10.3E} -.999", file=out)
            out.writelines(f"{place:10.4f} {value:10.3E}\n" for place, value in zip(nu, values, strict=True))
    return file


def write_continuum(file: Path, nu: Sequence[float], own: ArrayLike, foreign: ArrayLike, exponent: ArrayLike) -> Path:
    """A file with the variables of MT_CKD's."""
    with netcdf_file(file, "w") as out:
        out.createDimension("wavenumbers", len(nu))
        for name, values in {
            "wavenumbers": nu,
            "self_absco_ref": own,
            "for_absco_ref": foreign,
            "self_texp": exponent,
        }.items():
            out.createVariable(name, "d", ["wavenumbers"])[:] = values
        for name, value in {"ref_press": 1013.25, "ref_temp": 296.0}.items():
            out.createVariable(name, "d", []).data[...] = value
    return file


if __name__ == "__main__":
    folder, ones = ROOT / "tests/data", np.ones(8)
    write_cia(folder / "synthetic.cia", "CO2-CO2", [930, 950, 970], {200: [0, 2e-45, 0], 300: [0, 1e-45, 0]})
    write_continuum(folder / "synthetic.nc", range(920, 1000, 10), 2e-25 * ones, 1e-28 * ones, 4 * ones)
    (folder / "synthetic.header").write_text(
        json.dumps({"extra": ["y_air", "n_self", "deltap_air", "sd_air"]}, indent=1)
    )
    extras = {949.5: ",0.01,0.6,#,0.1", 951.0: ",-0.01,#,2e-5,#"}
    (folder / "synthetic.data").write_text(
        "".join(f"{record(2, 1, nu, 1e-23, 0.07, 500)}{text}\n" for nu, text in extras.items())
    )
