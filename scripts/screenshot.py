"""Runs a notebook, opens it in JupyterLab and saves a picture of each cell's output."""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from scripts.notebooks import executed
from tests.browser.lab import WINDOW_WIDTH, running_lab
from tests.installation import installed_kernel


def main() -> None:
    """Prints the path of each picture. The notebook's file is left as it is."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebook", type=Path)
    parser.add_argument("outdir", type=Path)
    parser.add_argument("--dark", action="store_true", help="use the dark theme")
    parser.add_argument("--untrusted", action="store_true", help="as someone else would see it")
    parser.add_argument("--width", type=int, default=WINDOW_WIDTH, help="the window's, in pixels")
    options = parser.parse_args()
    with installed_kernel(), running_lab() as lab:
        # Run outside JupyterLab, which would stop at an error and trust what it ran.
        notebook = executed(options.notebook, allow_errors=True)
        tab = lab.open(
            notebook, trusted=not options.untrusted, dark=options.dark, width=options.width
        )
        for picture in tab.screenshot_outputs(options.outdir):
            print(picture)


if __name__ == "__main__":
    main()
