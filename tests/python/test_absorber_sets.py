"""Sets of cross-sections as users have them: old headers, overlapping tables, many files and any gas."""

import numpy as np
import pytest
from absorber_forms import write_continuum
from common import SHARED, SYNTHETIC, covering, needs_shared, path_of, per_cm3, quiet
from pytest import approx
from scipy.io import netcdf_file

import sivf

SMALL = SHARED / "absorbers/small"
LINES = sivf.Lines(SYNTHETIC)


@quiet
@pytest.mark.parametrize("kelvin", ["250.", "250", "250.0", "250.00", "250.000"])
@pytest.mark.parametrize("torr", ["0.", "0.0000", "760.0", ""])
@pytest.mark.parametrize("count", [20, 1000, 12340])
def test_an_old_header_has_seven_fields_of_ten_columns(tmp_path, kelvin, torr, count):
    header = f"{'F11':>10}{800:10.4f}{900:10.4f}{count:10d}{kelvin:>10}{torr:>10}{1e-18:10.3E}\n"
    (tmp_path / "old").write_text(header + (" 1.000E-18" * 10 + "\n") * (count // 10))
    found = covering(790, 910, 10).absorber_cross_section(sivf.Absorber(tmp_path / "old"), 1, 250)
    assert found == approx([0, *[1e-18] * 10, 0], rel=1e-12, abs=1e-30)


def write_tables(file, tables, name="XY3"):
    """A table is its range, temperature, pressure in Torr and values."""
    with file.open("w") as out:
        for low, high, kelvin, torr, values in tables:
            print(f"{name:>20}{low:10.4f}{high:10.4f}{len(values):7d}{kelvin:7.2f}{torr:6.1f} 1.000E-18", file=out)
            print(*(f"{value:.17e}" for value in values), sep="\n", file=out)
    return file


def random_tables(random):
    ranges = np.sort(random.choice(np.arange(800, 900, 12.5), (9, 2)), axis=1) + [0, 6]
    return [
        (*span, random.choice([200, 250, 300]), random.choice([76, 760]), random.uniform(1e-19, 1e-18, 7))
        for span in ranges
    ]


def interpolated(tables, nu, torr, kelvin):
    """Among the tables that cover nu: the mean of equal conditions, then linear in pressure, then in temperature."""
    found = {}
    for low, high, own_k, own_torr, values in tables:
        if low <= nu <= high:
            value = np.interp(nu, np.linspace(low, high, len(values)), values)
            found.setdefault(own_k, {}).setdefault(own_torr, []).append(value)
    isotherms = [np.interp(torr, sorted(at), [np.mean(at[p]) for p in sorted(at)]) for _, at in sorted(found.items())]
    return np.interp(kelvin, sorted(found), isotherms) if found else 0


@quiet
def test_each_wavenumber_has_the_tables_that_cover_it_in_any_order(tmp_path):
    for seed in range(40):
        random = np.random.default_rng(seed)
        tables, nu = random_tables(random), random.uniform(795, 900, 50)
        state = random.uniform(0, 1.2), random.uniform(180, 320)
        plan, shuffled = sivf.Plan.from_points(nu), [tables[index] for index in random.permutation(9)]
        found, again = (
            plan.absorber_cross_section(sivf.Absorber(write_tables(tmp_path / "t", each)), *state)
            for each in (tables, shuffled)
        )
        assert found == approx([interpolated(tables, at, 760 * state[0], state[1]) for at in nu], rel=1e-11, abs=0)
        assert np.array_equal(found, again)


@needs_shared
@pytest.mark.parametrize("name", ["wide_first", "narrow_first", "wide_first_staggered"])
def test_wide_and_narrow_tables(name):
    absorber = sivf.Absorber(SMALL / f"{name}.xsc")
    for state in (0.1, 220), (0.5, 260), (1, 180):
        with pytest.warns(sivf.SivfWarning, match="the nearest data serve"):
            assert covering(600, 3000, 10).absorber_cross_section(absorber, *state) == approx(1e-18, rel=1e-12, abs=0)


@needs_shared
@quiet
@pytest.mark.parametrize("name", "abc")
def test_old_headers(name):
    absorber = sivf.Absorber(SMALL / f"old_{name}.xsc")
    assert sivf.Plan(850, 1, 1).absorber_cross_section(absorber, 1, 250) == approx(1e-18, rel=1e-12, abs=0)


def test_any_gas_has_one_number():
    # FNV-1a of "AR", shifted right by two bits, with bit 30 set.
    digest = 0x811C9DC5
    for byte in b"AR":
        digest = (digest ^ byte) * 0x01000193 % 2**32
    assert sivf.molecule_number("Ar") == 2**30 | digest >> 2
    assert len({sivf.molecule_number(name) for name in ("CFC-11", "cfc11", "CCl3F", "F11")}) == 1
    assert len({sivf.molecule_number(name) for name in ("He", "Ar", "H", "H2", "CFC-11", "CFC-12")}) == 6
    with pytest.raises(sivf.ArgumentError, match="name"):
        sivf.molecule_number("12")


def test_a_named_gas_has_a_profile_and_a_jacobian(tmp_path):
    absorber = sivf.Absorber(write_tables(tmp_path / "t", [(900, 910, 250, 0, [1e-18] * 2)], "CCl3F"))
    air, path = sivf.Atmosphere([0, 1], [1, 0.87], 250, {"CFC-11": 1e-7}), sivf.Path()
    path.add_ray(air, 0, 1)
    path.add_absorber(absorber)
    ((atm, kelvin, cm, gases),) = path.cells()
    assert gases == {sivf.molecule_number("CFC-11"): approx(1e-7)}
    depth = 1e-18 * 1e-7 * per_cm3(atm, kelvin) * cm
    rows = sivf.Plan(905, 1, 1).jacobians(LINES, path, "CFC-11", 1e9)[1]
    assert rows[0, 0] == approx([-1e9 * depth * np.exp(-depth)], rel=1e-4)


@needs_shared
@quiet
@pytest.mark.parametrize(
    ("name", "gases", "depth"),
    [("CO2-Ar", {"CO2": 0.951, "Ar": 0.0194}, 0.0159), ("H2-H", {"H2": 0.85, "H": 1e-3}, 7.325e-4)],
)
def test_a_named_gas_partners_a_pair(name, gases, depth):
    path, alone = path_of([(1, 250, 1e5, gases)]), path_of([(1, 250, 1e5, dict([*gases.items()][:1]))])
    for each in path, alone:
        each.add_absorber(sivf.Absorber(SMALL / f"{name}.cia"))
    assert sivf.Plan(300, 1, 1).optical_depths(LINES, path)[0] == approx([depth], rel=1e-3)
    with pytest.warns(sivf.SivfWarning, match="is all the rest of the mixture"):
        sivf.Plan(300, 1, 1).optical_depths(LINES, alone)


@quiet
def test_the_grouping_in_files_never_matters(tmp_path):
    for seed in range(40):
        random = np.random.default_rng(seed)
        tables, plan, state = random_tables(random), covering(795, 900, 0.7), (0.4, random.uniform(180, 320))
        groups = np.split(random.permutation(9), np.sort(random.choice(range(1, 9), random.integers(1, 6), False)))
        files = [write_tables(tmp_path / str(name), [tables[i] for i in group]) for name, group in enumerate(groups)]
        whole = plan.absorber_cross_section(sivf.Absorber(write_tables(tmp_path / "all", tables)), *state)
        assert np.array_equal(plan.absorber_cross_section(sivf.Absorber([*files, files[0]]), *state), whole)
    with pytest.raises(sivf.ArgumentError, match="XY3 and the absorber XY4 cannot be merged"):
        sivf.Absorber([files[0], write_tables(tmp_path / "other", tables, "XY4")])


@needs_shared
def test_one_file_for_each_temperature():
    files = [SMALL / f"one_{kelvin}K.xsc" for kelvin in (220, 250, 280)]

    def cross_section(*absorbers):
        path = path_of([(1, 240, 1, {"XY3": 1e-3})])
        for absorber in absorbers:
            path.add_absorber(absorber)
        return sivf.Plan(850, 1, 1).optical_depths(LINES, path)[0, 0] / (1e-3 * per_cm3(1, 240))

    assert cross_section(sivf.Absorber(files)) == approx(1e-18, rel=1e-9, abs=0)
    for given in files, files[:1] * 2:
        with pytest.warns(sivf.SivfWarning) as caught:
            assert cross_section(*map(sivf.Absorber, given)) == approx(len(given) * 1e-18, rel=1e-9, abs=0)
        assert any("they add up" in str(warning.message) for warning in caught)


@pytest.mark.parametrize("kind", ["d", "f", "h"])
def test_a_packed_continuum_is_unpacked(tmp_path, kind):
    nu, packed = np.arange(900.0, 1000, 10), np.arange(10)
    plain = write_continuum(tmp_path / "plain", nu, 1e-26 * packed + 2e-25, 0 * nu + 1e-28, 0 * nu + 3)
    with netcdf_file(plain, mmap=False) as source, netcdf_file(tmp_path / "packed", "w") as target:
        for name, size in source.dimensions.items():
            target.createDimension(name, size or len(nu))
        for name, variable in source.variables.items():
            is_packed = name == "self_absco_ref"
            copy = target.createVariable(name, kind if is_packed else "d", variable.dimensions)
            copy.data[...] = packed if is_packed else variable.data
            if is_packed:
                copy.scale_factor, copy.add_offset = np.float64(1e-26), np.float64(2e-25)
    found, expected = (
        covering(920, 970, 1, pedestal=True).absorber_cross_section(sivf.Absorber(file), 1, 270, 0.02)
        for file in (tmp_path / "packed", plain)
    )
    assert found == approx(expected, rel=1e-12, abs=0)


@needs_shared
def test_a_continuum_whose_nodes_start_at_zero():
    found = sivf.Plan.from_points([5], pedestal=True).absorber_cross_section(
        sivf.Absorber(SMALL / "from_zero.nc"), 1, 296
    )
    assert found == approx([6.076e-25], rel=1e-4, abs=0)


@pytest.mark.parametrize("low", [905, 975])
def test_a_grid_that_leaves_the_continuum_gets_a_warning(tmp_path, low):
    ones = np.ones(10)
    absorber = sivf.Absorber(
        write_continuum(tmp_path / "c", np.arange(900, 1000, 10), 1e-25 * ones, 1e-28 * ones, ones)
    )
    with pytest.warns(sivf.SivfWarning, match="starts at 910 and ends at 980"):
        covering(low, low + 10, 1, pedestal=True).absorber_cross_section(absorber, 1, 296)


@pytest.mark.parametrize("order", ["little", "big"])
@pytest.mark.parametrize("reader", [sivf.Lines, sivf.Absorber])
def test_a_tape3_is_named(tmp_path, reader, order):
    marker = (1664).to_bytes(4, order)
    (tmp_path / "given").write_bytes(marker + b" a synthetic title".ljust(80) + bytes(1584) + marker)
    with pytest.raises(sivf.FormatError, match="TAPE3"):
        reader(tmp_path / "given")
