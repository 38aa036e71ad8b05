"""Each way to install gives a kernel that evaluates a program and proves a triple."""

import os
import subprocess
from pathlib import Path

import pytest

from tests.packages.machine import User, new_environment, pip, run

# The first test also compiles every dependency.
pytestmark = pytest.mark.timeout(1200)

KERNEL = "share/jupyter/kernels/petitpas"
PROVED = ("120", "holds")


def test_the_wheel_needs_no_further_step(with_wheel: Path, user: User) -> None:
    assert user.kernels(with_wheel)["petitpas"] == with_wheel / KERNEL
    assert (with_wheel / KERNEL / "logo-64x64.png").is_file()
    assert user.lesson(with_wheel) == PROVED


def test_the_triple_does_need_the_solver(with_wheel: Path, user: User) -> None:
    user.variables["PETITPAS_Z3"] = str(user.home / "absent")
    assert user.lesson(with_wheel) == ("120", "unknown")


def test_a_user_s_kernel_serves_a_jupyter_that_lives_elsewhere(
    with_wheel: Path, jupyter_alone: Path, user: User
) -> None:
    assert "petitpas" not in user.kernels(jupyter_alone)
    user.run(with_wheel / "bin/petitpas", "install", "--user")
    assert user.lesson(jupyter_alone) == PROVED
    user.run(with_wheel / "bin/petitpas", "uninstall", "--user")
    assert "petitpas" not in user.kernels(jupyter_alone)


def test_so_does_the_wheel_in_the_user_s_own_folder(
    wheel: Path, jupyter_alone: Path, user: User
) -> None:
    # Where `pip install --user` writes; pip refuses that option in a virtual environment.
    pip(jupyter_alone, "install", "--prefix", user.home / ".local", wheel)
    assert user.lesson(jupyter_alone) == PROVED


def test_the_wheel_s_files_are_left_to_pip(wheel: Path, user: User, tmp_path: Path) -> None:
    environment = new_environment(tmp_path, "--no-deps", wheel)
    petitpas, spec = environment / "bin/petitpas", environment / KERNEL / "kernel.json"
    before = spec.read_bytes()
    assert "already" in user.run(petitpas, "install", "--sys-prefix")
    refusal = subprocess.run(
        [petitpas, "uninstall", "--sys-prefix"], capture_output=True, text=True, check=False
    )
    assert refusal.returncode == 1
    assert "pip uninstall petitpas" in refusal.stderr
    assert spec.read_bytes() == before
    pip(environment, "uninstall", "--yes", "petitpas")
    assert not spec.exists()
    assert not petitpas.exists()


def test_pip_installs_from_a_git_url(
    repository: Path, quick_build: dict[str, str], user: User, tmp_path: Path
) -> None:
    environment = new_environment(tmp_path, f"git+{repository.as_uri()}", "nbclient", **quick_build)
    assert user.kernels(environment)["petitpas"] == environment / KERNEL
    assert user.lesson(environment) == PROVED


def test_cargo_installs_a_program_that_registers_itself(
    repository: Path, quick_build: dict[str, str], jupyter_alone: Path, user: User, tmp_path: Path
) -> None:
    cargo = user.home / ".cargo"
    command = ["cargo", "install", "--locked", "--debug", "--path", ".", "--root", str(cargo)]
    run(*command, cwd=repository, variables=os.environ | quick_build)
    solver = new_environment(tmp_path, "z3-solver")
    user.run(cargo / "bin/petitpas", "install", PATH=str(solver / "bin"))
    assert user.lesson(jupyter_alone) == PROVED
