"""Plots what a satellite sees of the US Standard atmosphere: plot_spectrum.py LINES.par OUT.png"""

import sys

from matplotlib.figure import Figure

import sivf

lines = sivf.Lines(sys.argv[1])
low, high = lines.range
plan = sivf.Plan(low, 0.1, 1 + int((high - low) / 0.1), threads=0)

air = sivf.Atmosphere.afgl("us_standard", lines.molecules)
if 2 in lines.molecules:
    air.set_gas("CO2", 420e-6)
path = sivf.Path()
path.add_surface(288.2, emissivity=1)
path.add_ray(air, from_km=0, to_km=120)

figure = Figure(figsize=(9, 3.5), layout="constrained")
axes = figure.subplots()
axes.plot(plan.nu, sivf.brightness_temperature(plan.nu, plan.radiance(lines, path).radiance), linewidth=0.6)
axes.set(xlabel="Wavenumber (cm$^{-1}$)", ylabel="Brightness temperature (K)")
figure.savefig(sys.argv[2])
