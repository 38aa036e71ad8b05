"""The CPU time and the peak memory of whole processes."""

import json
import resource
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import NamedTemporaryFile

from tests.installation import program

PATIENCE = 300
"""Seconds, for one run of one program."""


class BenchmarkError(Exception):
    """A program failed or gave a wrong answer, so its time means nothing."""


@dataclass(frozen=True)
class Job:
    """A command, and what it reads."""

    command: Sequence[str | Path]
    text: str = ""

    def run(self) -> tuple[float, str]:
        """The user and system time of one run, and what it printed."""
        name = " ".join(map(str, self.command))
        before = children_seconds()
        try:
            done = subprocess.run(
                self.command,
                input=self.text,
                capture_output=True,
                encoding="utf-8",
                timeout=PATIENCE,
                check=False,
            )
        except subprocess.TimeoutExpired as error:
            raise BenchmarkError(f"`{name}` took over {PATIENCE} s on {self.text[:80]}") from error
        if done.returncode != 0:
            raise BenchmarkError(f"`{name}` failed: {(done.stderr or done.stdout)[-500:]}")
        return children_seconds() - before, done.stdout

    def peak_bytes(self) -> tuple[int, str]:
        """The peak resident memory of one run, and what it printed."""
        # A child of Python would be charged with Python's own memory; GNU time is small.
        with NamedTemporaryFile("r") as report:
            timed = ["time", "--format=%M", f"--output={report.name}", *self.command]
            _, output = Job(timed, self.text).run()
            return int(report.read()) * 1024, output


def children_seconds() -> float:
    """The CPU time of all the children that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def petitpas(cell: str, output_format: str = "json") -> Job:
    """The job that runs a cell."""
    return Job([program(), "run", "-", "--format", output_format], cell)


def our_answer(output: str) -> str:
    """What a line of JSON gives: the result, or the variable `s`, or else why there is none."""
    facts = json.loads(output)
    if facts["outcome"] != "value":
        return f"{facts['outcome']}: {facts.get('message')}"
    return str(facts["state"]["s"] if "state" in facts else facts["result"])


def check(who: str, answer: str, expected: int) -> None:
    """Stops the benchmark unless an answer is right."""
    if answer != str(expected):
        raise BenchmarkError(f"{who} gave {answer[:300]!r} instead of {expected}")
