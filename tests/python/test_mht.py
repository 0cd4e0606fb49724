"""The modified Hartmann-Tran shape, against its definition and against measured spectra."""

import numpy as np
import pytest
from common import FULL, SHARED, covering, needs_shared, quiet, table, voigt
from pytest import approx
from scipy import constants
from scipy.special import wofz

import sivf

pytestmark = quiet
NODES, WEIGHTS = np.polynomial.legendre.leggauss(16)
SPEEDS, SPEED_WEIGHTS = np.polynomial.legendre.leggauss(160)


def by_speeds(offset, lorentz, doppler, gamma2, delta2, dicke):
    """The mean over Maxwell's speeds, with that over directions in closed form. It needs a wide Lorentzian."""
    x, sigma = 3.3 * (1 + SPEEDS), doppler / np.sqrt(np.log(2))
    rate = lorentz + (gamma2 + 1j * delta2) * (x**2 - 1.5) + dicke - 1j * np.asarray(offset)[..., None]
    mean = np.arctan(sigma * x / rate) @ (13.2 / np.sqrt(np.pi) / sigma * SPEED_WEIGHTS * x * np.exp(-(x**2)))
    return mean / (1 - dicke * mean) / np.pi


def assert_parts(found, wanted, tolerance):
    assert found.real == approx(wanted.real, rel=tolerance, abs=1e-14 * abs(wanted).max())
    assert np.all(abs(found.imag - wanted.imag) <= tolerance * abs(wanted))


def random_line(random, least_lorentz=-3):
    doppler, lorentz = 10 ** random.uniform(-2.7, -2), 10 ** random.uniform(least_lorentz, -0.5)
    gamma2, delta2, dicke_re, dicke_im = lorentz * random.uniform([0, -0.05, 0, -0.03], [0.25, 0.05, 0.4, 0.03])
    return lorentz, doppler, gamma2, delta2, complex(dicke_re, dicke_im)


@pytest.mark.parametrize("seed", range(20))
def test_a_line_is_the_mean_over_speeds(seed):
    line = random_line(np.random.default_rng(seed), -1.9)
    offset = line[0] * np.sinh(np.linspace(-7, 7, 57))
    assert_parts(sivf.mht(offset, *line), by_speeds(offset, *line), 1e-9)
    places = offset[:, None] + 0.4 * line[0] * NODES
    assert_parts(sivf.mht(offset, *line, 0.8 * line[0]), by_speeds(places, *line) @ WEIGHTS / 2, 1e-9)


def test_without_its_parameters_it_is_voigt():
    offset = np.linspace(-3, 3, 41)
    assert_parts(sivf.mht(offset, 0.1, 0.2), voigt(offset, 0.1, 0.2), 1e-12)
    assert np.array_equal(sivf.mht(offset, 0.1, 0.2, bin_width=0.3).real, sivf.profile(offset, 0.1, 0.2, 0.3))


@needs_shared
def test_the_reference_table():
    offset, doppler, lorentz, shift, gamma2, delta2, dicke_re, dicke_im, real, imaginary = table("reference/mht.csv")
    found = sivf.mht(offset - shift, lorentz, doppler, gamma2, delta2, dicke_re + 1j * dicke_im)
    print(f"worst errors {abs(found.real / real - 1).max():.1e} and {abs(found.imag / imaginary - 1).max():.1e}")
    assert found.real == approx(real, rel=1e-9, abs=0) and found.imag == approx(imaginary, rel=1e-9, abs=0)


@needs_shared
@pytest.mark.parametrize("doppler", [0, 1e-12, 1e-5, 1, 30])
@pytest.mark.parametrize("gamma2", [0, 1e-13, 1e-6, 0.1, 0.66])
@pytest.mark.parametrize("dicke", [0, 1e-11, 2 + 0.1j])
def test_parameters_that_are_zero_or_tiny(doppler, gamma2, dicke):
    import mht

    offset = np.sinh(np.linspace(-9, 9, 15))
    wanted = np.array([mht.exact(own, doppler, 1, gamma2 * (1 - 0.3j), dicke) for own in offset])
    found = sivf.mht(offset, 1, doppler, gamma2, -0.3 * gamma2, dicke)
    assert found.real == approx(wanted.real, rel=1e-9, abs=0)
    assert_parts(found, wanted, 1e-9)


