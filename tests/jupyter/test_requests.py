"""The requests that run no cell."""

from tests.jupyter.cells import DEFINITION, NO_OUTPUT, SIX
from tests.jupyter.client import Client, name


def test_kernel_info_is_the_same_on_shell_and_control(client: Client) -> None:
    shell = client.request("kernel_info_request")
    control = client.request("kernel_info_request", channel="control")
    assert shell.content == control.content
    assert shell.sequence == control.sequence == NO_OUTPUT
    assert shell.content["protocol_version"] == "5.5"
    language = shell.content["language_info"]
    assert language["codemirror_mode"] == language["pygments_lexer"] == "ocaml"
    assert b"null" not in shell.reply["raw"][3]


def test_every_cursor_position_is_answered(client: Client) -> None:
    code = "𝐚 ⊕ é"
    for position in range(len(code) + 3):
        draft = {"code": code, "cursor_pos": position}
        completion = client.request("complete_request", draft)
        inspection = client.request("inspect_request", draft)
        assert completion.sequence == inspection.sequence == NO_OUTPUT
        assert completion.content["status"] == inspection.content["status"] == "ok"
        start, end = completion.content["cursor_start"], completion.content["cursor_end"]
        assert start <= min(position, len(code)) <= end <= len(code)


def test_a_completion_is_placed_in_code_points(client: Client) -> None:
    code = "%%lea\n1 (* 𝐚 ⊕ é *)\n%%lea big-s"
    reply = client.request("complete_request", {"code": code, "cursor_pos": len(code)}).content
    assert "big-step" in reply["matches"]
    assert code[reply["cursor_start"] : reply["cursor_end"]] == "big-s"


def test_is_complete(client: Client) -> None:
    answer = client.request("is_complete_request", {"code": "%%lea\nlet x = 3 in"})
    assert (answer.content, answer.sequence) == ({"status": "incomplete", "indent": ""}, NO_OUTPUT)


def test_history_selects_among_the_counted_cells(client: Client) -> None:
    def history(access: str, **query: object) -> list[object]:
        answer = client.request("history_request", {"hist_access_type": access, **query})
        assert (answer.content["status"], answer.sequence) == ("ok", NO_OUTPUT)
        return answer.content["history"]

    *_, last = [client.execute(code) for code in (SIX, DEFINITION, SIX)]
    client.execute(DEFINITION, store_history=False)
    first, second, third = [1, 1, SIX], [1, 2, DEFINITION], [1, 3, SIX]
    assert history("range") == [first, second, third]
    assert history("range", session=0, start=2, stop=3) == [second]
    assert history("range", session=-1) == []
    assert history("tail", n=2) == [second, third]
    assert history("search", pattern="*x ? x") == [first, third]
    assert history("search", pattern="*", unique=True) == [second, third]
    text = last.only("execute_result")["data"]["text/plain"]
    assert history("tail", n=1, output=True) == [[1, 3, [SIX, text]]]


def test_a_comm_is_closed_as_soon_as_it_is_opened(client: Client) -> None:
    comm = {"comm_id": "c1", "target_name": "jupyter.widget", "data": {}}
    opening = client.published(client.send("comm_open", comm))
    assert list(map(name, opening)) == ["busy", "comm_close", "idle"]
    assert opening[1]["content"] == {"comm_id": "c1", "data": {}}
    for msg_type in ("comm_msg", "comm_close"):
        assert list(map(name, client.published(client.send(msg_type, comm)))) == NO_OUTPUT
    info = client.request("comm_info_request")
    assert (info.content, info.sequence) == ({"status": "ok", "comms": {}}, NO_OUTPUT)


def test_the_heartbeat_echoes_what_came(client: Client) -> None:
    for frames in ([b"ping"], [b""], [b"\xff\x00", b"more"]):
        client.sockets["hb"].send_multipart(frames)
        assert client.sockets["hb"].recv_multipart() == frames
