"""A fit of CO2 to sunlight measured by TCCON at Park Falls, with the library's Jacobians."""

import numpy as np
from common import covering, needs_full, needs_shared, path_of, quiet, shared_lines, table

TCCON_SCALE = 0.9986
#: Of a sinc, for a path difference of 45 cm.
FWHM = 0.60335 / 45
#: A residual of this many medians has half its weight. Solar and water lines, which the list lacks, are far outside.
OUTLIER = 3


@needs_shared
@needs_full
@quiet
def test_the_scale_of_co2():
    (nu, signal), cells = (
        table("measured/park_falls_2004-12-22_spectrum.csv"),
        table("measured/park_falls_2004-12-22_cells.csv").T,
    )
    lines, plan = shared_lines("co2_6000-6400.par"), covering(6178, 6262, 0.002, threads=2)
    powers = np.vander((nu - nu.mean()) / 40, 3).T
    scale, shift, baseline, weights = 0.9, 0.0, np.polyfit(powers[1], signal, 2), np.ones(len(nu))
    for _ in range(12):
        path = path_of((atm, kelvin, cm, {"CO2": scale * fraction}) for atm, kelvin, cm, fraction in cells)
        sunlight, rows = plan.jacobians(lines, path, "CO2", 1.0)
        seen, by_scale, by_shift = (
            plan.instrument(spectrum, nu + shift, "sinc", FWHM)
            for spectrum in (sunlight, rows[0].sum(axis=0) / scale, np.gradient(sunlight, plan.nu))
        )
        level = baseline @ powers
        residual, slopes = signal - level * seen, np.vstack([level * by_scale, level * by_shift, powers * seen])
        step = np.linalg.lstsq((slopes * weights).T, residual * weights, rcond=None)[0]
        scale, shift, baseline = scale + step[0], shift + step[1], baseline + step[2:]
        weights = 1 / np.hypot(1, residual / (OUTLIER * np.median(abs(residual))))
    print(
        f"Park Falls: CO2 scale {scale:.4f} (TCCON {TCCON_SCALE}), shift {shift:+.4f} cm-1,"
        f" median residual {np.median(abs(residual / level)):.2%}"
    )
    assert abs(step[0]) < 1e-4 and abs(scale / TCCON_SCALE - 1) <= 0.015
