"""Runs notebooks and saves their outputs; a second run changes no byte."""

import argparse
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from tests.installation import installed_kernel

KERNELSPEC = {"name": "petitpas", "display_name": "petitpas", "language": "petitpas"}
# Without it, jupytext reads the code cells of a Markdown file back as prose.
JUPYTEXT = {"custom_language_magics": "petitpas"}
CELL_SECONDS = 120


def executed(path: Path, *, allow_errors: bool = False) -> nbformat.NotebookNode:
    """The notebook with fresh outputs. A cell meant to fail is tagged `raises-exception`."""
    notebook: nbformat.NotebookNode = nbformat.read(path, as_version=4)
    notebook.metadata.kernelspec = nbformat.from_dict(KERNELSPEC)
    notebook.metadata.jupytext = nbformat.from_dict(JUPYTEXT)
    for cell in notebook.cells:
        cell.metadata.pop("execution", None)
    client = NotebookClient(
        notebook, record_timing=False, allow_errors=allow_errors, timeout=CELL_SECONDS
    )
    return client.execute(cwd=str(path.parent))


def main() -> None:
    """Refreshes the notebooks on the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="+", type=Path)
    paths = parser.parse_args().notebooks
    with installed_kernel():
        for path in paths:
            nbformat.write(executed(path), path)
            print(path)


if __name__ == "__main__":
    main()
