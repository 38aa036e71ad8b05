"""Compares petitpas with Maude, SWI-Prolog, PLT Redex and ipykernel, and prints a table."""

import argparse
import os
import platform
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from benches import classroom, kernels, scaling, workloads
from benches.measure import BenchmarkError
from benches.table import HEAD, Row
from tests.installation import program

GROUPS: dict[str, Callable[[int], Iterator[Row]]] = {
    "workloads": workloads.against_maude_and_prolog,
    "redex": workloads.against_redex,
    "own": workloads.as_a_teachers_rules,
    "memory": workloads.peak_memory,
    "scaling": scaling.ten_times_the_work,
    "kernel": kernels.against_ipykernel,
    "class": classroom.under_one_server,
}


def hardware() -> str:
    """The processor and the number of its cores."""
    facts = Path("/proc/cpuinfo")
    lines = facts.read_text().splitlines() if facts.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return f"{next(names, platform.machine())}, {os.cpu_count()} cores, {platform.system()}"


def main() -> None:
    """Prints rows as they are measured. A wrong answer is a failure; a missed target is not."""
    parser = argparse.ArgumentParser(prog="python -m benches", description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"some of: {' '.join(GROUPS)}; all by default")
    parser.add_argument("--runs", type=int, default=3, help="of each program; the best counts")
    options = parser.parse_args()
    if unknown := [name for name in options.groups if name not in GROUPS]:
        parser.error(f"there are no rows called {unknown[0]}; choose among {', '.join(GROUPS)}")
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    groups = options.groups or list(GROUPS)
    workloads.install_peers(groups)
    print(f"{hardware()}; {program().parent.name} build; best of {options.runs} runs\n\n{HEAD}")
    rows = []
    try:
        for group in groups:
            for row in GROUPS[group](options.runs):
                print(row, flush=True)
                rows.append(row)
    except BenchmarkError as error:
        sys.exit(f"The benchmark stopped: {error}")
    verdicts = [row.is_met for row in rows if row.is_met is not None]
    print(f"\n{sum(verdicts)} of {len(verdicts)} targets met; every answer given was right.")


main()
