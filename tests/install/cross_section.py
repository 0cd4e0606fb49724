"""Prints the numbers of cross_section.c."""

import sys

import sivf

lines = sivf.Lines(sys.argv[1])
for plan in sivf.Plan(960, 400, 1, threads=2), sivf.Plan(940, 0.01, 4000):
    print(*(f"{value:.16e}" for value in plan.cross_section(lines, "CO2", 1e-3, 296)), sep="\n")
