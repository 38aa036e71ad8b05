"""Z3 as the kernel's child: missing, slow, killed or unintelligible, and never left behind."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
import pytest

from tests.installation import program
from tests.jupyter.client import Client, name
from tests.jupyter.kernel import PATIENCE, Kernel, eventually

NEEDS_SOLVER = "%%imp hoare --limit solver=1\n{ x > y and y > z } skip { x > z }"
PLAIN = "%%imp hoare\n{ x >= 1 } y := x + 2 { y >= 3 }"
FALSE = "%%imp hoare\n{ x > 40 } x := x - 1 { x > 40 }"
HARD = "%%imp hoare --limit solver=600\n{ x > 0 and y > 0 and z > 0 } skip { x^3 + y^3 <> z^3 }"


def answer(cell: str, solver: Path) -> dict[str, Any]:
    command = [program(), "run", "-", "--format", "json"]
    environment = {"PETITPAS_Z3": str(solver), "PATH": "/usr/bin:/bin"}
    done = subprocess.run(
        command, input=cell, env=environment, capture_output=True, text=True, timeout=PATIENCE
    )
    return json.loads(done.stdout)


def replying(reply: str) -> str:
    return (
        f'while read line; do case $line in *echo*) echo "{reply}"; echo end-of-reply;; esac; done'
    )


def busy_children(kernel: Kernel) -> list[psutil.Process]:
    """The solver, once it is at work, and its guard."""

    def is_at_work(child: psutil.Process) -> bool:
        with suppress(psutil.NoSuchProcess):
            return child.name() == "z3" and child.cpu_times().user > 0.1
        return False

    eventually(lambda: any(map(is_at_work, kernel.usage.children())))
    return kernel.usage.children()


def is_gone(process: psutil.Process) -> bool:
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def test_without_a_solver_what_is_plain_still_works(tmp_path: Path) -> None:
    missing = tmp_path / "z3"
    assert answer(PLAIN, missing)["outcome"] == "holds"
    assert answer(FALSE, missing)["state"] == {"x": "41"}
    undecided = answer(NEEDS_SOLVER, missing)
    assert undecided["outcome"] == "unknown"
    assert "pip install z3-solver" in undecided["message"]


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("exec sleep 600", "time limit"),
        ("kill -9 $$", "killed"),
        ("exec yes unsat", "could not be understood"),
        (replying("unsatisfactory"), "could not be understood"),
        (replying("(error) unsat"), "could not be understood"),
        (replying("sat"), "could not be understood"),
    ],
)
def test_a_broken_solver_proves_nothing(tmp_path: Path, script: str, reason: str) -> None:
    solver = tmp_path / "z3"
    solver.write_text(f"#!/bin/sh\n{script}\n")
    solver.chmod(0o755)
    found = answer(NEEDS_SOLVER, solver)
    assert found["outcome"] == "unknown"
    assert reason in found["message"]


def test_progress_says_that_the_solver_is_at_work(client: Client) -> None:
    running = client.begin(HARD)
    client.wait_for(running, "display_data")
    client.interrupt()
    shown = [each for each in client.finish(running).published if name(each) == "display_data"]
    assert "solver" in shown[0]["content"]["data"]["text/plain"]


def test_an_interrupt_stops_the_solver(client: Client) -> None:
    running = client.begin(HARD)
    busy_children(client.kernel)
    client.interrupt()
    assert client.finish(running).content["status"] == "error"
    assert client.kernel.usage.children() == []
    assert client.execute(NEEDS_SOLVER.replace("=1", "=20")).verdict["outcome"] == "holds"
    assert client.kernel.usage.children() == []


@pytest.mark.parametrize(
    "end",
    [
        lambda client: client.kernel.process.kill(),
        lambda client: client.request("shutdown_request", channel="control"),
    ],
    ids=["killed", "shut down"],
)
def test_no_child_outlives_its_kernel(client: Client, end: Callable[[Client], object]) -> None:
    client.begin(HARD)
    children = busy_children(client.kernel)
    end(client)
    eventually(lambda: all(map(is_gone, children)))


def test_a_starved_solver_gives_the_same_verdict(tmp_path: Path) -> None:
    """It waits longer than its limit before it starts, as on a loaded machine."""
    real = shutil.which("z3", path=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    solver = tmp_path / "z3"
    solver.write_text(f'#!/bin/sh\nsleep 2\nexec "{real}" "$@"\n')
    solver.chmod(0o755)
    assert answer(NEEDS_SOLVER, solver)["outcome"] == "holds"


def test_the_solver_is_found_where_pip_puts_it_on_windows(tmp_path: Path) -> None:
    for folder in ("Scripts", "bin"):
        (tmp_path / folder).mkdir()
    copy = shutil.copy(program(), tmp_path / "Scripts")
    solver = tmp_path / "bin" / "z3"
    solver.write_text(f"#!/bin/sh\n{replying('unsatisfactory')}\n")
    solver.chmod(0o755)
    done = subprocess.run(
        [copy, "run", "-"],
        input=NEEDS_SOLVER,
        env={},
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    assert "could not be understood" in done.stdout
