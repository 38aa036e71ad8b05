"""Clients that come early, late or in numbers, stop reading, or leave."""

import time
from collections.abc import Callable

import pytest

from tests.jupyter.cells import ENDLESS, NO_OUTPUT, ONE_RESULT, SIX
from tests.jupyter.client import Client, name
from tests.jupyter.kernel import Kernel, eventually

NewClient = Callable[[], Client]


COLD_STARTS = 10
# The kernel sees the connection, not the subscription: on a busy machine a client is now and then
# too slow between the two. A kernel that held nothing back would miss half of the starts or more.
ALLOWED_MISSES = 1


def test_a_request_waits_for_its_client_to_subscribe(kernel: Kernel, new_client: NewClient) -> None:
    seen = []
    for _ in range(COLD_STARTS):
        kernel.start()
        client = new_client().connect("shell", "hb")
        client.sockets["hb"].send(b"up?")
        client.sockets["hb"].recv()
        request = client.submit(SIX)
        time.sleep(0.05)
        client.connect("iopub").reply(request)
        seen.append(client.catch_up().get(request))
        client.close()
        kernel.kill()
    assert seen.count(ONE_RESULT) >= COLD_STARTS - ALLOWED_MISSES


def test_a_client_that_sends_at_once_sees_the_first_idle(
    kernel: Kernel, new_client: NewClient
) -> None:
    seen = []
    for _ in range(COLD_STARTS):
        # libzmq's own interval, with which the sockets connect up to 100 ms apart.
        client = new_client().connect(reconnect_ivl=100)
        request = client.send("kernel_info_request")
        kernel.start()
        client.reply(request)
        seen.append(client.catch_up().get(request))
        client.close()
        kernel.kill()
    assert seen.count(NO_OUTPUT) >= COLD_STARTS - ALLOWED_MISSES


def test_a_client_without_iopub_is_answered(kernel: Kernel, new_client: NewClient) -> None:
    kernel.start()
    client = new_client().connect("shell")
    # A hold on each of these would exceed the client's patience.
    requests = [client.submit(SIX) for _ in range(100)]
    eventually(lambda: client.reply(requests.pop(0))["content"]["execution_count"] == 100)


def test_every_subscriber_is_welcomed_and_sees_all_output(
    client: Client, new_client: NewClient
) -> None:
    other = new_client().connect()
    welcome = other.receive("iopub")
    assert welcome["msg_type"] == "iopub_welcome"
    assert (welcome["content"], welcome["parent_header"]) == ({"subscription": ""}, {})
    request = client.submit(SIX)
    assert client.finish(request).sequence == ONE_RESULT
    assert list(map(name, other.published(request))) == ONE_RESULT
    other.assert_nothing_else_came()


def test_a_client_that_stops_reading_holds_nobody_up(client: Client, new_client: NewClient) -> None:
    stalled = new_client().connect("iopub", rcvhwm=1, rcvbuf=4096)
    stalled.receive("iopub")
    # Each cell is echoed on iopub: 30 MB in all, more than the system's buffers hold.
    bulky = f"{SIX} (* {'.' * 100_000} *)"
    for _ in range(300):
        assert client.execute(bulky).sequence == ONE_RESULT


def test_a_burst_of_cells_loses_no_message(client: Client) -> None:
    requests = [client.submit(SIX) for _ in range(900)]
    for count, request in enumerate(requests, start=1):
        cell = client.finish(request)
        assert (cell.sequence, cell.content["execution_count"]) == (ONE_RESULT, count)


@pytest.fixture
def resident(kernel: Kernel, new_client: NewClient) -> Client:
    """A client whose every socket has been answered, so none adds a descriptor later."""
    kernel.start()
    client = new_client().connect("shell", "control", "iopub").ready()
    client.request("kernel_info_request", channel="control")
    return client


def test_clients_that_leave_leak_no_descriptor(resident: Client, new_client: NewClient) -> None:
    before = resident.kernel.usage.num_fds()
    for _ in range(10):
        visitor = new_client().connect().ready()
        # Each of its five connections has a gate, and both ends of the one behind it.
        eventually(lambda: resident.kernel.usage.num_fds() == before + 5 * 3)
        visitor.close()
        eventually(lambda: resident.kernel.usage.num_fds() == before)


def test_a_reply_to_a_client_that_left_is_logged(resident: Client, new_client: NewClient) -> None:
    before = resident.kernel.usage.num_fds()
    visitor = new_client().connect().ready()
    endless = visitor.begin(ENDLESS, stop_on_error=False)
    visitor.close()
    eventually(lambda: resident.kernel.usage.num_fds() == before)
    resident.interrupt()
    assert list(map(name, resident.published(endless)))[-2:] == ["error", "idle"]
    assert "cannot reach a client" in resident.kernel.log
    assert resident.execute(SIX).sequence == ONE_RESULT
