"""Fills the corpora from the cases of the suite, and from the kernel that the argument names."""

import json
import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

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
INSERTION = re.compile(r'«(?:(?P<string>".*?")(?: \* (?P<count>\d+))?|(?P<name>.*?))»')
MOST_REPEATS = 3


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


def sessions(suite: str) -> list[str]:
    """The cells of each case in a file of the suite, with long repetitions cut short."""
    texts = dict(re.findall(r"^@text (.*)\n((?:(?!===|@).*\n)*)", suite, re.MULTILINE))

    def insertion(found: re.Match[str]) -> str:
        if found["name"]:
            return str(texts[found["name"]]).rstrip()
        return str(json.loads(found["string"])) * min(int(found["count"] or 1), MOST_REPEATS)

    def cells(case: str) -> str:
        views = re.search(r"^@each (\S+)", case, re.MULTILINE)
        typed = re.sub(r"^[@>].*\n", "", case, flags=re.MULTILINE).strip()
        return INSERTION.sub(insertion, typed.replace("VIEW", views[1]) if views else typed) + "\n"

    return [cells(case) for case in re.split(r"^===.*\n", suite, flags=re.MULTILINE)[1:]]


for file in (FUZZ.parent / "tests" / "suite").glob("*/*.cells"):
    name = f"{file.parent.name}-{file.stem}"
    cases = sessions(file.read_text("utf-8"))
    save("cell", name, cases)
    bodies = dict.fromkeys(re.findall(r"%%rules .*\n([^%]*)", "".join(cases)))
    save("rules", name, (text for body in bodies for text in chosen([body] * 4)))
save("rules", "sheet", chosen(source(f"%rules {sheet} --source") for sheet in SHEETS))
systems = re.findall(
    r'^    "(.*)",$', (FUZZ / "fuzz_targets" / "answer.rs").read_text(), re.MULTILINE
)
save(
    "answer",
    "source",
    chosen(source(f"%%{own} --source\n{PROGRAMS[own.split()[0]]}") for own in systems),
)
