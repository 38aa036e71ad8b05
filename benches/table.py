"""The benchmark's result, as a Markdown table."""

from dataclasses import dataclass

HEAD = "| What | petitpas | Against | Ratio | Target | Verdict |\n|---|---|---|---|---|---|"


@dataclass(frozen=True)
class Row:
    """A comparison. One with no target is there for information."""

    what: str
    ours: str
    against: str
    ratio: str
    target: str = ""
    is_met: bool | None = None

    def __str__(self) -> str:
        verdict = {True: "met", False: "MISSED", None: ""}[self.is_met]
        cells = (self.what, self.ours, self.against, self.ratio, self.target, verdict)
        return f"| {' | '.join(cells)} |"


def duration(seconds: float) -> str:
    """A time, in the unit that suits it."""
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{seconds * 1000:.1f} ms"


def size(byte_count: int) -> str:
    """An amount of memory."""
    return f"{byte_count / 1e6:.1f} MB"


def times(ratio: float) -> str:
    """A ratio."""
    return f"{ratio:.0f}×" if ratio >= 100 else f"{ratio:.2f}×"
