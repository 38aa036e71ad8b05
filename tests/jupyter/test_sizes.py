"""A peer that sends too much is disconnected, and nobody else notices."""

import socket
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from itertools import repeat
from pathlib import Path

import pytest

from tests.jupyter.cells import DEFINITION, ONE_RESULT, SIX, USE_OF_DEFINITION
from tests.jupyter.client import SOCKET_TYPES, Client
from tests.jupyter.kernel import PATIENCE, Kernel, eventually

MEGABYTE = 1 << 20
MORE, LONG, COMMAND = 1, 2, 4
GREETING = (b"\xff" + bytes(8) + b"\x7f\x03\x00NULL").ljust(64, b"\0")


def announcement(length: int, flags: int = 0) -> bytes:
    return bytes([flags | LONG]) + length.to_bytes(8, "big")


def frame(body: bytes, flags: int = 0) -> bytes:
    return announcement(len(body), flags) + body


def ready(channel: str) -> bytes:
    kind = b"SUB" if channel == "iopub" else b"DEALER"
    return frame(b"\x05READY\x0bSocket-Type" + len(kind).to_bytes(4, "big") + kind, COMMAND)


def peer(kernel: Kernel, channel: str) -> socket.socket:
    """A connection to the test's kernel that has sent its greeting, and has no key."""
    transport, address = kernel.url(channel).split("://")
    connection = socket.socket(socket.AF_INET if transport == "tcp" else socket.AF_UNIX)
    connection.settimeout(PATIENCE)
    port = kernel.connection[f"{channel}_port"]
    connection.connect((kernel.connection["ip"], port) if transport == "tcp" else address)
    connection.sendall(GREETING)
    return connection


def assert_disconnected(client: Client, channel: str, pieces: Iterable[bytes], why: str) -> None:
    logged = client.kernel.log.count(why)
    with peer(client.kernel, channel) as connection, suppress(ConnectionError):
        for piece in pieces:
            connection.sendall(piece)
        while connection.recv(MEGABYTE):
            pass
    eventually(lambda: client.kernel.log.count(why) == logged + 1)


def test_a_huge_announcement_costs_only_its_peer(client: Client) -> None:
    client.execute(DEFINITION)
    for channel in SOCKET_TYPES:
        for length in (64 * MEGABYTE, 1 << 40, 1 << 62, (1 << 64) - 1):
            for opening in (
                [announcement(length, COMMAND)],
                [ready(channel), announcement(length)],
            ):
                assert_disconnected(client, channel, opening, "past the limit")
    assert client.execute(USE_OF_DEFINITION).verdict["result"] == "42"


def test_frames_cannot_pile_up(client: Client) -> None:
    for piece, count, why in [
        (frame(bytes(MEGABYTE), MORE), 65, "past the limit"),
        (frame(b"", MORE), 1025, "more than 1024 frames"),
        (frame(bytes(MEGABYTE), MORE) + ready("shell"), 65, "past the limit"),
    ]:
        assert_disconnected(client, "shell", [ready("shell"), *repeat(piece, count)], why)
    assert client.execute(SIX).sequence == ONE_RESULT


def test_subscriptions_cannot_pile_up(client: Client) -> None:
    subscriptions = repeat(frame(b"\x01topic"), 10_000)
    assert_disconnected(client, "iopub", [ready("iopub"), *subscriptions], "past the limit")
    assert client.execute(SIX).sequence == ONE_RESULT


def test_unfinished_messages_share_one_bound(client: Client) -> None:
    unfinished = ready("shell") + announcement(61 * MEGABYTE) + bytes(60 * MEGABYTE)
    with ExitStack() as peers:
        for _ in range(8):
            with suppress(ConnectionError):
                peers.enter_context(peer(client.kernel, "shell")).sendall(unfinished)
        eventually(lambda: client.kernel.log.count("already hold 256 MB") >= 4)
        assert client.execute(SIX).sequence == ONE_RESULT


def test_a_large_message_within_the_limit_is_answered(client: Client) -> None:
    # Together they are past the shared bound, so each must have given its share back.
    for _ in range(5):
        request, frames = client.prepare("execute_request", {"code": SIX})
        client.sockets["shell"].send_multipart([*frames, bytes(63 * MEGABYTE)])
        assert client.finish(request).sequence == ONE_RESULT


def test_the_inner_sockets_are_private_and_removed(client: Client, folder: Path) -> None:
    [private] = folder.glob("petitpas-*")
    assert private.stat().st_mode & 0o777 == 0o700
    client.request("shutdown_request", channel="control")
    assert client.kernel.process.wait(PATIENCE) == 0
    assert sorted(file.name for file in folder.iterdir()) == ["connection.json", "log"]


@pytest.mark.parametrize("name", ["absent", "long" * 30])
def test_an_unfit_temporary_folder_is_no_obstacle(
    kernel: Kernel, new_client: Callable[[], Client], folder: Path, name: str
) -> None:
    if name != "absent":
        (folder / name).mkdir()
    kernel.start(launcher=["env", f"TMPDIR={folder / name}"])
    client = new_client().connect().ready()
    assert client.execute(SIX).sequence == ONE_RESULT
    client.request("shutdown_request", channel="control")
    assert (kernel.process.wait(PATIENCE), kernel.log) == (0, "")
