"""Fills the corpora from the acceptance cases, and from the kernel that the argument names."""

import json
import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

import tomllib

FUZZ = Path(__file__).resolve().parent
PROGRAMS = {
    "lea": "let x = 1 in x + 2",
    "fun": "let f = fun x -> (x, true) in fst (f 1)",
    "imp": "x := 1; while 0 < x do x := x - 1",
    "heap": "p := alloc(1); [p] := 2; free(p)",
}
SHEETS = [
    "ea big-step",
    "lea big-step",
    "lea small-step",
    "imp big-step",
    "fun contextual",
    "fun type",
]
"""One for each header of the `rules` target, in its order."""
FIRST_CHOICE = 48
"""A multiple of each target's number of headers, and a printable character."""


def save(target: str, name: str, texts: Iterable[str]) -> None:
    """Writes a file for each text."""
    corpus = FUZZ / "corpus" / target
    corpus.mkdir(parents=True, exist_ok=True)
    for index, text in enumerate(texts):
        (corpus / f"{name}-{index}").write_bytes(text.encode())


def source(cell: str) -> str:
    """What a cell with `--source` gives, under the kernel that the command line names."""
    command = [sys.argv[1], "run", "-", "--format", "json"]
    done = subprocess.run(command, input=cell, capture_output=True, encoding="utf-8", check=True)
    return str(json.loads(done.stdout)["source"])


def chosen(texts: Iterable[str]) -> list[str]:
    """Each text after the character that chooses the header of its number."""
    return [chr(FIRST_CHOICE + index) + text for index, text in enumerate(texts)]


for file in (FUZZ.parent / "tests" / "cases").glob("*.toml"):
    cells = [
        case["text"] for case in tomllib.loads(file.read_text("utf-8"))["case"] if "text" in case
    ]
    save("cell", file.stem, cells)
    bodies = re.findall(r"%%rules .*\n([^%]*)", "".join(cells))
    save("rules", file.stem, (text for body in bodies for text in chosen([body] * 4)))
save("rules", "sheet", chosen(source(f"%rules {sheet} --source") for sheet in SHEETS))
systems = re.findall(
    r'^    "(.*)",$', (FUZZ / "fuzz_targets" / "answer.rs").read_text(), re.MULTILINE
)
save(
    "answer",
    "source",
    chosen(source(f"%%{own} --source\n{PROGRAMS[own.split()[0]]}") for own in systems),
)
