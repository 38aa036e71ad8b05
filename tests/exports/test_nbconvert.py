"""`jupyter nbconvert --to pdf` builds notebooks, which one bad output would prevent."""

import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from scripts.notebooks import executed
from tests.exports.cells import EVERY_OUTPUT
from tests.exports.tools import pdf_text, save_every_output, succeed
from tests.installation import NOTEBOOKS


def assert_becomes_a_pdf(path: Path, folder: Path) -> nbformat.NotebookNode:
    """Runs a notebook, checks that its PDF reaches the last cell, and gives it with its outputs."""
    notebook = executed(path)
    nbformat.write(notebook, folder / "notebook.ipynb")
    command = [sys.executable, "-m", "nbconvert", "--to", "pdf", "notebook.ipynb"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr[max(done.stderr.find("\n!"), 0) :][:3000]
    last_prompt = max(cell.get("execution_count") or 0 for cell in notebook.cells)
    assert f"[{last_prompt}]:" in pdf_text(folder / "notebook.pdf")
    return notebook


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.name)
def test_a_notebook_of_the_course(path: Path, tmp_path: Path) -> None:
    assert_becomes_a_pdf(path, tmp_path)


def test_every_kind_of_output(tmp_path: Path) -> None:
    path = tmp_path / "outputs.ipynb"
    cells = [nbformat.v4.new_code_cell(cell) for cell in EVERY_OUTPUT]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
    for cell in assert_becomes_a_pdf(path, tmp_path).cells:
        assert "text/latex" in cell.outputs[-1].data, cell.source


def test_slides_can_scroll(tmp_path: Path) -> None:
    save_every_output(tmp_path / "talk.ipynb")
    options = ["--to", "slides", "--SlidesExporter.reveal_scroll=True"]
    succeed(tmp_path, sys.executable, "-m", "nbconvert", *options, "talk.ipynb")
    slides = (tmp_path / "talk.slides.html").read_text(encoding="utf-8")
    assert "var scroll = true" in slides
    assert "<details" in slides
