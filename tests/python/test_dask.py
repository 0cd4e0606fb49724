"""The example on Dask, with workers that cannot see the line file."""

import shutil

import numpy as np
from common import ROOT, SYNTHETIC, covering
from distributed import Client, LocalCluster
from pytest import approx

import sivf


def test_a_cluster_makes_cross_sections_and_k_tables(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "examples")
    import dask_tables

    lines = sivf.Lines(shutil.copy(SYNTHETIC, tmp_path / "lines.par"))
    (tmp_path / "lines.par").unlink()
    settings = {"threads_per_worker": 1, "dashboard_address": None, "local_directory": tmp_path, "host": "127.0.0.1"}
    with LocalCluster(n_workers=2, **settings) as cluster, Client(cluster) as client:
        data = dask_tables.cross_sections(client, lines, "CO2", 948, 956)
    sigma = data["cross_section"].values[-1, 1]
    assert np.array_equal(sigma, covering(948, 956, 1e-3).cross_section(lines, "CO2", 1, 250))
    table, column = dask_tables.k_table(data, "CO2", np.array([948.001, 952, 955.999])), 1 / sigma.mean()
    wanted = np.exp(-column * sigma).reshape(2, -1).mean(axis=1)
    assert np.exp(-column * table.kdata[-1, 1]) @ table.weights == approx(wanted, rel=5e-3)
