"""Running the program, and TeX on what it gives."""

import json
import subprocess
import unicodedata
from pathlib import Path
from typing import Any

from tests.installation import program

ENGINES = ("pdflatex", "xelatex")


def run(file: Path, output_format: str) -> str:
    """What `petitpas run` prints. Cells may fail: an error has to compile too."""
    command = [str(program()), "run", str(file), "--format", output_format, "--keep-going"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode in (0, 1), done.stderr
    assert done.stdout, done.stderr
    return done.stdout


def facts(cells: list[str]) -> list[dict[str, Any]]:
    """The JSON of each cell, when they run in order."""
    command = [str(program()), "run", "-", "--format", "json", "--keep-going"]
    done = subprocess.run(
        command, input="\n".join(cells), capture_output=True, encoding="utf-8", check=False
    )
    lines = done.stdout.splitlines()
    assert len(lines) == len(cells), done.stderr
    return [json.loads(line) for line in lines]


def pdf_text(pdf: Path) -> str:
    """The text of a PDF, with no white space, since TeX's spacing is not recovered reliably."""
    text = subprocess.check_output(["pdftotext", "-raw", str(pdf), "-"], encoding="utf-8")
    return "".join(unicodedata.normalize("NFKC", text).split())


def compiled(latex: str, engine: str, folder: Path) -> str:
    """The text of a document's PDF, which must build with no error and no missing glyph."""
    (folder / "document.tex").write_text(latex, encoding="ascii")
    command = [engine, "-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "document"]
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    log = (folder / "document.log").read_text(errors="replace")
    assert done.returncode == 0, log[log.find("\n!") :][:2000]
    assert not [line for line in log.splitlines() if line.startswith("Missing character")]
    return pdf_text(folder / "document.pdf")
