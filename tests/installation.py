"""The program under test, registered where only this process and its children look."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

ROOT = Path(__file__).resolve().parent.parent
NOTEBOOKS = ROOT / "notebooks"


def program() -> Path:
    """The binary that PETITPAS_BIN names, or else the release build."""
    path = Path(os.environ.get("PETITPAS_BIN") or ROOT / "target/release/petitpas").resolve()
    if not path.is_file():
        raise FileNotFoundError(f"{path} is missing: run `make build`, or set PETITPAS_BIN")
    return path


@contextmanager
def installed_kernel() -> Iterator[None]:
    """Gives Jupyter a temporary home, with the kernel installed and none of the user's settings."""
    with TemporaryDirectory() as home:
        data = f"{home}/share/jupyter"
        folders = {
            "JUPYTER_PATH": data,
            "JUPYTER_DATA_DIR": data,
            "JUPYTER_RUNTIME_DIR": f"{home}/runtime",
            "JUPYTER_CONFIG_DIR": f"{home}/config",
        }
        subprocess.run(
            [program(), "install", "--prefix", home], check=True, stdout=subprocess.DEVNULL
        )
        with patch.dict(os.environ, folders):
            yield
