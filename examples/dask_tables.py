"""A table of cross-sections over pressure and temperature on a Dask cluster, and k-tables from it with exo_k.

    python dask_tables.py LINES.par MOLECULE LOW HIGH [SCHEDULER]

The line list travels to the workers with its data, so they need sivf but not the file.
"""

import sys
from typing import Any

import exo_k
import numpy as np
import xarray
from distributed import Client

import sivf

ATM = np.geomspace(1e-3, 1, 4)
KELVIN = np.array([200.0, 250.0, 300.0])
#: In cm-1. A k-table sorts the values in a band, so the bins must resolve the lines.
STEP = 1e-3
PASCAL_PER_ATM = 101325


def one_state(state: tuple[float, float], lines: sivf.Lines, molecule: str, grid: tuple[float, float, int]) -> Any:
    return sivf.Plan(*grid).cross_section(lines, molecule, *state)


def cross_sections(client: Client, lines: sivf.Lines, molecule: str, low: float, high: float) -> xarray.Dataset:
    grid, states = (low + STEP / 2, STEP, round((high - low) / STEP)), [(p, t) for p in ATM for t in KELVIN]
    [shared] = client.scatter([lines], broadcast=True)
    rows = client.gather([client.submit(one_state, state, shared, molecule, grid) for state in states])
    axes = {"pressure_atm": ATM, "temperature_k": KELVIN, "wavenumber": sivf.Plan(*grid).nu}
    values = np.reshape(rows, (len(ATM), len(KELVIN), -1))
    return xarray.Dataset({"cross_section": (tuple(axes), values, {"units": "cm2/molecule"})}, axes)


def k_table(data: xarray.Dataset, molecule: str, edges: Any) -> Any:
    table, nu = exo_k.Xtable(), data["wavenumber"].values
    table.mol, table.kdata, table.kdata_unit = molecule, data["cross_section"].values, "cm^2/molecule"
    table.pgrid, table.p_unit = PASCAL_PER_ATM * data["pressure_atm"].values, "Pa"
    table.logpgrid, table.tgrid = np.log10(table.pgrid), data["temperature_k"].values
    table.wns, table.wnedges = nu, np.append(nu - STEP / 2, nu[-1] + STEP / 2)
    table.Np, table.Nt, table.Nw = table.kdata.shape
    return exo_k.Ktable(xtable=table, wnedges=edges, order=40)


def main(file: str, molecule: str, low: str, high: str, scheduler: str | None = None) -> None:
    with Client(scheduler) as client:
        data = cross_sections(client, sivf.Lines(file), molecule, float(low), float(high))
    data.to_netcdf("cross_sections.nc")
    k_table(data, molecule, np.linspace(float(low), float(high), 11)).write_hdf5("k_table.h5")
    print("wrote cross_sections.nc and k_table.h5")


if __name__ == "__main__":
    main(*sys.argv[1:])
