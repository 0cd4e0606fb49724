"""Speed-dependent lines beside Voigt's, and w(z) beside SciPy's."""

from functools import partial

import numpy as np
from report import Targets, race
from scipy.special import wofz
from workloads import Workload, covering

import sivf


def run(band: Workload, targets: Targets) -> None:
    lines = band.lines.at(band.molecule, 0.9, 288)
    for name, step, goals in (("fine", 0.001, (3, 1.5)), ("coarse", 0.1, (6, 2.5))):
        plain = partial(covering(band.low, band.high, step).absorption, *lines)
        own, voigt = race(partial(plain, gamma2=0.1 * lines.lorentz_hwhm), plain)
        targets.at_most(f"{name} sum of speed-dependent lines, over Voigt's", own / voigt, *goals)
    random = np.random.default_rng(0)
    z = random.uniform(-15, 15, 100_000) + 1j * 10 ** random.uniform(-2, 1, 100_000)
    own, scipy = race(partial(sivf.faddeeva, z), partial(wofz, z))
    targets.at_least("faddeeva on complex arrays, over SciPy's", scipy / own, 3, 3)
