"""One notebook, open in JupyterLab."""

from pathlib import Path

import nbformat
from playwright.sync_api import Locator, Page

PATIENCE = 60
"""Seconds. Only a failing test waits this long."""

PANEL = "window.jupyterapp?.shell.currentWidget"
MARGIN = 300
"""Pixels of window that JupyterLab's own bars may take."""


class Tab:
    """Drives the notebook; `page` is there for clicks, keys and measurements."""

    def __init__(self, page: Page, theme: str) -> None:
        """Waits until the notebook is drawn and its kernel is ready."""
        self.page = page
        self.script_errors: list[str] = []
        page.set_default_timeout(PATIENCE * 1000)
        page.on("pageerror", lambda error: self.script_errors.append(str(error)))
        self.wait_until_idle()
        page.wait_for_selector(f"body[data-jp-theme-name='{theme}']", state="attached")
        page.wait_for_selector("#jupyterlab-splash", state="detached")
        page.evaluate("window.jupyterapp.shell.collapseLeft()")

    def wait_until_idle(self) -> None:
        """Waits until the kernel is connected and has nothing to do."""
        kernel = f"{PANEL}?.sessionContext?.session?.kernel"
        self.page.wait_for_function(
            f"{kernel}?.connectionStatus === 'connected' && {kernel}.status === 'idle'"
        )

    def command(self, name: str) -> None:
        """Runs one of JupyterLab's commands to its end."""
        self.page.evaluate("async name => { await window.jupyterapp.commands.execute(name) }", name)

    def run_all(self) -> None:
        """Clears the saved outputs, so that none passes for a new one, and runs every cell."""
        self.command("notebook:clear-all-cell-outputs")
        self.command("notebook:run-all-cells")
        self.wait_until_idle()

    def notebook(self) -> nbformat.NotebookNode:
        """The notebook as JupyterLab would save it now."""
        saved = self.page.evaluate(f"JSON.stringify({PANEL}.model.toJSON())")
        notebook: nbformat.NotebookNode = nbformat.reads(saved, as_version=4)
        return notebook

    def outputs(self) -> list[Locator]:
        """The output area of each code cell, in order."""
        return self.page.locator(".jp-Notebook .jp-CodeCell .jp-OutputArea").all()

    def screenshot_outputs(self, folder: Path) -> list[Path]:
        """Saves each output that is not empty as NN.png, numbered by code cell from 01."""
        folder.mkdir(parents=True, exist_ok=True)
        pictures = []
        for number, output in enumerate(self.outputs(), start=1):
            output.evaluate("output => output.scrollIntoView()")
            box, window = output.bounding_box(), self.page.viewport_size
            if not box or not window or box["height"] == 0:
                continue
            # The notebook scrolls inside the window, which would cut a tall output.
            height = max(window["height"], int(box["height"]) + MARGIN)
            self.page.set_viewport_size({"width": window["width"], "height": height})
            output.evaluate("output => output.scrollIntoView({block: 'center'})")
            pictures.append(folder / f"{number:02}.png")
            output.screenshot(path=pictures[-1])
        return pictures
