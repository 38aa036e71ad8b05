"""Start-up, memory and round trip of the kernel, against ipykernel, through one client."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import psutil
import zmq
from jupyter_client.connect import write_connection_file
from jupyter_client.session import Session

from benches.measure import BenchmarkError, check
from benches.table import Row, duration, size, times
from tests.installation import program

FACTORIAL = "%%imp big-step x=3\ny := 1; while not (x = 1) do (y := y * x; x := x - 1)"
FORMATS = {"text/html", "text/latex", "text/plain"}
ROUND_TRIPS = 50
PATIENCE_MILLISECONDS = 30_000

Content = dict[str, Any]


@dataclass(frozen=True)
class Figures:
    """What one life of a kernel measured, and its cell's result."""

    start_seconds: float
    resident_bytes: int
    trip_seconds: float
    result: Content


class Client:
    """The two sockets that running a cell needs."""

    def __init__(self, context: zmq.Context[zmq.Socket[bytes]], file: Path) -> None:
        key = os.urandom(16).hex().encode()
        _, ports = write_connection_file(str(file), ip="127.0.0.1", key=key)
        self.session = Session(key=key)
        self.shell, self.iopub = context.socket(zmq.DEALER), context.socket(zmq.SUB)
        self.iopub.subscribe(b"")
        for socket, port in ((self.shell, ports["shell_port"]), (self.iopub, ports["iopub_port"])):
            # By default a client retries every 100 ms, which would be all that start-up measured.
            socket.reconnect_ivl = 1
            socket.rcvtimeo = PATIENCE_MILLISECONDS
            socket.linger = 0
            socket.connect(f"tcp://127.0.0.1:{port}")

    def receive(self, socket: zmq.Socket[bytes]) -> Content:
        """The next message on a socket."""
        _, message = self.session.recv(socket, mode=0)
        if message is None:
            raise BenchmarkError("a kernel did not answer")
        return message

    def ask_info(self) -> None:
        """Waits for a `kernel_info_reply`."""
        self.session.send(self.shell, "kernel_info_request", {})
        self.receive(self.shell)

    def execute(self, code: str) -> tuple[float, Content]:
        """The time until a cell has its reply and the kernel is idle, and the cell's result."""
        start = time.perf_counter()
        request = self.session.msg("execute_request", {"code": code, "silent": False})
        self.session.send(self.shell, request)
        result: Content = {}
        while True:
            message = self.receive(self.iopub)
            if message["parent_header"].get("msg_id") != request["msg_id"]:
                continue
            if message["msg_type"] == "execute_result":
                result = message["content"]
            if message["content"].get("execution_state") == "idle":
                break
        if self.receive(self.shell)["content"]["status"] != "ok" or not result:
            raise BenchmarkError(f"a kernel gave no result for {code!r}")
        return time.perf_counter() - start, result


def measured(command: list[str], code: str) -> Figures:
    """Starts a kernel, runs a cell many times, and stops the kernel."""
    with TemporaryDirectory() as folder, zmq.Context() as context:
        file = Path(folder, "connection.json")
        client = Client(context, file)
        environment = {**os.environ, "IPYTHONDIR": folder}
        start = time.perf_counter()
        kernel = subprocess.Popen(
            [*command, "-f", str(file)],
            env=environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        try:
            client.ask_info()
            start_seconds = time.perf_counter() - start
            # What is published before the subscription arrives is lost.
            while not client.iopub.poll(100):
                client.ask_info()
            _, result = client.execute(code)
            resident = psutil.Process(kernel.pid).memory_info().rss
            trip = median(client.execute(code)[0] for _ in range(ROUND_TRIPS))
            return Figures(start_seconds, resident, trip, result)
        finally:
            kernel.kill()
            kernel.wait()
            client.shell.close()
            client.iopub.close()


def against_ipykernel(runs: int) -> Iterator[Row]:
    """The factorial of 3 under petitpas against `1 + 1` under ipykernel."""
    ours, theirs = [], []
    for _ in range(runs):
        ours.append(measured([str(program()), "kernel"], FACTORIAL))
        theirs.append(measured([sys.executable, "-m", "ipykernel_launcher"], "1 + 1"))
        check("the kernel", ours[-1].result["metadata"]["petitpas"]["state"]["y"], 6)
        check("ipykernel", theirs[-1].result["data"]["text/plain"], 2)
        if missing := FORMATS - ours[-1].result["data"].keys():
            raise BenchmarkError(f"the factorial came without {', '.join(sorted(missing))}")
    for what, field, show, least in (
        ("Spawn to `kernel_info_reply`", "start_seconds", duration, 20),
        ("Resident memory after a cell", "resident_bytes", size, 3),
        (f"Round trip of a cell, median of {ROUND_TRIPS}", "trip_seconds", duration, 1),
    ):
        own, other = (min(getattr(life, field) for life in lives) for lives in (ours, theirs))
        ratio = f"{times(other / own)} less"
        against = f"ipykernel {show(other)}"
        yield Row(what, show(own), against, ratio, f"≥ {least}×", other / own >= least)
