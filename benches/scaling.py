"""Ten times the work, recorded and rendered, should take about ten times as long."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from benches.measure import petitpas
from benches.table import Row, duration, times
from benches.workloads import SUM_LOOP

MOST_GROWTH = 15
IMP_VIEWS = ("big-step", "small-step")
FUN_VIEWS = ("big-step", "environment")


@dataclass(frozen=True)
class Family:
    """Programs of every size, with the `--expect` that checks each one's answer."""

    name: str
    language: str
    views: tuple[str, ...]
    smaller: int
    body: Callable[[int], str]
    answer: Callable[[int], str]

    def seconds(self, view: str, n: int) -> float:
        """The CPU time of one run, up to its finished page."""
        header = f"%%{self.language} {view} --steps 1000000000 --expect {self.answer(n)}"
        return petitpas(f"{header}\n{self.body(n)}", "html").run()[0]


def sum_loop(n: int) -> str:
    """The sum of the integers up to n."""
    return f"n := {n}; s := 0; {SUM_LOOP}"


def one_variable(n: int) -> str:
    """n assignments to x."""
    return "; ".join(["x := 1", *["x := x + 1"] * (n - 1)])


def many_variables(n: int) -> str:
    """n assignments, each to a new variable."""
    return "; ".join(["x1 := 1", *(f"x{i + 1} := x{i} + 1" for i in range(1, n))])


def lets(n: int) -> str:
    """A chain of n `let`s."""
    return "let x = 1 in " + "let x = x + 1 in " * (n - 1) + "x"


def recursion(n: int) -> str:
    """n calls, none of them a tail call."""
    return f"let rec f x = if x < 1 then 0 else 1 + f (x - 1) in f {n}"


# The larger sizes are near the longest sequence that a cell may hold, so start-up hides little.
FAMILIES = [
    Family("sum loop", "imp", IMP_VIEWS, 100_000, sum_loop, lambda n: f"s={n * (n + 1) // 2}"),
    Family("assignments to one variable", "imp", IMP_VIEWS, 2_000, one_variable, "x={}".format),
    Family("assignments to as many", "imp", IMP_VIEWS, 2_000, many_variables, "x{0}={0}".format),
    Family("chain of `let`s", "fun", FUN_VIEWS, 2_000, lets, str),
    Family("non-tail recursion", "fun", FUN_VIEWS, 10_000, recursion, str),
]


def ten_times_the_work(runs: int) -> Iterator[Row]:
    """For each family and view, the time at a size against the time at a tenth of it."""
    for family in FAMILIES:
        sizes = (family.smaller, 10 * family.smaller)
        for view in family.views:
            samples = [[family.seconds(view, n) for n in sizes] for _ in range(runs)]
            short, long = map(min, zip(*samples, strict=True))
            yield Row(
                f"Ten times the work: {family.name}, `{view}`",
                f"{duration(long)} for {sizes[1]:,}",
                f"{duration(short)} for {sizes[0]:,}",
                f"{times(long / short)} as long",
                f"≤ {MOST_GROWTH}×",
                long / short <= MOST_GROWTH,
            )
