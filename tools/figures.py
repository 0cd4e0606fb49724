"""Draws the counterparts of the paper's figures 1, 2 and 4 to 11: figures.py LINES.par FOLDER"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import sivf
from sivf import bar_k, voigt
from sivf._library import LIBRARY

Array = NDArray[np.float64]
REFINED, BIN_MEANS, POINTS = "refined", "means", "points"
FINE, COARSE, MEANS, DEFAULT = "#777777", "#d55e00", "#009e73", "#0072b2"
WAVENUMBER = "Wavenumber (cm$^{-1}$)"
RADIANCE = "Radiance (W m$^{-2}$ sr$^{-1}$ / cm$^{-1}$)"
BAND = "Running band radiance (W m$^{-2}$ sr$^{-1}$)"
LOW, HIGH, STEP, FINE_STEP = 900, 1000, 0.1, 1e-4


@contextmanager
def figure(path: Path, title: str, xlabel: str, ylabel: str) -> Iterator[Any]:
    drawing, axes = plt.subplots(figsize=(8, 4), layout="constrained")
    yield axes
    axes.set(title=title, xlabel=xlabel, ylabel=ylabel)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(frameon=False)
    drawing.savefig(path, dpi=110)
    plt.close(drawing)
    print(path)


def shapes(folder: Path) -> None:
    y, dx = 0.5, 3.0
    x, centers = np.linspace(-10, 10, 801), np.arange(-10.2, 11, dx)
    with figure(folder / "fig01.png", f"The Voigt function and the SIVF, y = {y}", "x", "K") as axes:
        axes.plot(x, voigt(x, y), color=FINE, label="Voigt, fine grid")
        axes.plot(centers, voigt(centers, y), "o-", color=COARSE, label=f"Voigt, step {dx:g}")
        axes.plot(centers, bar_k(centers, y, dx), "s-", color=MEANS, label=f"SIVF, step {dx:g}")
    with figure(folder / "fig02.png", "Each bin keeps the area under the curve", "x", "K") as axes:
        axes.bar(centers, bar_k(centers, y, dx), dx, color=MEANS, alpha=0.4, edgecolor=MEANS, label="SIVF")
        axes.plot(x, voigt(x, y), color=FINE, label="Voigt")


def error_maps(folder: Path) -> None:
    for name, end in ("fig04.png", 15), ("fig05.png", 150):
        x, y = np.meshgrid(np.linspace(end / 300, end, 300), np.linspace(1e-8, end, 300))
        error = abs(np.vectorize(LIBRARY.sivf_published_I)(x, y) / sivf.voigt_integral(x, y) - 1)
        with figure(folder / name, "Relative error of the published I(x, y), against sivf_I", "x", "y") as axes:
            mesh = axes.pcolormesh(x, y, np.log10(np.maximum(error, 1e-16)), vmin=-16, vmax=-5)
            plt.colorbar(mesh, label="log$_{10}$ error")


def spectra(file: Path, folder: Path) -> None:
    lines, column = sivf.Lines(file), sivf.Path()
    column.add_standard_atmosphere(15, 30, 4, 0, {1, 2, 6, 7} & set(lines.molecules))

    def spectrum(step: float, method: str) -> tuple[Array, Array, Array]:
        """Wavenumbers, radiance, and the running band radiance at the coarse bins' upper edges."""
        plan = sivf.Plan(LOW + step / 2, step, round((HIGH - LOW) / step), radiance_method=method)
        radiance, per_bin = plan.radiance(lines, column)[0], round(STEP / step)
        return plan.nu, radiance, step * np.cumsum(radiance)[per_bin - 1 :: per_bin]

    runs = {
        FINE: ("Point samples at 0.0001 cm$^{-1}$", *spectrum(FINE_STEP, POINTS)),
        COARSE: ("Point samples at 0.1 cm$^{-1}$", *spectrum(STEP, POINTS)),
        MEANS: ("The paper's bin means at 0.1 cm$^{-1}$", *spectrum(STEP, BIN_MEANS)),
        DEFAULT: ("The default method at 0.1 cm$^{-1}$", *spectrum(STEP, REFINED)),
    }
    case, ends, exact = f"{file.name}, 15-30 km", runs[COARSE][1] + STEP / 2, runs[FINE][3]
    for name, color in ("fig06.png", FINE), ("fig07.png", COARSE), ("fig08.png", MEANS):
        with figure(folder / name, f"{runs[color][0]}: {case}", WAVENUMBER, RADIANCE) as axes:
            axes.plot(*runs[color][1:3], color=color, linewidth=0.7)
    for name, color in ("fig09.png", COARSE), ("fig10.png", MEANS):
        with figure(folder / name, case, WAVENUMBER, BAND) as axes:
            axes.plot(ends, exact, color=FINE, linewidth=4, alpha=0.5, label=runs[FINE][0])
            axes.plot(ends, runs[color][3], color=color, label=runs[color][0])
    label = "Error of running band radiance (W m$^{-2}$ sr$^{-1}$)"
    with figure(folder / "fig11.png", f"Difference from the fine grid: {case}", WAVENUMBER, label) as axes:
        for color in COARSE, MEANS, DEFAULT:
            axes.semilogy(ends, abs(runs[color][3] - exact), color=color, label=runs[color][0])


if __name__ == "__main__":
    plt.switch_backend("agg")
    target = Path(sys.argv[2])
    target.mkdir(parents=True, exist_ok=True)
    shapes(target)
    error_maps(target)
    spectra(Path(sys.argv[1]), target)
