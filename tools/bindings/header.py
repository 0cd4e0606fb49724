"""The declarations of include/sivf.h."""

import re
from typing import NamedTuple

from project import ROOT

NOTE = "Generated from include/sivf.h by tools/bindings/generate.py. Do not edit."


class Parameter(NamedTuple):
    name: str
    base: str
    is_const: bool
    stars: int

    def type(self) -> str:
        return ("const " if self.is_const else "") + self.base + (" " + "*" * self.stars if self.stars else "")


class Function(NamedTuple):
    name: str
    result: str
    parameters: list[Parameter]

    def is_fortran77(self) -> bool:
        return self.name.endswith("_")


def code() -> str:
    return re.sub(r"/\*.*?\*/", "", (ROOT / "include/sivf.h").read_text(), flags=re.DOTALL)


def functions() -> list[Function]:
    def parameters(text: str) -> list[Parameter]:
        found = re.findall(r"(const )?(\w+) (\**)(\w+)", text)
        return [Parameter(name, base, bool(const), len(stars)) for const, base, stars, name in found]

    found = re.findall(r"^(const char \*|\w+ )(\w+)\(([^)]*)\);", code(), re.MULTILINE)
    return [Function(name, result.strip(), parameters(text)) for result, name, text in found]


def constants() -> list[tuple[str, int]]:
    return [(name, int(value)) for name, value in re.findall(r"(SIVF_\w+) = (-?\d+)", code())]