def direct_sum(edges, is_points, lines, cutoff, chi):
    """Line by line from single values, with the sum of magnitudes."""
    total, size = np.zeros((2, len(edges) - 1))
    for center, strength, mixing, low, high, *line in lines:
        ends, steps = (max(low - center, -cutoff), min(high - center, cutoff)), 4e-4 * np.sinh(np.arange(-60, 61) / 5)
        if is_points:
            offset = (edges[1:] + edges[:-1])[:, None] / 2 - center
            weights, bins = (ends[0] <= offset) & (offset <= ends[1]), np.arange(len(total))
        else:
            cuts = np.unique(np.clip(np.concatenate([edges - center, steps, chi[0], -chi[0]]), *ends))
            cuts = cuts[(cuts >= edges[0] - center) & (cuts <= edges[-1] - center)]
            half, bins = np.diff(cuts)[:, None] / 2, np.searchsorted(edges - center, cuts[:-1], "right") - 1
            offset, weights = cuts[:-1, None] + half * (1 + NODES), half * WEIGHTS / np.diff(edges)[bins, None]
        values = sivf.mht(offset, *line) * weights * strength * np.exp(np.interp(abs(offset), chi[0], np.log(chi[1])))
        np.add.at(total, bins, (values.real + mixing * values.imag).sum(1))
        np.add.at(size, bins, (abs(values.real) + abs(mixing * values.imag)).sum(1))
    return total, size


