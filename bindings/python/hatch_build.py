"""Puts the shared library in the wheel: built here by cargo, or the one that SIVF_WHEEL_LIBRARY names."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class LibraryHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        library = Path(os.environ.get("SIVF_WHEEL_LIBRARY") or self.build())
        platform = os.environ.get("SIVF_WHEEL_PLATFORM") or sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")
        build_data["force_include"][str(library)] = f"sivf/{library.name}"
        if version == "editable":
            shutil.copy(library, Path(__file__).parent / "sivf")

    def build(self) -> Path:
        cargo = shutil.which("cargo") or shutil.which("cargo", path=Path.home() / ".cargo/bin")
        if not cargo:
            raise RuntimeError(
                "Building sivf needs Rust's cargo (https://rustup.rs). A wheel from `make dist` does not."
            )
        target = Path(os.environ.get("CARGO_TARGET_DIR") or Path(self.root) / "target/wheel").absolute()
        subprocess.run([cargo, "build", "--locked", "--release", "--target-dir", target], cwd=self.root, check=True)
        return target / "release" / {"win32": "sivf.dll", "darwin": "libsivf.dylib"}.get(sys.platform, "libsivf.so")
