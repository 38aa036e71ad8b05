"""Clean Python environments, and a user who has nothing else: no Rust, no Z3, no PATH."""

import json
import os
import subprocess
import sys
import venv
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import nbformat

PROGRAM = "%%imp big-step x=5\ny := 1; while x > 0 do (y := y * x; x := x - 1)"
TRIPLE = """%%imp hoare
{ n >= 0 }
x := n; z := 1;
while x > 0 invariant x >= 0 and z * x! = n! do (z := z * x; x := x - 1)
{ z = n! }"""


def run(
    *command: str | Path, cwd: Path | None = None, variables: Mapping[str, str] | None = None
) -> str:
    """What a command prints. It must succeed."""
    done = subprocess.run(
        command, cwd=cwd, env=variables, capture_output=True, encoding="utf-8", check=False
    )
    assert done.returncode == 0, f"{command}\n{done.stdout[-2000:]}\n{done.stderr[-4000:]}"
    return done.stdout


def pip(environment: Path, *arguments: str | Path, **variables: str) -> None:
    """Runs pip on an environment."""
    command = [sys.executable, "-m", "pip", "--python", environment, *arguments]
    run(*command, cwd=environment, variables=os.environ | variables)


def new_environment(folder: Path, *packages: str | Path, **variables: str) -> Path:
    """A virtual environment that holds only these packages and what they require."""
    venv.create(folder, symlinks=True)
    pip(folder, "install", "--no-compile", *packages, **variables)
    return folder


@dataclass
class User:
    """Runs programs by their full paths, from an empty home, with no environment activated."""

    home: Path
    variables: dict[str, str] = field(default_factory=dict)

    def run(self, *command: str | Path, **variables: str) -> str:
        bare = {"HOME": str(self.home), "PATH": str(self.home / "nothing")}
        return run(*command, cwd=self.home, variables=bare | self.variables | variables)

    def kernels(self, environment: Path) -> dict[str, Path]:
        """The kernels that the Jupyter of an environment lists, with their folders."""
        listing = self.run(environment / "bin/jupyter", "kernelspec", "list", "--json")
        specs = json.loads(listing)["kernelspecs"]
        return {name: Path(spec["resource_dir"]) for name, spec in specs.items()}

    def lesson(self, environment: Path) -> tuple[str, str]:
        """Under the Jupyter of an environment, the factorial of 5 and the triple's outcome."""
        file = self.home / "lesson.ipynb"
        cells = [nbformat.v4.new_code_cell(source) for source in (PROGRAM, TRIPLE)]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), file)
        self.run(
            environment / "bin/jupyter", "execute", "--inplace", "--kernel_name=petitpas", file
        )
        cells = nbformat.read(file, as_version=4).cells
        program, triple = (cell.outputs[-1].metadata.petitpas for cell in cells)
        return program.state.y, triple.outcome
