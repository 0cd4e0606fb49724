"""Copies, pickles, forks and long calls."""

import copy
import multiprocessing
import os
import pickle
import shutil
import signal
import sys
import threading
import time

import numpy as np
import pytest
from common import ROOT, SYNTHETIC, path_of, quiet

import sivf

DATA = ROOT / "tests/data"
LINES = sivf.Lines(SYNTHETIC)


@quiet
@pytest.mark.parametrize("name", ["synthetic.data", "forms/same/aer_coupling.par", "forms/odd.par"])
@pytest.mark.parametrize("table", ["synthetic.nc", "synthetic.cia", "synthetic.xsc"])
def test_copies_need_no_file(tmp_path, name, table):
    folder = shutil.copytree(DATA, tmp_path / "data")
    lines, absorber = sivf.Lines(folder / name), sivf.Absorber(folder / table)
    path = path_of([(0.5, 250, 1e4, {**dict.fromkeys(lines.molecules, 0.01), 22: 0.5})])
    path.add_absorber(absorber, 1e-3)
    shutil.rmtree(folder)
    plan = sivf.Plan.from_edges(np.geomspace(1, 2e4, 3000), conventions="lblrtm")
    expected = plan.optical_depths(lines, path)
    for copied in map(copy.copy, (lines, path)), pickle.loads(pickle.dumps((lines, path))):
        assert expected.any() and np.array_equal(plan.optical_depths(*copied), expected)


@quiet
def test_damaged_values_are_refused():
    random, plan = np.random.default_rng(0), sivf.Plan(900, 5, 40)
    for whole in LINES, *(sivf.Absorber(DATA / f"synthetic.{end}") for end in ("nc", "cia", "xsc")):
        make, (kind, ((name, (count, values)),)) = whole.__reduce__()
        with pytest.raises(sivf.FormatError, match="cut short"):
            make(kind, ((name, (count - 1, values)),))
        for _ in range(200):
            changed = values.copy()
            changed[random.integers(min(count, 60))] = random.choice([np.nan, -1, 0, 2.5, 1e18, 7])
            try:
                found = make(kind, ((name, (count, changed)),))
                assert kind is sivf.Lines or np.isfinite(plan.absorber_cross_section(found, 1, 250)).all()
            except sivf.FormatError as error:
                assert "damaged" in str(error)


def test_a_pickle_forgets_what_was_replaced():
    air = sivf.Atmosphere.afgl("us_standard", [1, 2])
    for turn in range(500):
        air.set_gas(1 + turn % 3, [] if turn % 7 == 0 else np.full(50, 1e-6 * turn))
    paths = [sivf.Path(), sivf.Path()]
    for path, each in zip(paths, (air, pickle.loads(pickle.dumps(air))), strict=True):
        path.add_ray(each, 0, 5)
    assert len(pickle.dumps(air)) < 3000 and paths[0].cells() == paths[1].cells()


def long_job(**settings):
    """It would take minutes."""
    nu = np.linspace(1000, 3000, 200_000)
    lines, path = sivf.Lines.from_arrays(2, 1, nu, 1e-21, 0.07, 0.1, 100, 0.7, 0), sivf.Path()
    path.add_standard_atmosphere(0, 100, 2000, 0, 2)
    return sivf.Plan(1000, 0.1, 20_000, radiance_tolerance=1e-6, **settings), lines, path


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("threads", [1, 2])
def test_a_child_can_use_a_plan_that_was_busy_at_the_fork(threads):
    plan, lines, path = long_job(threads=threads)
    expected, outcome = plan.cross_section(lines, 2, 1, 296), []

    def work():
        with pytest.raises(sivf.CancelledError) as caught:
            plan.radiance(lines, path)
        outcome.append(caught)

    worker = threading.Thread(target=work)
    worker.start()
    while plan.progress == 1:
        time.sleep(0.01)
    time.sleep(0.2)
    child = multiprocessing.get_context("fork").Process(
        target=lambda: sys.exit(not np.array_equal(plan.cross_section(lines, 2, 1, 296), expected))
    )
    child.start()
    child.join(60)
    child.kill()
    assert plan.progress < 1
    plan.cancel()
    worker.join()
    assert child.exitcode == 0 and outcome
    assert np.array_equal(plan.cross_section(lines, 2, 1, 296), expected) and plan.progress == 1


def test_ctrl_c_ends_a_long_call():
    plan, lines, path = long_job()
    # A shell starts its background jobs with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        plan.radiance(lines, path)
    assert plan.progress < 1 and plan.cross_section(lines, 2, 1, 296).all()


def test_progress_can_be_asked_for(capsys):
    path, shares = path_of([(1, 296, 1, {2: 0.1})]), []
    sivf.Plan(950, 1, 9, progress=shares.append).radiance(LINES, path)
    assert shares == sorted(shares) and shares[-1] == 1
    sivf.Plan(950, 1, 9, progress=True).radiance(LINES, path)
    assert capsys.readouterr().err.endswith("100 %\n")
