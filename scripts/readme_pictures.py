"""Makes the README's pictures, from cells run in real JupyterLab."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat

from scripts.notebooks import KERNELSPEC
from tests.browser.lab import running_lab
from tests.installation import installed_kernel

IMAGES = Path(__file__).parent.parent / "docs" / "images"
CELLS = {
    "trace": "%%lea small-step\nlet x = 7 + 2 in (let x = 5 in x + x) + x",
    "derivation": "%%imp x=3\ny := 1; while not (x = 1) do (y := y * x; x := x - 1)",
}


def main() -> None:
    """Writes one PNG for each cell."""
    cells = [nbformat.v4.new_code_cell(code) for code in CELLS.values()]
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNELSPEC})
    IMAGES.mkdir(exist_ok=True)
    with installed_kernel(), running_lab() as lab, TemporaryDirectory() as folder:
        tab = lab.open(notebook, width=1000)
        tab.run_all()
        for name, picture in zip(CELLS, tab.screenshot_outputs(Path(folder)), strict=True):
            print(shutil.copy(picture, IMAGES / f"{name}.png"))


if __name__ == "__main__":
    main()
