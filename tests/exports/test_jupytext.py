"""jupytext turns a notebook into text and back, and loses no cell."""

import shutil
import sys
from pathlib import Path

import nbformat
import pytest

from scripts.notebooks import executed
from tests.exports.tools import succeed
from tests.installation import NOTEBOOKS, ROOT


@pytest.fixture
def tour() -> nbformat.NotebookNode:
    """As `make notebooks` saves it, with what the kernel says of its language."""
    return executed(NOTEBOOKS / "00-tour.ipynb")


def assert_comes_back(notebook: nbformat.NotebookNode, form: str, folder: Path) -> None:
    nbformat.write(notebook, folder / "tour.ipynb")
    succeed(folder, sys.executable, "-m", "jupytext", "--to", form, "tour.ipynb")
    (folder / "tour.ipynb").unlink()
    [text] = folder.glob("tour.*")
    succeed(folder, sys.executable, "-m", "jupytext", "--to", "ipynb", text.name)
    back = nbformat.read(folder / "tour.ipynb", as_version=4)
    before, after = ([(it.cell_type, it.source) for it in each.cells] for each in (notebook, back))
    assert after == before
    assert back.metadata.kernelspec.name == "petitpas"


@pytest.mark.parametrize("form", ["myst", "ml:percent", "script"])
def test_with_no_setting(tour: nbformat.NotebookNode, form: str, tmp_path: Path) -> None:
    del tour.metadata["jupytext"]
    assert_comes_back(tour, form, tmp_path)


def test_markdown_with_a_lessons_metadata(tour: nbformat.NotebookNode, tmp_path: Path) -> None:
    assert_comes_back(tour, "md", tmp_path)


def test_markdown_with_the_settings_file(tour: nbformat.NotebookNode, tmp_path: Path) -> None:
    del tour.metadata["jupytext"]
    shutil.copy(ROOT / "class/jupytext.toml", tmp_path)
    assert_comes_back(tour, "md", tmp_path)
