"""A reference page for each language, from its own sources."""

import ast
import re
from collections.abc import Iterator
from textwrap import dedent

from project import ROOT


def entry(name: str, language: str, declaration: str, text: str, depth: int = 2) -> str:
    escaped = re.sub(r"([*<\[])", lambda found: "&lt;" if found[1] == "<" else "\\" + found[1], dedent(text).strip())
    return f"{'#' * depth} {name}\n\n```{language}\n{declaration.strip()}\n```\n\n{escaped}\n"


def declarations() -> Iterator[tuple[str, str, str]]:
    """The name, the comment and the text of all that the header declares."""
    header = (ROOT / "include/sivf.h").read_text()
    pattern = r"^/\*\n((?:(?!\*/).)*)\*/\n(typedef enum \{.*?^\} (\w+);|[\w *]+?(\w+)(?:\([^)]*\))?;)"
    for comment, text, enum, name in re.findall(pattern, header, re.DOTALL | re.MULTILINE):
        yield enum or name, comment, text


def c() -> Iterator[str]:
    return (entry(name, "c", text, comment) for name, comment, text in declarations() if not name.endswith("_"))


def fortran() -> Iterator[str]:
    """Each generic name with its first specific procedure, and with its call in Fortran 77."""
    files = sorted((ROOT / "bindings/fortran/src").glob("sivf_*.inc")) + [ROOT / "bindings/fortran/src/sivf.f90"]
    source = re.sub(r"&\n\s*&?", "", "".join(file.read_text() for file in files))
    comments = {name: comment for name, comment, _ in declarations()}
    generics = dict(re.findall(r"interface (\w+)\n\s*module procedure (?::: )?(\w+)", source))
    for name in (name for name in comments if not name.endswith("_")):
        own = generics.get(name.lower(), name)
        found = re.search(rf"((?:subroutine|function) ){own}(\(.*)\n((?:.*::.*\n)*)", source, re.IGNORECASE)
        arguments = [f"  {line.strip()}" for line in found[3].splitlines() if "intent" in line] if found else []
        lines = [found[1] + name + found[2], *arguments] if found else []
        lines += [f"! Fortran 77: {line.strip()}" for line in comments.get(f"{name.lower()}_", "").splitlines()[:1]]
        if lines:
            yield entry(name, "fortran", "\n".join(lines), comments[name])


def matlab() -> Iterator[str]:
    for file in sorted((ROOT / "bindings/matlab/+sivf").glob("*.m")):
        helps = re.findall(r"^ *(?:classdef|function) .*\n((?: *%.*\n)+)", file.read_text(), re.MULTILINE)
        if helps:
            yield entry(f"sivf.{file.stem}", "text", "\n".join(re.sub(r"(?m)^ *%", "", text) for text in helps), "")


def python_entries(body: list[ast.stmt], prefix: str, depth: int) -> Iterator[str]:
    for node in body:
        if isinstance(node, ast.ClassDef) and node.name != "Ensemble":
            yield entry(prefix + node.name, "python", f"class {node.name}", ast.get_docstring(node) or "")
            yield from python_entries(node.body, f"{node.name}.", depth + 1)
        elif isinstance(node, ast.FunctionDef) and (node.name == "__init__" or not node.name.startswith("_")):
            name, text = (prefix + node.name).replace(".__init__", "()"), ast.get_docstring(node) or ""
            yield entry(name, "python", f"{node.name}({ast.unparse(node.args)})", text, depth)


def python() -> Iterator[str]:
    for file in sorted((ROOT / "bindings/python/sivf").glob("[a-z]*.py")):
        yield from python_entries(ast.parse(file.read_text()).body, "sivf.", 2)


PAGES = {"C": c, "Fortran": fortran, "MATLAB": matlab, "Python": python}
