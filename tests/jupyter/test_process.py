"""Starting, failing to start, restarting and exiting."""

import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
from jupyter_client.manager import KernelManager

from tests.jupyter.cells import DEFINITION, ENDLESS, NO_OUTPUT, ONE_RESULT, SIX, USE_OF_DEFINITION
from tests.jupyter.client import Client
from tests.jupyter.kernel import PATIENCE, Kernel, eventually

SERVER = """
import os, subprocess, sys
subprocess.run(sys.argv[1:], env=os.environ | {"JPY_PARENT_PID": str(os.getpid())})
"""


def assert_refuses_to_start(kernel: Kernel, reason: str) -> None:
    assert kernel.start().wait(PATIENCE) != 0
    assert reason in kernel.log


@pytest.mark.parametrize("channel", ["control", "shell"])
def test_shutdown_is_always_answered(
    kernel: Kernel, new_client: Callable[[], Client], channel: str
) -> None:
    for restart in [False, True] * 5:
        kernel.start()
        client = new_client().connect().ready()
        shutdown = client.request("shutdown_request", {"restart": restart}, channel)
        assert shutdown.content == {"status": "ok", "restart": restart}
        assert shutdown.sequence == NO_OUTPUT
        assert kernel.process.wait(PATIENCE) == 0
        client.close()


def test_shutdown_interrupts_the_running_cell_and_aborts_the_next(client: Client) -> None:
    running, queued = client.begin(ENDLESS, stop_on_error=False), client.submit(ENDLESS)
    # The log shows when the kernel has read up to here.
    client.sockets["shell"].send(b"not a message")
    eventually(lambda: "dropped" in client.kernel.log)
    client.request("shutdown_request", channel="control")
    statuses = [client.finish(cell).content["status"] for cell in (running, queued)]
    assert statuses == ["error", "aborted"]
    assert client.kernel.process.wait(PATIENCE) == 0


def test_jupyter_s_manager_interrupts_restarts_and_shuts_down(transport: str, folder: Path) -> None:
    ip = "127.0.0.1" if transport == "tcp" else str(folder / "ipc")
    manager = KernelManager(kernel_name="petitpas", transport=transport, ip=ip)
    manager.start_kernel()
    client = manager.client()

    def run(code: str) -> tuple[int, list[object]]:
        messages = []
        reply = client.execute_interactive(code, timeout=PATIENCE, output_hook=messages.append)
        outputs = [it["content"] for it in messages if it["msg_type"] == "execute_result"]
        results = [output["metadata"]["petitpas"].get("result") for output in outputs]
        return reply["content"]["execution_count"], results

    try:
        client.start_channels()
        client.wait_for_ready(PATIENCE)
        run(DEFINITION)
        client.execute(ENDLESS)
        eventually(lambda: client.get_iopub_msg(timeout=PATIENCE)["msg_type"] == "execute_input")
        manager.interrupt_kernel()
        assert client.get_shell_msg(timeout=PATIENCE)["content"]["status"] == "error"
        assert run(USE_OF_DEFINITION) == (3, ["42"])

        first = manager.provisioner.process
        manager.restart_kernel()
        assert first.returncode == 0
        client.wait_for_ready(PATIENCE)
        assert run(SIX) == (1, ["6"])
        assert run(USE_OF_DEFINITION)[1] != ["42"]
    finally:
        last = manager.provisioner.process
        client.stop_channels()
        manager.shutdown_kernel()
    assert last.returncode == 0


def test_a_killed_kernel_s_addresses_are_reused(
    client: Client, new_client: Callable[[], Client]
) -> None:
    client.kernel.kill()
    client.close()
    client.kernel.start()
    assert new_client().connect().ready().execute(SIX).sequence == ONE_RESULT


def test_a_live_kernel_s_addresses_are_not_taken(
    client: Client, new_client: Callable[[], Client]
) -> None:
    assert_refuses_to_start(client.kernel, "cannot listen on")
    assert new_client().connect().ready().execute(SIX).sequence == ONE_RESULT


@pytest.mark.parametrize("transport", ["ipc"])
def test_a_file_that_is_not_a_socket_is_not_removed(kernel: Kernel) -> None:
    file = Path(kernel.url("shell").removeprefix("ipc://"))
    file.write_text("notes")
    assert_refuses_to_start(kernel, "cannot listen on")
    assert file.read_text() == "notes"


def test_another_signature_scheme_is_refused(kernel: Kernel) -> None:
    kernel.configure(signature_scheme="hmac-md5")
    assert_refuses_to_start(kernel, '"hmac-md5" is not supported')


def test_a_bad_connection_file_is_named(kernel: Kernel) -> None:
    kernel.file.write_text("{}")
    assert_refuses_to_start(kernel, f"{kernel.file} is not a Jupyter connection file")
    kernel.file.unlink()
    assert_refuses_to_start(kernel, f"cannot read the connection file {kernel.file}")


def test_the_kernel_does_not_outlive_its_server(
    kernel: Kernel, new_client: Callable[[], Client]
) -> None:
    def has_exited() -> bool:
        try:
            return orphan.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    kernel.start(launcher=[sys.executable, "-c", SERVER])
    new_client().connect().ready().begin(ENDLESS)
    [orphan] = kernel.usage.children()
    try:
        kernel.kill()
        eventually(has_exited)
    finally:
        with suppress(psutil.NoSuchProcess):
            orphan.kill()
    assert "the server is gone" in kernel.log
