"""The optimised program ends each acceptance case as it should.

The Rust tests check the cases in full, but on the debug build, which the optimiser leaves alone.
"""

import json
import subprocess
from pathlib import Path
from typing import Any

import pytest
import tomli

from tests.installation import ROOT, program
from tests.jupyter.kernel import PATIENCE

CASES = [
    pytest.param(case, id=f"{file.stem}-{case['name']}")
    for file in sorted((ROOT / "tests" / "cases").glob("*.toml"))
    for case in tomli.loads(file.read_text("utf-8"))["case"]
    if "text" in case
]


@pytest.mark.parametrize("case", CASES)
def test_outcome(case: dict[str, Any], tmp_path: Path) -> None:
    for name, text in case.get("files", {}).items():
        (tmp_path / name).write_text(text, "utf-8")
    command = [program(), "run", "-", "--format", "json", "--keep-going"]
    done = subprocess.run(
        command,
        input=case["text"],
        capture_output=True,
        encoding="utf-8",
        timeout=PATIENCE,
        cwd=tmp_path,
    )
    answer = json.loads(done.stdout.splitlines()[-1])
    for key in ("outcome", "count", "line", "column", "ok"):
        wanted = case.get(key, answer.get(key))
        assert answer.get(key) in (wanted if isinstance(wanted, list) else [wanted]), key
