"""The project, packaged and installed outside the checkout."""

import os
import shutil
from pathlib import Path

import pytest

from tests.installation import ROOT, program
from tests.packages.machine import User, new_environment, run


@pytest.fixture(scope="session")
def quick_build() -> dict[str, str]:
    """Settings under which the three builds are not optimised, and share their dependencies."""
    # Not the checkout's own target: cargo would take a copy's build for the checkout's.
    return {
        "CARGO_TARGET_DIR": str(program().parent.parent / "packages"),
        "CARGO_PROFILE_DEV_OPT_LEVEL": "0",
        "MATURIN_PEP517_ARGS": "--profile dev",
    }


@pytest.fixture(scope="session")
def repository(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A git repository of the checkout's files as they are now, committed or not."""
    copy = tmp_path_factory.mktemp("repository")
    names = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in names.split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for words in ("init", "add --all", "commit --no-verify --message copy"):
        run(*git, *words.split(), cwd=copy)
    return copy


@pytest.fixture(scope="session")
def wheel(
    repository: Path, quick_build: dict[str, str], tmp_path_factory: pytest.TempPathFactory
) -> Path:
    folder = tmp_path_factory.mktemp("dist")
    command = ["maturin", "build", "--profile", "dev", "--out", str(folder)]
    run(*command, cwd=repository, variables=os.environ | quick_build)
    [built] = folder.iterdir()
    return built


@pytest.fixture(scope="session")
def with_wheel(wheel: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """An environment with Jupyter and the wheel. Its name needs quoting in a shell."""
    return new_environment(tmp_path_factory.mktemp("wheel") / "année 1", wheel, "nbclient")


@pytest.fixture(scope="session")
def jupyter_alone(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """An environment with Jupyter, and neither petitpas nor Z3."""
    return new_environment(tmp_path_factory.mktemp("jupyter"), "nbclient")


@pytest.fixture
def user(tmp_path_factory: pytest.TempPathFactory) -> User:
    return User(tmp_path_factory.mktemp("home"))
