"""Quarto builds a PDF from a notebook's saved outputs, and runs our kernel for a page."""

import sys
from pathlib import Path

import pytest

from tests.exports.tools import assert_has_figures, save_every_output, succeed


def test_every_kind_of_output_in_a_pdf(tmp_path: Path) -> None:
    save_every_output(tmp_path / "book.ipynb")
    options = ["--to", "pdf", "-M", "latex-auto-install:false"]
    succeed(tmp_path, "quarto", "render", "book.ipynb", *options)
    assert_has_figures(tmp_path / "book.pdf")


def test_a_document_is_run(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("QUARTO_PYTHON", sys.executable)
    text = "---\njupyter: petitpas\n---\n\n```{petitpas}\n%%lea big-step\n617 * 2\n```\n"
    (tmp_path / "page.qmd").write_text(text)
    succeed(tmp_path, "quarto", "render", "page.qmd", "--to", "html", "--execute-daemon", "0")
    assert "1234" in (tmp_path / "page.html").read_text(encoding="utf-8")
