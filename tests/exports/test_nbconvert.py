"""`jupyter nbconvert --to pdf` builds notebooks, which one bad output would prevent."""

import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from scripts.notebooks import executed
from tests.exports.cells import EVERY_OUTPUT
from tests.exports.tools import pdf_text
from tests.installation import NOTEBOOKS


def converted(notebook: Path, folder: Path) -> str:
    """The text of the PDF that nbconvert makes."""
    options = ["--to", "pdf", "--output-dir", str(folder), "--output", "notebook"]
    command = [sys.executable, "-m", "nbconvert", *options, str(notebook)]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr[max(done.stderr.find("\n!"), 0) :][:3000]
    return pdf_text(folder / "notebook.pdf")


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.name)
def test_a_saved_notebook_becomes_a_pdf(path: Path, tmp_path: Path) -> None:
    cells = nbformat.read(path, as_version=4).cells
    last_prompt = max(cell.get("execution_count") or 0 for cell in cells)
    assert f"[{last_prompt}]:" in converted(path, tmp_path)


def test_every_kind_of_output_becomes_a_pdf(tmp_path: Path) -> None:
    path = tmp_path / "outputs.ipynb"
    cells = [nbformat.v4.new_code_cell(cell) for cell in EVERY_OUTPUT]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
    notebook = executed(path)
    for cell in notebook.cells:
        assert "text/latex" in cell.outputs[-1].data, cell.source
    nbformat.write(notebook, path)
    text = converted(path, tmp_path)
    assert f"[{len(cells)}]:" in text
