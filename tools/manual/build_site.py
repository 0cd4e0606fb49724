"""Builds the manual as a site in target/site with MkDocs, and fails on a broken link."""

import re
import shutil
import subprocess
import sys

from project import ROOT
from reference import PAGES

SOURCES = ROOT / "target/site-sources"


def copy_pages() -> None:
    """The pages keep their places, and the files that they link to become pages beside them."""
    shutil.copytree(ROOT / "docs/images", SOURCES / "docs/images")
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        text = page.read_text()
        for link in set(re.findall(r"\]\(((?!http|#)[^)#]+)\)", text)):
            target = (page.parent / link).resolve()
            if target.suffix != ".md" and not target.is_relative_to(ROOT / "docs"):
                shown = SOURCES / f"{target.relative_to(ROOT)}.md"
                files = sorted(target.iterdir()) if target.is_dir() else [target]
                shown.parent.mkdir(parents=True, exist_ok=True)
                shown.write_text("".join(f"# {file.name}\n\n````\n{file.read_text()}````\n\n" for file in files))
                text = text.replace(f"]({link})", f"]({link}.md)")
        (SOURCES / page.relative_to(ROOT)).write_text(text)


def main() -> None:
    shutil.rmtree(SOURCES, ignore_errors=True)
    copy_pages()
    (SOURCES / "reference").mkdir()
    for language, entries in PAGES.items():
        (SOURCES / f"reference/{language.lower()}.md").write_text("\n".join([f"# {language} reference\n", *entries()]))
    shutil.copytree(ROOT / "target/doc", SOURCES / "rust", ignore=shutil.ignore_patterns("*.md"))
    subprocess.run([sys.executable, "-m", "mkdocs", "build", "--strict"], cwd=ROOT, check=True)


if __name__ == "__main__":
    main()
