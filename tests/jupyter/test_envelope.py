"""Messages that are incomplete, damaged, forged or repeated."""

import json
import re
from collections.abc import Callable

from tests.jupyter.cells import NO_OUTPUT, ONE_RESULT, SIX
from tests.jupyter.client import Client
from tests.jupyter.kernel import Kernel


def test_optional_fields_may_be_absent_or_null(client: Client) -> None:
    nulls = dict.fromkeys(["silent", "store_history", "stop_on_error", "user_expressions"])
    for count, fields in enumerate([{}, nulls], start=1):
        cell = client.execute(SIX, **fields)
        assert (cell.sequence, cell.content["execution_count"]) == (ONE_RESULT, count)


def test_the_header_is_echoed_byte_for_byte_and_needs_no_username(client: Client) -> None:
    header = b'{ "msg_type":"execute_request",  "msg_id":"m", "extra":[1.50], "subshell_id":null }'
    frames = client.frames(header, json.dumps({"code": SIX}).encode())
    client.sockets["shell"].send_multipart([*frames, b"a buffer"])
    cell = client.finish("m")
    assert cell.sequence == ONE_RESULT
    assert {message["raw"][1] for message in [cell.reply, *cell.published]} == {header}


def test_dates_are_in_microseconds(client: Client) -> None:
    cell = client.execute(SIX)
    for message in [cell.reply, *cell.published]:
        assert re.fullmatch(r"[-\d]{10}T[:\d]{8}\.\d{6}Z", json.loads(message["raw"][0])["date"])


def test_a_cell_that_cannot_be_read_gets_an_error(client: Client) -> None:
    lone_surrogates = [rb'{"code": "\ud800"}', b'{"code": "\xed\xa0\x80"}']
    for content in [*lone_surrogates, b'{"code": 1}', b"{}", b"{", b"", b"[" * 100_000]:
        cell = client.request("execute_request", content)
        assert cell.sequence == ["busy", "error", "idle"]
        assert (cell.content["status"], cell.content["ename"]) == ("error", "BadRequest")
        assert cell.content["execution_count"] == 0
    assert client.execute(SIX).sequence == ONE_RESULT


def test_any_other_request_that_cannot_be_read_gets_an_error(client: Client) -> None:
    for kind in ("complete", "inspect", "is_complete", "history"):
        answer = client.request(f"{kind}_request", rb'{"code": "\ud800", "n": "many"}')
        assert (answer.content["status"], answer.sequence) == ("error", NO_OUTPUT)


def test_what_is_not_an_authentic_message_is_dropped(client: Client) -> None:
    _, frames = client.prepare("execute_request", {"code": SIX})
    delimiter, signature, *parts = frames
    for dropped in [
        [delimiter, b"0" * 64, *parts],
        [delimiter, b"", *parts],
        [delimiter, signature[:32], *parts],
        [*frames[:-1], b'{"code": "1"}'],
        frames[:-1],
        frames[1:],
        [b""],
        client.frames(b"not JSON", b"{}"),
        client.frames(b'["kernel_info_request"]', b"{}"),
        client.frames(b'{"msg_type": "kernel_info_request", "username": "\xff"}', b"{}"),
    ]:
        client.sockets["shell"].send_multipart(dropped)
    client.assert_nothing_else_came()
    assert client.kernel.log.count("dropped a message") == 10


def test_an_unknown_type_is_ignored(client: Client) -> None:
    client.send("debug_request", channel="control")
    client.send("unheard_of_request")
    client.send("input_reply", {"value": "unasked"}, channel="stdin")
    client.request("kernel_info_request", channel="control")
    client.assert_nothing_else_came()


def test_a_message_sent_twice_runs_once(client: Client) -> None:
    request, frames = client.prepare("execute_request", {"code": SIX})
    client.sockets["shell"].send_multipart(frames)
    assert client.finish(request).sequence == ONE_RESULT
    client.sockets["shell"].send_multipart(frames)
    client.sockets["shell"].send_multipart([frames[0], frames[1].upper(), *frames[2:]])
    client.sockets["control"].send_multipart(frames)
    client.request("kernel_info_request", channel="control")
    client.assert_nothing_else_came()
    assert client.execute(SIX).content["execution_count"] == 2


def test_an_empty_key_turns_signing_off(kernel: Kernel, new_client: Callable[[], Client]) -> None:
    kernel.configure(key="")
    kernel.start()
    assert new_client().connect().ready().execute(SIX).sequence == ONE_RESULT
