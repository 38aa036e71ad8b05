"""What `--latex` gives compiles in a teacher's own document."""

import json
from pathlib import Path

import pytest

from tests.exports.cells import DERIVATIONS, SHEETS, TRACES
from tests.exports.tools import ENGINES, compiled, run

CELLS = DERIVATIONS | TRACES | SHEETS

HANDOUT = r"""\documentclass{article}
\usepackage{amsmath,amssymb,adjustbox,xcolor,ebproof}
\begin{document}
%s
\end{document}
"""


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", CELLS)
def test_the_source_compiles_with_ebproof(name: str, engine: str, tmp_path: Path) -> None:
    header, _, body = CELLS[name].partition("\n")
    file = tmp_path / "cell.txt"
    file.write_text(f"{header} --latex\n{body}", encoding="utf-8")
    answer = json.loads(run(file, "json"))
    assert answer["ok"], answer["message"]
    if name not in TRACES:
        assert r"\begin{prooftree}" in answer["source"]
    text = compiled(HANDOUT % answer["source"], engine, tmp_path)
    assert "let" in text or ":=" in text
    if name not in SHEETS:
        assert "α" in text or "σ" in text
