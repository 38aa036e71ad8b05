"""The outputs on rewriting and unification compile, whatever their letters are."""

import json
from pathlib import Path

import pytest

from tests.exports.test_handouts import HANDOUT
from tests.exports.tools import ENGINES, compiled, run

SIGNS = "<&$ -> \\%, $_ -> ^~, \\%' -> {é#, '' -> α}"

CELLS = [
    f"%%rewrite steps --word <&$_''`\"\n{SIGNS}",
    f"%%rewrite graph --word <&$_''\n{SIGNS}",
    f"%%rewrite critical-pairs\n{SIGNS}",
    f"%%rewrite termination\n{SIGNS}",
    f"%%rewrite confluence\n{SIGNS}",
    f"%%rewrite complete\n{SIGNS}",
    "%%rewrite confluence\n$& -> &$, && -> ε",
    "%%rewrite confluence\n_ -> _^, _ -> ^_",
    "%%rewrite termination\n[[ -> [*[",
    "%%rewrite termination\n&$ -> $$&&",
    "%%rewrite termination\n(RULES a_1 -> b' b', b' b' b' -> a_1, ж 数 -> )",
    "%%rewrite steps --word &$ --steps 300\n&$ -> $&$",
    f"%%rewrite critical-pairs\n{'&' * 50}$ -> ε, $~ -> ~",
    "%%multiset\n{1, 2, 5} > {1, 2, 4, 4}",
    "%%unify\nf_1(é, X_a', 'b -> Α) = f_1(Y, g(Y), int * int -> Z)",
    "%%unify\nf(X_1) = X_1",
]


@pytest.mark.parametrize("engine", ENGINES)
def test_the_document_compiles(engine: str, tmp_path: Path) -> None:
    file = tmp_path / "cells.txt"
    file.write_text("\n".join(CELLS), encoding="utf-8")
    assert [json.loads(line)["ok"] for line in run(file, "json").splitlines()] == [True] * len(
        CELLS
    )
    text = compiled(run(file, "latex"), engine, tmp_path)
    assert "Newman" in text
    assert "Occurscheck" in text


@pytest.mark.parametrize("engine", ENGINES)
def test_the_handout_compiles(engine: str, tmp_path: Path) -> None:
    file = tmp_path / "cells.txt"
    file.write_text(
        "\n".join(cell.replace("\n", " --latex\n", 1) for cell in CELLS), encoding="utf-8"
    )
    sources = [json.loads(line)["source"] for line in run(file, "json").splitlines()]
    text = compiled(HANDOUT % "\n".join(sources), engine, tmp_path)
    assert "<&$" in text
    assert "decompose" in text
