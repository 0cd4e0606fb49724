"""The Python tests of the release d32c9f7 on today's library, with today's package and with that release's own."""

import os
import shlex
import subprocess
import sys

import pytest
from common import ROOT

RELEASE = ROOT / "target/releases/d32c9f7"
FILES = ("sums", "radiance", "sensor", "line_files")


@pytest.mark.skipif(not RELEASE.exists(), reason="git's history lacks the release; see make earlier-releases")
@pytest.mark.parametrize("source", [ROOT, RELEASE], ids=["today", "own"])
def test_its_programs_pass(source):
    folders = [str(own) for own in (source / "bindings/python", RELEASE / "tools", RELEASE / "tools/tables")]
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-q",
        "-p",
        "no:cacheprovider",
        "-o",
        f"pythonpath={shlex.join(folders)}",
    ]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(folders), "SIVF_FULL": "0"}
    files = [f"tests/python/test_{name}.py" for name in FILES]
    run = subprocess.run([*command, *files], cwd=RELEASE, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-6000:]
