"""Sphinx builds a PDF and a page from a notebook, with either of its two readers."""

import sys
from pathlib import Path

import pytest

from tests.exports.tools import assert_has_figures, save_every_output, succeed


@pytest.mark.parametrize("extension", ["myst_nb", "nbsphinx"])
def test_every_kind_of_output(extension: str, tmp_path: Path) -> None:
    source = tmp_path / "source"
    source.mkdir()
    save_every_output(source / "index.ipynb")
    settings = f'project = "book"\nextensions = ["{extension}"]\nnb_execution_mode = "off"\n'
    (source / "conf.py").write_text(settings)
    for builder in ("latex", "html"):
        succeed(tmp_path, sys.executable, "-m", "sphinx", "-b", builder, "source", builder)
    assert "<details" in (tmp_path / "html/index.html").read_text(encoding="utf-8")
    succeed(tmp_path / "latex", "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "book")
    assert_has_figures(tmp_path / "latex/book.pdf")
