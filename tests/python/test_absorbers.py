"""The continuum, collision-induced absorption and measured cross-sections, against their own files."""

import gzip

import numpy as np
import pytest
from absorber_forms import write_cia, write_continuum, write_xsc
from common import C2, SHARED, SYNTHETIC, covering, needs_shared, path_of, per_cm3, quiet
from pytest import approx
from scipy.io import netcdf_file

import sivf

FOLDER = SHARED / "absorbers"


def first_table(file):
    """The header's words, and the text of the values under it."""
    header, *rows = file.read_text().splitlines()
    return header.split(), rows[
        : next((index for index, row in enumerate(rows) if row.lstrip()[:1].isalpha()), len(rows))
    ]


@needs_shared
def test_the_continuum_gives_its_authors_output():
    with netcdf_file(FOLDER / "mt_ckd_h2o_output.nc", mmap=False) as file:
        nu, theirs = (
            file.variables["wavenumbers"][:],
            file.variables["self_absorption"][:] + file.variables["frgn_absorption"][:],
        )
    absorber = sivf.Absorber(FOLDER / "absco-ref_wv-mt-ckd.nc")
    error = abs(
        sivf.Plan.from_points(nu, pedestal=True).absorber_cross_section(absorber, 1013 / 1013.25, 300, 0.00990098)
        / theirs
        - 1
    ).max()
    print(f"MT_CKD against its own output, at {len(nu)} wavenumbers: {error:.1e}")
    assert error <= 1e-5


@needs_shared
@quiet
@pytest.mark.parametrize("name", ["CO2-CO2_2018.cia", "CCl4.xsc", "CH3COCH3_233K.xsc"])
def test_real_tables_keep_their_areas(name):
    (_, low, high, count, kelvin, torr, *_), rows = first_table(FOLDER / name)
    if name.endswith("cia"):
        nu, values = np.loadtxt(rows, usecols=(0, 1), unpack=True)
        atm, values = 1, values * per_cm3(1, float(kelvin))
    else:
        values = np.array([float(row[at : at + 10]) for row in rows for at in range(0, len(row.rstrip()), 10)])[
            : int(count)
        ]
        atm, nu = float(torr) / 760, np.linspace(float(low), float(high), int(count))
    absorber, random = sivf.Absorber(FOLDER / name), np.random.default_rng(1)
    for bins in 1, 7, 1000, 200_000:
        edges = np.r_[nu[0] - 0.3, np.sort(random.uniform(nu[0], nu[-1], bins - 1)), nu[-1] + 0.3]
        found = sivf.Plan.from_edges(edges).absorber_cross_section(absorber, atm, float(kelvin), 1)
        assert found @ np.diff(edges) == approx(np.trapezoid(values, nu), rel=1e-9, abs=0)


def test_a_synthetic_continuum_follows_its_formula(tmp_path):
    nu, random = np.arange(880.0, 1030, 10), np.random.default_rng(2)
    own, foreign, exponent = random.uniform(1, 2, (3, len(nu))) * [[1e-25], [1e-28], [3]]
    absorber = sivf.Absorber(write_continuum(tmp_path / "c.nc", nu, own, foreign, exponent))
    nodes = nu * np.tanh(C2 * nu / 500) * 0.5 * 296 / 250 * (0.01 * own * (296 / 250) ** exponent + 0.99 * foreign)
    halfway = (9 * (nodes[1:-2] + nodes[2:-1]) - nodes[:-3] - nodes[3:]) / 16
    plan = sivf.Plan.from_points(np.r_[nu[1:-1], nu[1:-2] + 5], pedestal=True)
    assert plan.absorber_cross_section(absorber, 0.5, 250, 0.01) == approx(np.r_[nodes[1:-1], halfway], rel=1e-9, abs=0)
    with pytest.warns(sivf.SivfWarning, match="pedestal"):
        plan.configure(pedestal=False).absorber_cross_section(absorber, 0.5, 250, 0.01)


def test_tables_are_linear_in_temperature_and_pressure(tmp_path):
    tables = {(200, 76): [1e-20] * 11, (200, 760): [3e-20] * 11, (300, 76): [5e-20] * 11, (300, 760): [9e-20] * 11}
    plain = write_xsc(tmp_path / "t.xsc", 900, 910, tables).read_text()
    for bytes_ in plain.encode(), gzip.compress(plain.replace("\n", "\r\n").encode("utf-16")):
        (tmp_path / "t").write_bytes(bytes_)
        absorber, plan = sivf.Absorber(tmp_path / "t"), covering(895, 910, 5)
        assert plan.absorber_cross_section(absorber, 0.55, 225) == approx([0, 3.25e-20, 3.25e-20], rel=1e-12, abs=0)
    with pytest.warns(sivf.SivfWarning, match="outside the temperatures or pressures"):
        assert plan.absorber_cross_section(absorber, 2, 350)[1] == approx(9e-20, rel=1e-12, abs=0)


def test_a_pair_goes_as_both_densities(tmp_path):
    absorber = sivf.Absorber(write_cia(tmp_path / "p.cia", "N2-CO2", [1200, 1201, 1203], {250: [0, 4e-44, 0]}))
    path = path_of([(0.5, 250, 1e4, {"N2": 0.7, "CO2": 0.2})])
    path.add_absorber(absorber)
    depths = sivf.Plan(1202, 10, 1).optical_depths(sivf.Lines(SYNTHETIC), path)
    assert depths[0] == approx([6e-45 * 0.7 * 0.2 * per_cm3(0.5, 250) ** 2 * 1e4], rel=1e-12)


def test_damaged_and_foreign_files_are_refused_by_name(tmp_path):
    table = write_xsc(tmp_path / "t", 900, 910, {(250, 760): [1e-20] * 30}).read_bytes()
    ones = np.ones(9)
    continuum = write_continuum(tmp_path / "t", 10 * np.arange(9), 1e-25 * ones, 1e-28 * ones, ones).read_bytes()
    for cause, bytes_ in {
        "cut short": table[:-101],
        "line 3.*not a number": table[:220] + b"x" + table[221:],
        "a line list": SYNTHETIC.read_bytes(),
        "no variable self_texp": continuum.replace(b"self_texp", b"self_Texp"),
        "netCDF": continuum[:-20],
        "nccopy": b"\x89HDF\r\n\x1a\n" + bytes(99),
    }.items():
        (tmp_path / "given").write_bytes(bytes_)
        with pytest.raises(sivf.FormatError, match=f"given: .*{cause}"):
            sivf.Absorber(tmp_path / "given")
    (tmp_path / "given").write_text(f"{'N2-N2':>20}{0:10.3f}{900:10.3f} 999999999  250.0 1.000E-46 -.999\n")
    with pytest.raises(sivf.LimitError, match="the limit is"):
        sivf.Absorber(tmp_path / "given")
