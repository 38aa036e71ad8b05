"""Each test that takes one of these fixtures runs over TCP and over ipc."""

from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
import zmq

from tests.jupyter.client import Client
from tests.jupyter.kernel import Kernel


@pytest.fixture(params=["tcp", "ipc"])
def transport(request: pytest.FixtureRequest) -> str:
    return request.param


@pytest.fixture
def folder() -> Iterator[Path]:
    """Unlike `tmp_path`, short enough for a socket file's name."""
    with TemporaryDirectory() as name:
        yield Path(name)


@pytest.fixture
def kernel(folder: Path, transport: str) -> Iterator[Kernel]:
    """A kernel that is not started yet."""
    kernel = Kernel(folder, transport)
    yield kernel
    kernel.kill()
    assert "panicked" not in kernel.log


@pytest.fixture
def new_client(kernel: Kernel) -> Iterator[Callable[[], Client]]:
    """Makes clients that are not connected yet."""
    context = zmq.Context()
    clients: list[Client] = []

    def make() -> Client:
        clients.append(Client(kernel, context))
        return clients[-1]

    yield make
    context.destroy(linger=0)


@pytest.fixture
def client(kernel: Kernel, new_client: Callable[[], Client]) -> Client:
    """The first client of a running kernel."""
    kernel.start()
    return new_client().connect().ready()
