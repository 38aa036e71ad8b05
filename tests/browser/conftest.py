"""One server and one browser serve all the browser tests."""

from collections.abc import Iterator

import pytest

from tests.browser.lab import Lab, running_lab


@pytest.fixture(scope="package")
def shared_lab(kernelspec: None) -> Iterator[Lab]:
    """Not for the whole session: Playwright's event loop would get in other tests' way."""
    with running_lab() as lab:
        yield lab


@pytest.fixture
def lab(shared_lab: Lab) -> Iterator[Lab]:
    """JupyterLab, with no window open."""
    yield shared_lab
    shared_lab.close_windows()
