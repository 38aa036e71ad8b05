"""Ten thousand mixed cells lose no reply, and memory stays flat."""

import random
from collections.abc import Callable

import pytest

from tests.jupyter import cells
from tests.jupyter.client import Client

CELLS = 10_000
CELLS_PER_VISIT = 500
ALLOWED_GROWTH = 8 << 20
"""Bytes, after the first fifth of the run: a leak of 1 kB a cell would reach it."""

WEIGHTS = {
    cells.SIX: 25,
    "%%lea small-step\nlet x{n} = {n} in x{n} + x{n}": 20,
    "%%imp big-step x={n}\ny := x + 1; z := y * 2": 15,
    "%%fun environment\n(fun x -> x + {n}) 1": 15,
    cells.DEFINITION: 5,
    cells.USE_OF_DEFINITION: 5,
    cells.ERRONEOUS: 14,
    cells.ENDLESS: 1,
}


def run(client: Client, code: str, count: int) -> None:
    """Runs one cell and checks all that it sends."""
    # A stop on error makes the kernel pause, so only a few cells ask for it.
    request = client.begin(code, stop_on_error=count % 50 == 0)
    if code == cells.ENDLESS:
        client.interrupt()
    cell = client.finish(request)
    assert cell.content["execution_count"] == count
    if code == cells.ENDLESS:
        assert (cell.content["status"], cell.sequence[-2:]) == ("error", ["error", "idle"])
    elif code == cells.ERRONEOUS:
        assert (cell.content["status"], cell.sequence) == ("error", cells.DISPLAY_AND_ERROR)
    else:
        assert (cell.content["status"], cell.sequence) == ("ok", cells.ONE_RESULT)


@pytest.mark.parametrize("transport", ["tcp"])
def test_soak(client: Client, new_client: Callable[[], Client]) -> None:
    mix = random.Random(0).choices(list(WEIGHTS), list(WEIGHTS.values()), k=CELLS - 1)
    resident = []
    for count, template in enumerate([cells.DEFINITION, *mix], start=1):
        run(client, template.format(n=count), count)
        if count % CELLS_PER_VISIT == 0:
            client.assert_nothing_else_came()
            resident.append(client.kernel.usage.memory_info().rss)
            client.close()
            client = new_client().connect().ready()
    assert client.execute(cells.USE_OF_DEFINITION).verdict["result"] == "42"
    print("resident kB:", [size >> 10 for size in resident])
    assert resident[-1] - resident[len(resident) // 5 - 1] < ALLOWED_GROWTH
