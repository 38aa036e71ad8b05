"""Running cells: outputs, counts, errors and interrupts."""

import signal

import pytest

from tests.jupyter.cells import (
    DEFINITION,
    DISPLAY_AND_ERROR,
    ENDLESS,
    ERRONEOUS,
    NO_OUTPUT,
    ONE_RESULT,
    SIX,
    TWO_PARTS,
    USE_OF_DEFINITION,
)
from tests.jupyter.client import Client


def test_a_cell_gives_its_result_in_three_formats(client: Client) -> None:
    cell = client.execute(SIX)
    assert cell.sequence == ONE_RESULT
    assert cell.only("execute_input") == {"code": SIX, "execution_count": 1}
    result = cell.only("execute_result")
    assert set(result["data"]) == {"text/html", "text/latex", "text/plain"}
    assert (result["execution_count"], result["transient"]) == (1, {})
    assert (cell.verdict["outcome"], cell.verdict["result"]) == ("value", "6")
    assert cell.content == {
        "status": "ok",
        "execution_count": 1,
        "payload": [],
        "user_expressions": {},
    }
    client.assert_nothing_else_came()


def test_parts_before_the_last_are_display_data(client: Client) -> None:
    cell = client.execute(TWO_PARTS)
    assert cell.sequence == ["busy", "execute_input", "display_data", "execute_result", "idle"]
    display = cell.only("display_data")
    assert set(display) == {"data", "metadata"}
    assert display["metadata"]["petitpas"]["result"] == "6"


def test_an_erroneous_cell_gives_its_message_then_an_error(client: Client) -> None:
    cell = client.execute(ERRONEOUS)
    assert cell.sequence == DISPLAY_AND_ERROR
    assert cell.only("display_data")["metadata"]["petitpas"]["outcome"] == "error"
    assert (cell.content["status"], cell.content["execution_count"]) == ("error", 1)
    assert cell.only("error") == {
        key: cell.content[key] for key in ("ename", "evalue", "traceback")
    }
    assert client.execute(SIX).sequence == ONE_RESULT


def test_the_count_rises_only_with_store_history(client: Client) -> None:
    cells = [client.execute(SIX, store_history=stored) for stored in (False, True, False, True)]
    assert [cell.content["execution_count"] for cell in cells] == [0, 1, 1, 2]
    assert [cell.sequence for cell in cells] == [ONE_RESULT] * 4


def test_a_silent_cell_runs_but_shows_and_counts_nothing(client: Client) -> None:
    for code, status in [(DEFINITION, "ok"), (ERRONEOUS, "error")]:
        cell = client.execute(code, silent=True, store_history=True)
        assert cell.sequence == NO_OUTPUT
        assert (cell.content["status"], cell.content["execution_count"]) == (status, 0)
    assert client.execute(USE_OF_DEFINITION).verdict["result"] == "42"


def test_an_error_aborts_the_queued_cells_and_nothing_else(client: Client) -> None:
    # The endless cell holds the queue until the others are in it.
    holder = client.begin(ENDLESS, stop_on_error=False)
    failing, queued = client.submit(ERRONEOUS), client.submit(DEFINITION)
    info, last = client.send("kernel_info_request"), client.submit(SIX)
    client.interrupt()
    client.finish(holder)
    assert client.finish(failing).sequence == DISPLAY_AND_ERROR
    for request, status in [(queued, "aborted"), (info, "ok"), (last, "aborted")]:
        exchange = client.finish(request)
        assert (exchange.content["status"], exchange.sequence) == (status, NO_OUTPUT)
    assert exchange.content["execution_count"] == 2
    assert client.execute(USE_OF_DEFINITION).verdict.get("result") != "42"


def test_run_all_stops_even_if_the_cell_fails_before_the_next_is_sent(client: Client) -> None:
    statuses = set()
    # This process may be held up for longer than the kernel waits, but not ten times running.
    for _ in range(10):
        failing = client.submit(ERRONEOUS)
        client.wait_for(failing, "error")
        late = client.submit(SIX)
        client.finish(failing)
        statuses.add(client.finish(late).content["status"])
    assert "aborted" in statuses


def test_without_stop_on_error_the_queue_goes_on(client: Client) -> None:
    failing, queued = client.submit(ERRONEOUS, stop_on_error=False), client.submit(SIX)
    assert client.finish(failing).sequence == DISPLAY_AND_ERROR
    assert client.finish(queued).sequence == ONE_RESULT


@pytest.mark.parametrize("means", ["message", "SIGINT"])
def test_an_interrupt_ends_the_cell_and_keeps_definitions(client: Client, means: str) -> None:
    assert client.execute(DEFINITION).content["status"] == "ok"
    endless = client.begin(ENDLESS)
    if means == "SIGINT":
        client.kernel.process.send_signal(signal.SIGINT)
    else:
        interrupt = client.interrupt()
        assert (interrupt.content, interrupt.sequence) == ({"status": "ok"}, NO_OUTPUT)
    cell = client.finish(endless)
    assert cell.content["status"] == "error"
    assert cell.sequence[:2] + cell.sequence[-2:] == ["busy", "execute_input", "error", "idle"]
    assert client.execute(USE_OF_DEFINITION).verdict["result"] == "42"
    client.assert_nothing_else_came()


def test_progress_is_updated_then_removed(client: Client) -> None:
    # Sent while idle, so it must not reach the cell below.
    client.interrupt()
    endless = client.submit(f"{SIX}\n{ENDLESS}")
    client.wait_for(endless, "update_display_data")
    client.interrupt()
    cell = client.finish(endless)
    cleared = cell.sequence.index("clear_output")
    assert cell.sequence[:4] == ["busy", "execute_input", "display_data", "display_data"]
    assert set(cell.sequence[4:cleared]) == {"update_display_data"}
    contents = [message["content"] for message in cell.published]
    assert len({content["transient"]["display_id"] for content in contents[3:cleared]}) == 1
    assert contents[cleared + 1] == contents[2]
    assert cell.sequence[-2:] == ["error", "idle"]


def test_heartbeat_and_control_answer_while_a_cell_runs(client: Client) -> None:
    endless = client.begin(ENDLESS)
    client.sockets["hb"].send(b"still there?")
    assert client.sockets["hb"].recv() == b"still there?"
    info = client.request("kernel_info_request", channel="control")
    assert (info.content["implementation"], info.sequence) == ("petitpas", NO_OUTPUT)
    assert not client.sockets["shell"].poll(0)
    client.interrupt()
    assert client.finish(endless).content["status"] == "error"
