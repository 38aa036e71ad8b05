"""The tour, as a newcomer runs it and as a colleague receives it."""

from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.lab import Lab
from tests.browser.tab import Tab
from tests.installation import NOTEBOOKS

TOUR = NOTEBOOKS / "00-tour.ipynb"


def assert_every_cell_shows_html(tab: Tab) -> None:
    cells = [cell for cell in tab.notebook().cells if cell.cell_type == "code"]
    assert cells
    for count, (cell, output) in enumerate(zip(cells, tab.outputs(), strict=True), start=1):
        assert cell.execution_count == count, cell.source
        assert "error" not in [it.output_type for it in cell.outputs], cell.source
        output.evaluate("output => output.scrollIntoView()")
        expect(output.locator(".jp-RenderedHTML > .petitpas").first, cell.source).to_be_visible()


def test_the_tour_runs_from_top_to_bottom(lab: Lab) -> None:
    tab = lab.open(TOUR)
    tab.run_all()
    assert_every_cell_shows_html(tab)
    assert tab.script_errors == []


def test_the_saved_tour_shows_untrusted_in_the_dark(lab: Lab, tmp_path: Path) -> None:
    tab = lab.open(TOUR, trusted=False, dark=True)
    assert_every_cell_shows_html(tab)
    assert len(tab.screenshot_outputs(tmp_path)) == len(tab.outputs())


@pytest.mark.parametrize("trusted", [True, False])
def test_saved_scripts_run_only_in_a_trusted_notebook(lab: Lab, trusted: bool) -> None:
    """Without this, a test of an untrusted notebook could pass on a trusted one."""
    html = "<p id='mark'>inert</p><script>mark.textContent = 'ran'</script>"
    output = nbformat.v4.new_output("display_data", {"text/html": html})
    notebook = nbformat.read(TOUR, as_version=4)
    notebook.cells = [nbformat.v4.new_code_cell(outputs=[output])]
    [shown] = lab.open(notebook, trusted=trusted).outputs()
    expect(shown.locator("p")).to_have_text("ran" if trusted else "inert")
