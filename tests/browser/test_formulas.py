"""An exported page draws the formulas that JupyterLab draws."""

import subprocess
from pathlib import Path

import nbformat

from scripts.notebooks import KERNELSPEC
from tests.browser.lab import Lab
from tests.exports.formulas import FORMULAS
from tests.installation import program

CELLS = [nbformat.v4.new_markdown_cell(formula) for formula in FORMULAS]
NOTEBOOK = nbformat.v4.new_notebook(cells=CELLS, metadata={"kernelspec": KERNELSPEC})


def test_jupyterlab_draws_them(lab: Lab) -> None:
    page = lab.open(NOTEBOOK).page
    for cell, formula in zip(page.locator(".jp-MarkdownCell").all(), FORMULAS, strict=True):
        cell.locator("mjx-container").wait_for()
        # MathJax writes an unknown command as it is, and a faulty formula as an error.
        assert "\\" not in "".join(cell.locator("mjx-assistive-mml").all_text_contents()), formula
        assert cell.locator("mjx-merror").count() == 0, formula


def test_the_page_draws_them_on_a_phone(lab: Lab, tmp_path: Path) -> None:
    source, exported = tmp_path / "lesson.ipynb", tmp_path / "lesson.html"
    nbformat.write(NOTEBOOK, source)
    command = [program(), "export", source, "-o", exported]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stderr == ""
    page = lab.browser.new_page(viewport={"width": 390, "height": 700})
    page.goto(exported.as_uri())
    assert page.locator("section.prose:has(math)").count() == len(FORMULAS)
    assert "\\" not in page.locator("main").inner_text()
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    tree = page.locator(".proof").first
    boxes = [
        tree.locator(f"> .proof-{it}").bounding_box() for it in ("premises", "bar", "conclusion")
    ]
    heights = [box["y"] for box in boxes if box]
    assert heights[0] < heights[1] < heights[2]
