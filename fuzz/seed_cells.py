"""Writes the text of each acceptance case into the corpus of the `cell` target."""

from pathlib import Path

import tomllib

FUZZ = Path(__file__).resolve().parent
CORPUS = FUZZ / "corpus" / "cell"

CORPUS.mkdir(parents=True, exist_ok=True)
for file in (FUZZ.parent / "tests" / "cases").glob("*.toml"):
    for index, case in enumerate(tomllib.loads(file.read_text("utf-8"))["case"]):
        if "text" in case:
            (CORPUS / f"{file.stem}-{index}").write_bytes(case["text"].encode())
