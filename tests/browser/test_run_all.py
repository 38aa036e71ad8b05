"""JupyterLab sends its cells one by one, and the kernel may fail one before the next comes."""

import nbformat

from scripts.notebooks import KERNELSPEC
from tests.browser.lab import Lab
from tests.jupyter.cells import ERRONEOUS, SIX


def test_run_all_stops_at_an_error(lab: Lab) -> None:
    cells = [nbformat.v4.new_code_cell(code) for code in [SIX, ERRONEOUS, *[SIX] * 20]]
    tab = lab.open(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": KERNELSPEC}))
    tab.run_all()
    shown = [[output.output_type for output in cell.outputs] for cell in tab.notebook().cells]
    assert shown == [["execute_result"], ["display_data", "error"], *[[]] * 20]
