"""What every Python test needs."""

from collections.abc import Iterator

import pytest

from tests.installation import installed_kernel

pytest.register_assert_rewrite("tests.jupyter.client", "tests.jupyter.kernel")


@pytest.fixture(scope="session", autouse=True)
def kernelspec() -> Iterator[None]:
    with installed_kernel():
        yield
