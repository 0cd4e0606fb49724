"""The shape functions beside libcerf and version 0.2.0, and the cost of a call from Octave."""

import os
import subprocess
import tempfile

import baseline
from project import ROOT
from report import Targets

TARGETS = {
    ("voigt_K_array", "core", "16384"): (10, 25),
    ("voigt_K_array", "wings", "16384"): (5, 10),
    ("sivf_bar_k_array", "core", "16384"): (4, 12),
    ("sivf_bar_k_array", "wings", "16384"): (4, 8),
    ("voigt_K", "core", "16384"): (2, 5),
    ("voigt_K", "wings", "16384"): (1.5, 3),
    ("sivf_bar_k", "core", "16384"): (1.1, 2),
    ("voigt_K_array_f32", "core", "50"): (3, 5),
    ("voigt_K_array_f32", "wings", "50"): (3, 5),
}


def kernels(targets: Targets) -> None:
    print(f"\n{'Kernel':18}{'x':7}{'n':>6} {'order':9}{'ns':>7}{'peer':>9}{'ratio':>7}  difference")
    for row in subprocess.check_output([ROOT / "target/kernels", baseline.LIBRARY], text=True).splitlines():
        name, region, count, order, *numbers = row.split("\t")
        ours, theirs, error = map(float, numbers)
        print(f"{name:18}{region:7}{count:>6} {order:9}{ours:7.2f}{theirs:9.1f}{theirs / ours:7.1f}  {error:.1e}")
        if order == "sorted" and (name, region, count) in TARGETS:
            peer = "0.2.0's double call" if name.endswith("f32") else "libcerf"
            targets.at_least(f"{name} over {peer}, {region}", theirs / ours, *TARGETS[name, region, count])


def octave(targets: Targets) -> None:
    script = "addpath('bindings/matlab', 'benches'); octave_calls('examples/co2_synthetic.par')"
    with tempfile.TemporaryDirectory() as folder:
        command = ["octave-cli", "--norc", "--no-history", "--eval", script]
        times = [
            float(word)
            for word in subprocess.check_output(command, cwd=ROOT, env={**os.environ, "TMPDIR": folder}).split()
        ]
    for name, wrapped, bare in zip(["sivf.voigt", "Plan.crossSection"], times[::2], times[1::2], strict=True):
        print(f"In Octave, {name} takes {wrapped:.1f} microseconds, and the bare MEX call {bare:.1f}")
        targets.at_most(f"time of {name} in Octave over a bare MEX call", wrapped / bare, 5, 5)


def run(targets: Targets) -> None:
    kernels(targets)
    octave(targets)
