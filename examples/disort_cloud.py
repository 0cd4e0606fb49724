"""Sunlight under a cloud, by PythonicDISORT: on bin means, on terms, and on a fine grid.

python disort_cloud.py FILE PICTURE [FIRST_WAVENUMBER]     needs PythonicDISORT and matplotlib
"""

import sys
import time

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray
from PythonicDISORT import pydisort

import sivf

Array = NDArray[np.float64]
BINS, FINE_POINTS, CELLS, STREAMS = 6, 250, 8, 8
CLOUD = np.array([0, 0, 0, 0, 0, 0, 10.0, 0])
PHASE_MOMENTS = np.tile(0.85 ** np.arange(STREAMS + 1), (CELLS, 1))


def reaching_the_ground(gas: Array) -> float:
    """The flux at the ground, for a beam of 1 at a cosine of 0.6."""
    depths = gas + CLOUD + 1e-9
    levels, peak = np.cumsum(depths), PHASE_MOMENTS[:, STREAMS]
    scene = levels, 0.999 * CLOUD / depths, STREAMS, PHASE_MOMENTS, 0.6, 1.0, 0.0
    down = pydisort(*scene, only_flux=True, f_arr=peak, BDRF_Fourier_modes=[0.2])[2]
    return float(np.sum(down(levels[-1])))


def main(file: str, picture: str, first: str = "946") -> None:
    lines, path, low = sivf.Lines(file), sivf.Path(), float(first)
    path.add_standard_atmosphere(12, 0, CELLS, 0, lines.molecules)
    plan = sivf.Plan(low + 0.5, 1.0, BINS)
    fine = sivf.Plan(low + 0.5 / FINE_POINTS, 1 / FINE_POINTS, BINS * FINE_POINTS, sampling="point")

    times = [time.perf_counter()]
    on_means = np.array([reaching_the_ground(gas) for gas in plan.optical_depths(lines, path).T])
    times.append(time.perf_counter())
    terms = plan.terms(lines, path, 1e-3)
    at_terms = [reaching_the_ground(gas) for gas in terms.depths]
    times.append(time.perf_counter())
    spectrum = np.array([reaching_the_ground(gas) for gas in fine.optical_depths(lines, path).T])
    times.append(time.perf_counter())
    right, on_terms = spectrum.reshape(BINS, -1).mean(1), terms.mean(at_terms)

    edges = low + np.arange(BINS + 1)
    plt.figure(figsize=(8, 3.5), layout="constrained")
    plt.plot(fine.nu, spectrum, color="0.75", label=f"fine grid: {len(spectrum)} solver calls")
    plt.stairs(on_means, edges, baseline=None, color="tab:red", label=f"bin means: {BINS} calls")
    plt.stairs(on_terms, edges, baseline=None, color="tab:blue", label=f"terms: {len(at_terms)} calls")
    plt.plot(terms.nu, at_terms, ".", color="tab:blue")
    plt.xlabel("wavenumber (cm$^{-1}$)")
    plt.ylabel("flux at the ground, over the beam's")
    plt.legend()
    plt.savefig(picture)
    print("Seconds on bin means, terms and the fine grid:", *np.diff(times).round(2))
    print(
        "Worst errors of bin means and of terms:",
        *(f"{abs(each / right - 1).max():.1e}" for each in (on_means, on_terms)),
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
