"""What a reader does with an output: steps, folds, and expects it to fit."""

import subprocess
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import Locator, Page, expect

from scripts.notebooks import KERNELSPEC
from tests.browser.lab import Lab
from tests.browser.tab import Tab
from tests.installation import program

TRACE = "%%lea small-step\nlet x = 7 + 2 in (let x = 5 in x + x) + x"
TREE = "%%lea big-step\nlet x = 3 in x + x"
FACTORIAL = "y := 1; while not (x = 1) do (y := y * x; x := x - 1)"

SCROLLING = """output => [output, ...output.querySelectorAll('*')]
    .filter(box => box.scrollWidth > box.clientWidth + 1)
    .filter(box => getComputedStyle(box).overflowX !== 'visible')
    .length"""


def run(lab: Lab, *cells: str, width: int = 1200) -> Tab:
    code = [nbformat.v4.new_code_cell(cell) for cell in cells]
    notebook = nbformat.v4.new_notebook(cells=code, metadata={"kernelspec": KERNELSPEC})
    tab = lab.open(notebook, width=width)
    tab.run_all()
    return tab


def assert_shows_steps(output: Locator, last: int) -> None:
    numbers = output.locator(".petitpas-number:visible")
    expect(numbers).to_have_text([str(number) for number in range(last + 1)])


def assert_steps(page: Page, output: Locator) -> None:
    assert_shows_steps(output, 5)
    for button, last in [("next", 0), ("next", 1), ("next", 2), ("previous", 1)]:
        output.get_by_role("button", name=button).click()
        assert_shows_steps(output, last)
    for key, last in [("ArrowRight", 2), ("ArrowDown", 3), ("ArrowLeft", 2), ("Home", 0)]:
        page.keyboard.press(key)
        assert_shows_steps(output, last)
    output.get_by_role("slider").fill("4")
    assert_shows_steps(output, 4)
    expect(output).to_contain_text("step 4 of 5")
    output.get_by_role("button", name="show all").click()
    assert_shows_steps(output, 5)


def assert_folds(output: Locator) -> None:
    rule_above = output.get_by_text("const", exact=True).first
    root = output.locator("summary").first
    expect(rule_above).to_be_visible()
    root.click()
    expect(rule_above).to_be_hidden()
    root.click()
    expect(rule_above).to_be_visible()


def test_a_stepper_moves_its_own_trace_only(lab: Lab) -> None:
    tab = run(lab, TRACE, TRACE)
    first, second = tab.outputs()
    assert_steps(tab.page, first)
    first.get_by_role("button", name="previous").click()
    assert_shows_steps(first, 4)
    assert_shows_steps(second, 5)
    assert tab.script_errors == []


def test_a_row_opens_on_its_derivation(lab: Lab) -> None:
    [output] = run(lab, TRACE).outputs()
    step = output.locator("details").first
    derivation = step.locator("> div")
    expect(derivation).to_be_hidden()
    step.locator("summary").click()
    expect(derivation).to_contain_text("9 = 7 + 2")
    expect(derivation).to_be_visible()


@pytest.mark.parametrize("dark", [False, True])
def test_an_untrusted_notebook_folds_and_has_no_dead_buttons(lab: Lab, dark: bool) -> None:
    tab = run(lab, TREE, TRACE)
    assert_folds(tab.outputs()[0])
    height = tab.outputs()[0].locator(".petitpas-tree").evaluate("tree => tree.offsetHeight")
    tree, trace = lab.open(tab.notebook(), trusted=False, dark=dark).outputs()
    assert tree.locator(".petitpas-tree").evaluate("tree => tree.offsetHeight") == height
    assert_folds(tree)
    assert_shows_steps(trace, 5)
    expect(trace.get_by_role("button")).to_have_count(0)
    ink = tree.locator("summary").first.evaluate("name => getComputedStyle(name).color")
    assert ink.startswith(("rgb(255", "rgba(255")) == dark


def test_the_factorial_of_3_needs_no_scrolling_at_1000_pixels(lab: Lab) -> None:
    styles = ["nielson", "mimram", "hirschkoff"]
    views = ["big-step", "small-step"]
    cells = [f"%%imp {view} x=3 --style {style}\n{FACTORIAL}" for style in styles for view in views]
    too_wide = "%%fun tree\n" + " + ".join(["(first_operand * second_operand)"] * 9)
    *fitting, control = run(lab, *cells, too_wide, width=1000).outputs()
    for cell, output in zip(cells, fitting, strict=True):
        output.scroll_into_view_if_needed()
        expect(output).to_contain_text("y ↦ 6")
        assert output.evaluate(SCROLLING) == 0, cell
    control.scroll_into_view_if_needed()
    assert control.evaluate(SCROLLING) > 0


def test_the_exported_page_steps_and_needs_no_network(lab: Lab, tmp_path: Path) -> None:
    cells = [
        nbformat.v4.new_markdown_cell(r"The judgement $a \Downarrow k$."),
        nbformat.v4.new_code_cell(TRACE),
        nbformat.v4.new_code_cell(TREE),
    ]
    source, exported = tmp_path / "lesson.ipynb", tmp_path / "lesson.html"
    nbformat.write(nbformat.v4.new_notebook(cells=cells), source)
    subprocess.run([program(), "export", source, "-o", exported], check=True)
    page = lab.browser.new_page()
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(exported.as_uri())
    expect(page.locator("math")).to_contain_text("⇓")
    trace, tree = page.locator(".petitpas").all()
    assert_steps(page, trace)
    assert_folds(tree)
    assert requests == [exported.as_uri()]
