"""The layout of generated Fortran."""

import textwrap
from collections.abc import Iterable
from typing import NamedTuple


class Procedure(NamedTuple):
    #: The public, generic name.
    generic: str
    name: str
    lines: list[str]


def indented(lines: Iterable[str], depth: int) -> str:
    pad = "  " * depth

    def wrapped(line: str) -> str:
        return f" &\n{pad}    ".join(textwrap.wrap(line, 110 - len(pad), break_on_hyphens=False))

    return "".join(f"{pad}{wrapped(line)}\n" for line in lines)


def module_body(uses: list[str], procedures: list[Procedure], declarations: Iterable[str] = ()) -> str:
    """gfortran confuses a procedure with a C function of the same name, so every public name is generic."""
    generics = list(dict.fromkeys(each.generic for each in procedures))
    lines = [*uses, "implicit none", "private", f"public :: {', '.join(generics)}", *declarations]
    for generic in generics:
        names = ", ".join(each.name for each in procedures if each.generic == generic)
        lines += [f"interface {generic}", f"  module procedure {names}", "end interface"]
    return indented(lines, 1) + "\ncontains\n" + "".join("\n" + indented(each.lines, 1) for each in procedures)
