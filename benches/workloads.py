"""The four workloads, under petitpas and under the other ways to run rules."""

import json
import re
import shutil
import subprocess
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from benches.measure import Job, check, our_answer, petitpas
from benches.table import Row, duration, size, times
from scripts.debian import has_program, provide
from tests.installation import program

PEERS = Path(__file__).parent / "peers"
SUM_LOOP = "while 0 < n do (s := s + n; n := n - 1)"
FIBONACCI = "let rec f x = if x < 2 then x else f (x - 1) + f (x - 2) in f"

MOST_BYTES = 50_000_000
MOST_FOR_A_COPY = 1.1
FLAT = 1.1
"""How much memory may grow, for ten times the turns, and still be called flat."""

Entrant = tuple[Job, Callable[[str], str]]
"""A job, and how to find the answer in what it prints."""


@dataclass(frozen=True)
class Workload:
    """A program, a semantics and a size."""

    name: str
    n: int

    def __str__(self) -> str:
        return f"`{self.name}` {self.n:,}"

    @property
    def is_loop(self) -> bool:
        return self.name.startswith("imp")

    @property
    def answer(self) -> int:
        if self.is_loop:
            return self.n * (self.n + 1) // 2
        current, following = 0, 1
        for _ in range(self.n):
            current, following = following, current + following
        return current

    def ours(self) -> Job:
        """The cell; like the peers, it records nothing."""
        language, steps = self.name.split("-")
        header = f"%%{language} {steps}-step --brief --steps 1000000000"
        if self.is_loop:
            return petitpas(f"{header} n={self.n} s=0\n{SUM_LOOP}")
        return petitpas(f"{header}\n{FIBONACCI} {self.n}")

    def peer(self, *command: str | Path, last: Collection[str] = ()) -> Entrant:
        """A program that takes the name and the size, and prints the answer alone."""
        return Job([*command, self.name, str(self.n), *last]), str.strip

    def maude(self) -> Entrant:
        """Maude, which reads its query."""
        command: list[str | Path] = ["maude", "-no-banner", "-no-advise", PEERS / "semantics.maude"]
        return Job(command, f"red {self.name}({self.n}) .\n"), maude_answer

    def race(self, runs: int, **peers: Entrant) -> dict[str, float]:
        """Each one's best time. They take turns, so that a busy spell slows them all."""
        entrants = {"petitpas": (self.ours(), our_answer), **peers}
        best = dict.fromkeys(entrants, float("inf"))
        for _ in range(runs):
            for name, (job, answer_in) in entrants.items():
                seconds, output = job.run()
                check(f"{name}, on {self},", answer_in(output), self.answer)
                best[name] = min(best[name], seconds)
        return best

    def peak_bytes(self) -> int:
        """The most memory that petitpas holds."""
        peak, output = self.ours().peak_bytes()
        check(f"petitpas, on {self},", our_answer(output), self.answer)
        return peak


NAMES = ("imp-big", "imp-small", "fun-big", "fun-small")
FULL_SIZE = list(map(Workload, NAMES, (1_000_000, 1_000_000, 27, 25)))
REDEX_SIZE = list(map(Workload, NAMES, (1_000, 10_000, 18, 13)))


def maude_answer(output: str) -> str:
    """The integer in Maude's result, or all its output if there is none."""
    found = re.search(r"result Num: n\((\d+)\)", output)
    return found[1] if found else output


def install_peers(groups: Collection[str]) -> None:
    """Installs what these groups of rows need."""
    needs = {
        "workloads": {"maude": "maude", "swi-prolog-nox": "swipl"},
        "redex": {"racket": "racket"},
        "memory": {"time": "time"},
    }
    wanted = [need for group in groups for need in needs.get(group, {}).items()]
    provide({package: has_program(name) for package, name in wanted})


def against_maude_and_prolog(runs: int) -> Iterator[Row]:
    """CPU time against the faster of the two, and against plain Rust."""
    for work in FULL_SIZE:
        best = work.race(
            runs,
            maude=work.maude(),
            prolog=work.peer("swipl", "-O", PEERS / "semantics.pl"),
            floor=work.peer(program().parent / "examples/floor"),
        )
        ours = duration(best["petitpas"])
        peers = f"Maude {duration(best['maude'])}, SWI-Prolog {duration(best['prolog'])}"
        gain = min(best["maude"], best["prolog"]) / best["petitpas"]
        yield Row(f"{work}, CPU time", ours, peers, f"{times(gain)} as fast", "≥ 2×", gain >= 2)
        cost = f"{times(best['petitpas'] / best['floor'])} as long"
        yield Row(f"{work}, the floor", ours, f"plain Rust {duration(best['floor'])}", cost)


def as_a_teachers_rules(runs: int) -> Iterator[Row]:
    """CPU time under a sheet's source, loaded by `%%rules`, against the built-in rules."""
    for work in FULL_SIZE:
        language, steps = work.name.split("-")
        system = f"{language} {steps}-step"
        source = json.loads(petitpas(f"%rules {system} --source").run()[1])["source"]
        cell = work.ours().text.replace("--brief", "--brief --with copy")
        copy = petitpas(f"%%rules copy --extends {system}\n{source}\n{cell}")
        best = work.race(3 * runs, copy=(copy, lambda output: our_answer(output.splitlines()[-1])))
        ratio = best["copy"] / best["petitpas"]
        yield Row(
            f"{work}, through `%%rules`",
            duration(best["copy"]),
            f"built in, {duration(best['petitpas'])}",
            f"{ratio:.2f}× as long",
            "≤ 1.1×",
            ratio <= MOST_FOR_A_COPY,
        )


def against_redex(runs: int) -> Iterator[Row]:
    """CPU time against Redex, compiled beforehand, without its cache and with it."""
    with TemporaryDirectory() as folder:
        model = shutil.copy(PEERS / "semantics.rkt", folder)
        subprocess.run(["raco", "make", model], check=True)
        for work in REDEX_SIZE:
            off, on = work.peer("racket", model), work.peer("racket", model, last=["cache"])
            best = work.race(runs, off=off, on=on)
            for cache in ("off", "on"):
                gain = best[cache] / best["petitpas"]
                yield Row(
                    f"{work}, CPU time",
                    duration(best["petitpas"]),
                    f"Redex, cache {cache}, {duration(best[cache])}",
                    f"{times(gain)} as fast",
                    "≥ 100×" if cache == "off" else "",
                    gain >= 100 if cache == "off" else None,
                )


def peak_memory(runs: int) -> Iterator[Row]:
    """Peak resident memory; for a loop, also with a tenth of the turns."""
    for work in FULL_SIZE:
        peak = min(work.peak_bytes() for _ in range(runs))
        yield Row(f"{work}, peak memory", size(peak), "", "", "≤ 50 MB", peak <= MOST_BYTES)
        if work.is_loop:
            shorter = Workload(work.name, work.n // 10)
            base = min(shorter.peak_bytes() for _ in range(runs))
            against = f"{size(base)} for {shorter.n:,} turns"
            growth = peak / base
            what = f"{work}, growth of memory"
            yield Row(what, size(peak), against, times(growth), f"flat: ≤ {FLAT}×", growth <= FLAT)
