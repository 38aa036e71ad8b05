"""A kernel process, started as Jupyter would, on loopback ports or ipc files of its own."""

import json
import os
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.connect import write_connection_file

from tests.installation import program

PATIENCE = 30
"""Seconds. Only a failing test waits this long."""


def eventually(condition: Callable[[], object]) -> None:
    """Waits until the condition holds."""
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.01)


class Kernel:
    """A connection file, and the processes started on it."""

    def __init__(self, folder: Path, transport: str) -> None:
        self.file = folder / "connection.json"
        self.log_file = folder / "log"
        self.processes: list[subprocess.Popen[bytes]] = []
        ip = "127.0.0.1" if transport == "tcp" else str(folder / "ipc")
        write_connection_file(
            str(self.file), ip=ip, transport=transport, key=os.urandom(16).hex().encode()
        )
        self.connection: dict[str, Any] = json.loads(self.file.read_text())

    def configure(self, **fields: str) -> None:
        """Changes the connection file."""
        self.connection.update(fields)
        self.file.write_text(json.dumps(self.connection))

    def url(self, channel: str) -> str:
        """Where a channel's socket listens."""
        transport = self.connection["transport"]
        separator = ":" if transport == "tcp" else "-"
        return (
            f"{transport}://{self.connection['ip']}{separator}{self.connection[channel + '_port']}"
        )

    def start(self, launcher: Sequence[str] = ()) -> subprocess.Popen[bytes]:
        """Starts a process, without waiting for its sockets."""
        environment = {key: value for key, value in os.environ.items() if key != "JPY_PARENT_PID"}
        # A kernel that is killed leaves its private folder behind.
        environment["TMPDIR"] = str(self.file.parent)
        with self.log_file.open("ab") as log:
            command = [*launcher, str(program()), "kernel", "-f", str(self.file)]
            self.processes.append(subprocess.Popen(command, stderr=log, env=environment))
        return self.process

    @property
    def process(self) -> subprocess.Popen[bytes]:
        return self.processes[-1]

    @property
    def usage(self) -> psutil.Process:
        return psutil.Process(self.process.pid)

    @property
    def log(self) -> str:
        return self.log_file.read_text()

    def kill(self) -> None:
        """Ends every process started here."""
        for process in self.processes:
            process.kill()
            process.wait()
