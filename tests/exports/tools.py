"""Running the program, and TeX on what it gives."""

import json
import subprocess
import unicodedata
from pathlib import Path
from typing import Any

import nbformat

from scripts.notebooks import executed
from tests.exports.cells import EVERY_OUTPUT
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


def succeed(folder: Path, *command: str) -> None:
    """Runs a tool in a folder, and shows the end of what it said if it fails."""
    done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace", check=False)
    assert done.returncode == 0, (done.stdout + done.stderr)[-3000:]


def save_every_output(path: Path) -> None:
    """Writes a notebook that has run, with every kind of output and then the word Finis."""
    cells = [
        nbformat.v4.new_markdown_cell("# Outputs"),
        *map(nbformat.v4.new_code_cell, EVERY_OUTPUT),
        nbformat.v4.new_markdown_cell("Finis"),
    ]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
    notebook = executed(path)
    # These templates print a cell as it is, and have no font for most of our letters.
    for cell in notebook.cells:
        cell.source = cell.source.encode("ascii", "replace").decode()
    nbformat.write(notebook, path)


def assert_has_figures(pdf: Path) -> None:
    """The PDF of `save_every_output` is whole, and its outputs are typeset, not quoted."""
    text = pdf_text(pdf)
    assert "Finis" in text
    assert "(U+6570)" in text, "only the LaTeX of an output spells a character so"
    assert r"\resizebox" not in text
