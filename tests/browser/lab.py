"""Real JupyterLab on the loopback address, and a headless Chromium to visit it."""

import json
import os
import secrets
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

import nbformat
from jupyter_core.paths import jupyter_data_dir, jupyter_runtime_dir
from nbformat.sign import NotebookNotary
from playwright.sync_api import Browser, sync_playwright

from scripts.chromium import system_chromium
from tests.browser.tab import PATIENCE, Tab

WINDOW_WIDTH = 1200
"""Leaves about 1,000 pixels to an output."""

EXIT_SECONDS = 10

SERVER_OPTIONS = (
    "--no-browser",
    "--allow-root",
    "--ip=127.0.0.1",
    "--port=0",
    "--expose-app-in-browser",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
)
SETTINGS: dict[str, dict[str, object]] = {
    "apputils-extension/notification": {"fetchNews": "false", "doNotDisturbMode": True},
    "docmanager-extension/plugin": {"autosave": False},
    # Otherwise only the cells in view are in the page.
    "notebook-extension/tracker": {"windowingMode": "none"},
}


@dataclass
class Lab:
    """A running server, whose files and settings are under `home`."""

    home: Path
    url: str
    token: str
    browser: Browser

    def open(
        self,
        notebook: Path | nbformat.NotebookNode,
        *,
        trusted: bool = True,
        dark: bool = False,
        width: int = WINDOW_WIDTH,
    ) -> Tab:
        """Opens a copy of the notebook in a new window. Running a cell makes it trusted."""
        copy = self.copy(notebook)
        notary = NotebookNotary(data_dir=jupyter_data_dir())
        content = nbformat.read(copy, as_version=4)
        with closing(notary.store):
            if trusted:
                notary.sign(content)
            else:
                # Trust goes by content, which an earlier window may have had signed.
                notary.unsign(content)
        theme = "JupyterLab Dark" if dark else "JupyterLab Light"
        self.configure(SETTINGS | {"apputils-extension/themes": {"theme": theme}})
        page = self.browser.new_page(viewport={"width": width, "height": 900})
        workspace = copy.parent.name
        path = f"{workspace}/{copy.name}"
        page.goto(f"{self.url}lab/workspaces/{workspace}/tree/{path}?token={self.token}")
        return Tab(page, theme)

    def copy(self, notebook: Path | nbformat.NotebookNode) -> Path:
        """Puts a notebook in a folder of its own, with links to the files that it may include."""
        copy = Path(mkdtemp(dir=self.home / "files")) / "opened.ipynb"
        if isinstance(notebook, Path):
            copy.write_bytes(notebook.read_bytes())
            for neighbour in notebook.resolve().parent.iterdir():
                if neighbour.suffix != ".ipynb":
                    (copy.parent / neighbour.name).symlink_to(neighbour)
        else:
            nbformat.write(notebook, copy)
        return copy

    def configure(self, settings: dict[str, dict[str, object]]) -> None:
        """Sets JupyterLab's settings for the windows opened from now on."""
        for plugin, values in settings.items():
            file = self.home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(json.dumps(values))

    def close_windows(self) -> None:
        """Closes every window that was opened."""
        for context in self.browser.contexts:
            context.close()


@contextmanager
def running_lab() -> Iterator[Lab]:
    """Starts the server and the browser. To be used inside `installed_kernel`."""
    token = secrets.token_hex()
    with (
        TemporaryDirectory() as home,
        running_server(Path(home), token) as url,
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=system_chromium()) as browser,
    ):
        yield Lab(Path(home), url, token, browser)


def address_of(server: subprocess.Popen[bytes]) -> str | None:
    """None until the server has written its description, which it creates empty."""
    description = Path(jupyter_runtime_dir()) / f"jpserver-{server.pid}.json"
    try:
        return str(json.loads(description.read_text())["url"])
    except (FileNotFoundError, json.JSONDecodeError):
        return None


@contextmanager
def running_server(home: Path, token: str, *options: str) -> Iterator[str]:
    """Starts JupyterLab on a free port, and gives its address."""
    (home / "files").mkdir()
    environment = os.environ | {
        "JUPYTER_TOKEN": token,
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
    }
    command = [sys.executable, "-m", "jupyterlab", *SERVER_OPTIONS, *options]
    log = home / "log"
    with log.open("w") as output:
        server = subprocess.Popen(
            command, cwd=home / "files", env=environment, stdout=output, stderr=output
        )
    try:
        deadline = time.monotonic() + PATIENCE
        while "is running at" not in log.read_text() or not (address := address_of(server)):
            if server.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")
            time.sleep(0.1)
        yield address
    finally:
        server.terminate()
        # The server sometimes hangs after it has shut its kernels down.
        with suppress(subprocess.TimeoutExpired):
            server.wait(EXIT_SECONDS)
        server.kill()
        server.wait()
