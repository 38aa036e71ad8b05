"""Real JupyterHub on the loopback address, under the configuration that `make hub` uses."""

import os
import secrets
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
import pytest

from tests.installation import ROOT

START_SECONDS = 120
EXIT_SECONDS = 30


@dataclass
class Hub:
    url: str
    password: str
    process: psutil.Process


def free_ports(count: int) -> list[int]:
    with ExitStack() as held:
        sockets = [held.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [each.getsockname()[1] for each in sockets]


@pytest.fixture(scope="module")
def hub(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Hub]:
    folder: Path = tmp_path_factory.mktemp("hub")
    public, private, proxy = free_ports(3)
    password = secrets.token_hex()
    command = [
        *(sys.executable, "-m", "jupyterhub", f"--config={ROOT / 'class/trial_config.py'}"),
        f"--JupyterHub.port={public}",
        f"--JupyterHub.hub_port={private}",
        f"--ConfigurableHTTPProxy.api_url=http://127.0.0.1:{proxy}",
        # Through these the users' servers find the kernel under test, and not an installed one.
        *("--Spawner.env_keep=PATH", "--Spawner.env_keep=JUPYTER_PATH"),
        f"--Spawner.http_timeout={START_SECONDS}",
    ]
    log = folder / "log"
    with log.open("w") as output:
        environment = os.environ | {"PETITPAS_HUB_PASSWORD": password}
        process = psutil.Popen(command, cwd=folder, env=environment, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + START_SECONDS
        while "JupyterHub is now running" not in log.read_text():
            assert process.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield Hub(f"http://127.0.0.1:{public}/", password, process)
    finally:
        family = [process, *process.children(recursive=True)] if process.poll() is None else []
        with suppress(psutil.NoSuchProcess, psutil.TimeoutExpired, subprocess.TimeoutExpired):
            process.terminate()
            process.wait(EXIT_SECONDS)
        for member in family:
            with suppress(psutil.NoSuchProcess):
                member.kill()
        print(log.read_text())
