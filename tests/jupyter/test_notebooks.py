"""The notebooks are saved with the outputs that the kernel gives today."""

from pathlib import Path

import nbformat
import pytest

from scripts.notebooks import executed
from tests.installation import NOTEBOOKS


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.name)
def test_saved_outputs_are_current(path: Path) -> None:
    saved = nbformat.read(path, as_version=4)
    for old, new in zip(saved.cells, executed(path).cells, strict=True):
        # Compared apart from the assertion: pytest's diff of two long outputs takes minutes.
        is_current = all(old.get(key) == new.get(key) for key in ("outputs", "execution_count"))
        assert is_current, f"run `make notebooks`: this cell's output is stale:\n{old.source}"
