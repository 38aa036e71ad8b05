"""A class of kernels under one real Jupyter server, while five others spin in endless loops."""

import asyncio
import os
import resource
import secrets
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from unittest.mock import patch

import psutil
from aiohttp import ClientSession, TCPConnector

from benches.measure import BenchmarkError
from benches.table import Row, duration, size
from scripts.notebooks import executed
from tests.browser.lab import running_server
from tests.installation import NOTEBOOKS, installed_kernel
from tests.web_kernel import WebKernel

CLASS_SIZE = 200
GROUP_SIZE = 50
"""A number of ipykernels that fits in 4 GB."""
SPINNERS = 5
PATIENCE = 120
"""Seconds, after which a reply counts as lost."""

SERVER_OPTIONS = (
    "--KernelManager.transport=ipc",
    # One ZeroMQ context holds 1,023 sockets, and the server opens five or more to a kernel.
    "--MappingKernelManager.shared_context=False",
)


@dataclass(frozen=True)
class Lesson:
    """A kernel's name, cells with the text of their results, and a cell that never ends."""

    kernel: str
    cells: Sequence[tuple[str, str | None]]
    endless: str


@dataclass(frozen=True)
class Figures:
    """Seconds for each cell, when all run at once and when one runs at a time; then bytes."""

    at_once: list[float]
    whole_seconds: float
    in_turn: list[float]
    resident: int
    proportional: int
    server_alone: int
    server_loaded: int


def tour() -> Lesson:
    """The tour's cells, with the results that a kernel gives when it is alone."""
    with installed_kernel():
        notebook = executed(NOTEBOOKS / "00-tour.ipynb")
    cells = []
    for cell in notebook.cells:
        if cell.cell_type == "code":
            results = (out for out in cell.outputs if out.output_type == "execute_result")
            cells.append((cell.source, next((out.data["text/plain"] for out in results), None)))
    endless = f"%%imp small-step --brief --steps {10**15}\nwhile true do x := x + 1"
    return Lesson("petitpas", cells, endless)


def sums(count: int) -> Lesson:
    """The least that ipykernel can be asked to do."""
    return Lesson("python3", [(f"{n} + 1", str(n + 1)) for n in range(count)], "while True: pass")


async def follow(kernel: WebKernel, cells: Sequence[tuple[str, str | None]]) -> list[float]:
    """The time of each cell. A lost reply or a wrong result stops the benchmark."""
    seconds = []
    for code, expected in cells:
        try:
            answer = await asyncio.wait_for(kernel.execute(code), PATIENCE)
        except asyncio.TimeoutError as error:
            raise BenchmarkError(f"{kernel.name} lost the reply to {code!r}") from error
        if answer.result.get("data", {}).get("text/plain") != expected:
            raise BenchmarkError(f"{kernel.name} gave a wrong result for {code!r}")
        seconds.append(answer.seconds)
    return seconds


def processes_of(kernels: list[WebKernel], server: psutil.Process) -> list[psutil.Process]:
    """Each kernel's process, known by the name of its connection file."""
    by_file = {Path(child.cmdline()[-1]).stem: child for child in server.children()}
    return [by_file[f"kernel-{kernel.url.rpartition('/')[2]}"] for kernel in kernels]


async def taught(url: str, token: str, lesson: Lesson, count: int) -> Figures:
    """Starts the kernels, and has all run the lesson at once, then its first cell in turn."""
    [server] = psutil.Process().children()
    server_alone = server.memory_info().rss
    headers = {"Authorization": f"token {token}"}
    async with ClientSession(headers=headers, connector=TCPConnector(limit=0)) as web:
        students = [await WebKernel.start(web, url, lesson.kernel) for _ in range(count)]
        spinners = [await WebKernel.start(web, url, lesson.kernel) for _ in range(SPINNERS)]
        loops = [asyncio.create_task(spinner.execute(lesson.endless)) for spinner in spinners]
        await asyncio.sleep(2)

        start = time.perf_counter()
        at_once = await asyncio.gather(*(follow(student, lesson.cells) for student in students))
        whole_seconds = time.perf_counter() - start
        in_turn = [(await follow(student, lesson.cells[:1]))[0] for student in students]
        memories = [process.memory_full_info() for process in processes_of(students, server)]

        if any(loop.done() for loop in loops):
            raise BenchmarkError(f"an endless loop ended by itself under {lesson.kernel}")
        await asyncio.gather(*(spinner.interrupt() for spinner in spinners))
        if (await asyncio.wait(loops, timeout=PATIENCE))[1]:
            raise BenchmarkError(f"{lesson.kernel} did not answer an interrupt")
        return Figures(
            at_once=[seconds for student in at_once for seconds in student],
            whole_seconds=whole_seconds,
            in_turn=in_turn,
            resident=sum(memory.rss for memory in memories) // count,
            proportional=sum(getattr(memory, "pss", memory.uss) for memory in memories) // count,
            server_alone=server_alone,
            server_loaded=server.memory_info().rss,
        )


def measured(lesson: Lesson, count: int) -> Figures:
    """One lesson, under a new server."""
    token = secrets.token_hex()
    with (
        TemporaryDirectory() as home,
        installed_kernel(),
        patch.dict(os.environ, IPYTHONDIR=home),
        running_server(Path(home), token, *SERVER_OPTIONS) as url,
    ):
        return asyncio.run(taught(url, token, lesson, count))


def last_percentile(seconds: list[float]) -> float:
    """The time within which 99 in 100 came."""
    return quantiles(seconds, n=100, method="inclusive")[-1]


def under_one_server(_runs: int) -> Iterator[Row]:
    """The whole class, then a group of it beside ipykernel. Each is run once."""
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most_files, 65_536), most_files))
    lesson = tour()
    whole = measured(lesson, CLASS_SIZE)
    right, due = len(whole.at_once), CLASS_SIZE * len(lesson.cells)
    yield Row(f"{CLASS_SIZE} kernels: right replies", str(right), "", "", str(due), right == due)
    ours, theirs = measured(lesson, GROUP_SIZE), measured(sums(len(lesson.cells)), GROUP_SIZE)
    columns = [
        {
            "all run all: the whole lesson": duration(it.whole_seconds),
            "all run all: a cell, median": duration(median(it.at_once)),
            "all run all: a cell, 99th percentile": duration(last_percentile(it.at_once)),
            "in turn: a cell, median": duration(median(it.in_turn)),
            "in turn: a cell, 99th percentile": duration(last_percentile(it.in_turn)),
            "a kernel's resident memory": size(it.resident),
            "the same, with shared pages divided": size(it.proportional),
            "the server's memory, before and after": (
                f"{size(it.server_alone)}, {size(it.server_loaded)}"
            ),
        }
        for it in (whole, ours, theirs)
    ]
    for what, figure in columns[0].items():
        yield Row(f"{CLASS_SIZE} kernels, {what}", figure, "", "")
    for what, figure in columns[1].items():
        yield Row(f"{GROUP_SIZE} kernels, {what}", figure, f"ipykernel {columns[2][what]}", "")