@pytest.mark.parametrize("seed", range(600 if FULL else 60))
def test_a_sum_keeps_its_tolerance(seed):
    random, lines = np.random.default_rng(seed), []
    tolerance, cutoff, step = 10.0 ** -(3 + seed % 6), random.choice([0.7, 25]), 10 ** random.uniform(-3.3, 0)
    edges, is_points = 100 + step * np.arange(random.integers(2, 400)), random.random() < 0.4
    for center in random.uniform(edges[0] - 1, edges[-1] + 1, random.integers(1, 25)):
        line = random_line(random, -4.5)
        line = (*line[:2], 0, 0, 0j) if random.random() < 0.2 else line
        limits = center + random.uniform([-30, 0], [0, 30])
        lines.append((center, 10 ** random.uniform(-6, 0), seed // 6 % 2 * random.normal(0, 0.05), *limits, *line))
    chi = np.array([[0, 0.3, 4, 30], [1, 1.1, 0.6, 0.01] if random.random() < 0.4 else [1, 1, 1, 1]])
    center, strength, mixing, low, high, lorentz, doppler, gamma2, delta2, dicke = map(
        np.array, zip(*lines, strict=True)
    )
    more = {"gamma2": gamma2, "delta2": delta2, "dicke_re": dicke.real, "dicke_im": dicke.imag}
    found = []
    for threads in (1, 2):
        settings = {"tolerance": tolerance, "cutoff": cutoff, "sampling": "point" if is_points else "mean"}
        plan = sivf.Plan.from_edges(edges, threads=threads, **settings)
        if chi[1, 1] != 1:
            plan.set_chi(0, *chi)
        found.append(
            plan.absorption(center, strength, lorentz, doppler, mixing=mixing, nu_low=low, nu_high=high, **more)
        )
    total, size = direct_sum(edges, is_points, lines, cutoff, chi)
    assert np.all(abs(found[0] - total) <= tolerance * size) and np.array_equal(*found)


@pytest.mark.parametrize("seed", range(1500 if FULL else 90))
def test_lines_at_the_edges_of_the_domain(seed):
    """A few lines with any mix of tiny and huge parameters, against the means of single lines."""
    random, tolerance = np.random.default_rng(seed), 10.0 ** -(3 + seed % 6)
    step, is_points, has_pedestal = 10 ** random.uniform(-3.5, -0.5), seed // 6 % 2, seed // 12 % 2
    cutoff = step * random.integers(20, 200) * random.choice([1, 100])
    settings = {"sampling": ["mean", "point"][is_points], "tolerance": tolerance, "pedestal": has_pedestal}
    plan, lines = sivf.Plan(0, step, 300, cutoff=cutoff, **settings), []
    total, size, rounding = np.zeros((3, 300))
    for _ in range(random.integers(1, 20)):
        center, strength = step * (random.integers(-100, 400) + 0.5), 10 ** random.uniform(-4, 0)
        lorentz, doppler = 10 ** random.uniform(-5, -1), random.choice([0, 0.01, 0.001, 0.01])
        gamma2 = lorentz * random.choice([0.01, 0.1, 0.4, 0.66])
        delta2, dicke_re, dicke_im = lorentz * random.choice([0, 0.03, 1, 10], 3) * random.uniform([-1, 0, -1], 1)
        lines.append((center, strength, lorentz, doppler, gamma2, delta2, dicke_re, dicke_im))
        line, offset = (lorentz, doppler, gamma2, delta2, complex(dicke_re, dicke_im)), plan.nu - center
        values = strength * sivf.mht(offset, *line, step * (1 - is_points))
        ends = strength * has_pedestal * sivf.mht([-cutoff, cutoff], *line).real
        own = (values.real - ends.mean()) * (abs(offset) < cutoff)
        # A line that is not even crosses its pedestal, so there the tolerance is relative to its odd part.
        total, size = total + own, size + abs(own) + np.ptp(ends) * (abs(offset) < cutoff)
        # The cut-off is at a bin's edge only to rounding, which may leave a sliver of the line in the next bin.
        rounding += (1e-13 * abs(values) + 1e-10 * values.real) * (abs(offset) < cutoff + step) + 1e-10 * ends.mean()
    *plain, gamma2, delta2, dicke_re, dicke_im = np.array(lines).T
    found = plan.absorption(*plain, gamma2=gamma2, delta2=delta2, dicke_re=dicke_re, dicke_im=dicke_im)
    assert np.max(abs(found - total) / (tolerance * size + rounding + 1e-300)) <= 1


@pytest.mark.parametrize("molecule", [1, 2])
@pytest.mark.parametrize("sampling", ["point", "mean"])
def test_the_pedestal_is_that_of_voigt_lines(molecule, sampling):
    plan = covering(900, 990, 0.07, conventions="lblrtm", molecule=molecule, tolerance=1e-9, sampling=sampling)
    lines = ([930, 951.3], [1, 3], 0.08, 0.002)
    wanted = plan.absorption(*lines, mixing=1e-3)
    assert plan.absorption(*lines, mixing=1e-3, gamma2=1e-14) == approx(wanted, rel=1e-8, abs=1e-13)


def test_a_line_outside_the_domain_is_named():
    with pytest.raises(sivf.ArgumentError, match=r"gamma2\[1\].*2/3"):
        covering(0, 1, 0.1).absorption([0, 1], 1, 0.1, 0.1, gamma2=[0.01, 0.07])
    with pytest.raises(sivf.ArgumentError, match="dicke_re"):
        sivf.mht(0, 1, 1, dicke=-0.1)


def test_faddeeva_where_each_value_has_its_own_y():
    random = np.random.default_rng(0)
    z = random.choice([-1, 1], 20003) * 10 ** random.uniform(-9, 5, 20003) + 1j * 10 ** random.uniform(-9, 5, 20003)
    found, wanted = sivf.faddeeva(z), wofz(z)
    assert found.real == approx(wanted.real, rel=5e-12, abs=0) and found.imag == approx(wanted.imag, rel=5e-12, abs=0)


def nist_residuals(file, is_voigt):
    """Over the peak, after fitting one line's area, a straight baseline and three etalons."""
    lines = np.genfromtxt(file.parent / "JQSRT2021_SDNGP_2015.csv", delimiter=",", names=True)
    data = np.genfromtxt(file, delimiter=",", names=True)
    nu, atm, kelvin = data["Wavenumber"], data["Pressure"].mean() / 760, data["Temperature"].mean() + 273.15
    share, shapes = 425.4e-6, []
    for line in lines:

        def blended(name, exponent, ratio=None, line=line):
            parts = [
                line[f"{name}_{gas}"]
                * (296 / kelvin) ** line[f"{exponent}_{gas}"]
                * (line[f"{ratio}_{gas}"] if ratio else 1)
                for gas in ("air", "self")
            ]
            return atm * np.dot(parts, [1 - share, share])

        molecule, isotopologue = int(line["molec_id"]), int(line["local_iso_id"])
        kg = sivf.mass(molecule, isotopologue) * constants.atomic_mass
        doppler = line["nu"] * np.sqrt(2 * np.log(2) * constants.k * kelvin / kg) / constants.c
        extras = (
            blended("gamma0", "n_gamma2", "SD_gamma"),
            blended("delta0", "n_delta2", "SD_delta"),
            blended("nuVC", "n_nuVC"),
        )
        offset = nu - line["nu"] - blended("delta0", "n_delta0")
        shape = sivf.mht(offset, blended("gamma0", "n_gamma0"), doppler, *(() if is_voigt else extras))
        column = 1e6 * share * atm * constants.atm / (constants.k * kelvin) * 1e-6
        shapes.append(column * line["sw"] * (shape.real + blended("y", "n_y") * shape.imag) * (molecule == 2))
    main, x = shapes.pop(int(np.argmax(lines["sw"]))), nu - nu.mean()
    etalons = [(1.168, 1)] + [(k, data["Segment"] == own) for own in np.unique(data["Segment"]) for k in (29.75, 59.38)]
    terms = np.array(
        [main, x**0, x, *(wave(2 * np.pi * k * x) * part for k, part in etalons for wave in (np.sin, np.cos))]
    )
    rest = data["Alpha"] - sum(shapes)
    return (rest - np.linalg.lstsq(terms.T, rest)[0] @ terms) / main.max()


@needs_shared
def test_nist_spectra_are_fitted_with_their_own_parameters():
    files = sorted((SHARED / "measured/nist").glob("nist_co2_*.csv"))
    own, plain = (
        100 * np.concatenate([nist_residuals(file, is_voigt) for file in files]) for is_voigt in (False, True)
    )
    print(
        f"% of the peak: mHT {own.std():.3f} rms, {abs(own).max():.2f}; Voigt {plain.std():.3f}, {abs(plain).max():.2f}"
    )
    assert len(files) == 8 and own.std() <= 0.065 and abs(own).max() <= 0.25
