"""`petitpas run --format latex` gives a document that both engines compile, whatever its text."""

import random
import shutil
import subprocess
from pathlib import Path

import nbformat
import pytest

from tests.exports.cells import EVERY_OUTPUT, MISTAKE
from tests.exports.formulas import FORMULAS
from tests.exports.tools import ENGINES, compiled, run
from tests.installation import NOTEBOOKS, ROOT

pytestmark = pytest.mark.parametrize("engine", ENGINES)

VOCABULARY = ROOT / "src/cli/document/latex/vocabulary.txt"

# How a word of each kind is used; those of other kinds are commands, given two arguments.
USES = {
    "delimiter": r"\left@ a \right@",
    "size": r"\@(",
    "grid": r"\begin{@} a & b \\[2pt] c \end{@}",
    "colour": r"\textcolor{@}{a}",
    "operator": r"\@\limits",
}

MATHEMATICS = [
    *"^_'{}a1 &[]*~é₁²#%",
    *(r"\\", r"\hat ", r"\sqrt", r"\frac", r"\not", r"\left(", r"\right)", r"\hline", r"\bf "),
    *(r"\begin{array}{cc}", r"\end{array}", r"\text{a_é}", r"\dots", r"\boldsymbol", r"\nosuch"),
    *(r"\over ", r"\atop ", r"\boxed", r"\phantom", r"\cancel", r"\mathop", r"\limits", r"\llap"),
    *(r"\colorbox{red}", r"\kern1em", r"\xmapsto", r"\substack", r"\text", r"\genfrac()"),
]
MARKDOWN = [
    *'\n`*|[\\"aéσ',
    *("\n\n", "# ", "- ", "1. ", "> ", "    ", "```", "**", "~~", "](u)", "![", "<br>", "<div>"),
    *("\n|a|b|\n|-|-|\n|", "$x$", "$$y$$", "---", "  \n", "[ ] ", "w" * 40),
]


def document(folder: Path, markdown: list[str], code: list[str]) -> str:
    """The LaTeX of a notebook with these cells, and a last word to show that it is whole."""
    cells = [
        *map(nbformat.v4.new_markdown_cell, markdown),
        *map(nbformat.v4.new_code_cell, code),
        nbformat.v4.new_markdown_cell("Finis"),
    ]
    path = folder / "é_α & co.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
    return run(path, "latex")


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.name)
def test_a_notebook_of_the_course(path: Path, engine: str, tmp_path: Path) -> None:
    assert "%" in compiled(run(path, "latex"), engine, tmp_path)


def test_every_kind_of_output(engine: str, tmp_path: Path) -> None:
    file = tmp_path / "cells.txt"
    file.write_text("\n".join([*EVERY_OUTPUT, MISTAKE]), encoding="utf-8")
    text = compiled(run(file, "latex"), engine, tmp_path)
    for part in ("a_b", "été", "α", "(U+6570)"):
        assert part in text


def test_any_character(engine: str, tmp_path: Path) -> None:
    points = [*range(1, 0x500), *range(0x1E00, 0x2800), *range(0x1D400, 0x1D540), 0x1F600]
    text = "".join(map(chr, points))
    latex = document(tmp_path, [text], [f"%%imp\n(* {text} *) skip"])
    assert "Finis" in compiled(latex, engine, tmp_path)


def test_every_word_of_mathematics(engine: str, tmp_path: Path) -> None:
    lines = [line.split() for line in VOCABULARY.read_text().splitlines() if line[:1].isalpha()]
    uses = [
        USES.get(kind, r"\@{a}{b}").replace("@", word) for kind, *words in lines for word in words
    ]
    latex = document(tmp_path, [f"${use}^a_b$" for use in uses], [])
    assert r"\texttt{\$" not in latex, "a formula was shown as its source"
    assert "Finis" in compiled(latex, engine, tmp_path)


def test_what_jupyterlab_draws(engine: str, tmp_path: Path) -> None:
    latex = document(tmp_path, FORMULAS, [])
    assert r"\textbackslash" not in latex, "a formula was shown as its source"
    assert "(var)" in compiled(latex, engine, tmp_path)


def test_pictures(engine: str, tmp_path: Path) -> None:
    [logo] = ROOT.glob("kernelspec/**/logo-64x64.png")
    shutil.copy(logo, tmp_path / "a tree_1.png")
    cells = ["![a](a%20tree_1.png)", "# <img src='a tree_1.png'>", "![gone](gone.png)"]
    assert "[Picture:gone" in compiled(document(tmp_path, cells, []), engine, tmp_path)
    listed = subprocess.check_output(["pdfimages", "-list", tmp_path / "document.pdf"], text=True)
    assert listed.count(" rgb ") == 2


def test_jumbled_markdown_and_mathematics(engine: str, tmp_path: Path) -> None:
    dice = random.Random(0)

    def jumble(parts: list[str], most: int) -> str:
        return "".join(dice.choices(parts, k=dice.randint(1, most)))

    cells = [f"$${jumble(MATHEMATICS, 6)}$$" for _ in range(1500)]
    tree = r"\begin{prooftree}\AXC{$@$}\RL{$@$}\UIC{$@$}\end{prooftree}"
    cells += [tree.replace("@", jumble(MATHEMATICS, 3)) for _ in range(200)]
    cells += [jumble(MARKDOWN, 14) for _ in range(500)]
    cells += ["> - " * 300 + "deep", "word " * 50_000]
    assert "Finis" in compiled(document(tmp_path, cells, []), engine, tmp_path)
