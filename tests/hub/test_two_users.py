"""Two students log in to one hub, as their browsers would, and each has a kernel to themselves."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from http import HTTPStatus

import psutil
from aiohttp import ClientSession, CookieJar
from yarl import URL

from tests.hub.conftest import START_SECONDS, Hub
from tests.web_kernel import WebKernel


def new_browser() -> ClientSession:
    # `unsafe` only lets cookies come from a numeric address.
    return ClientSession(cookie_jar=CookieJar(unsafe=True))


def form_token(web: ClientSession, url: str) -> str:
    return web.cookie_jar.filter_cookies(URL(url))["_xsrf"].value


async def log_in(web: ClientSession, hub: Hub, name: str, password: str) -> int:
    """Fills in the login form, and gives the status of the page that follows."""
    page = f"{hub.url}hub/login"
    async with web.get(page, raise_for_status=True):
        form = {"username": name, "password": password, "_xsrf": form_token(web, page)}
    async with web.post(page, data=form) as response:
        return response.status


@asynccontextmanager
async def student(hub: Hub, name: str) -> AsyncIterator[WebKernel]:
    """Logs in, waits for JupyterLab, and starts the default kernel."""
    async with new_browser() as web:
        assert await log_in(web, hub, name, hub.password) == HTTPStatus.OK
        server = f"{hub.url}user/{name}/"
        for _ in range(START_SECONDS * 2):
            async with web.get(f"{server}lab") as response:
                if response.ok and "jupyter-config-data" in await response.text():
                    break
            await asyncio.sleep(0.5)
        web.headers["X-XSRFToken"] = form_token(web, server)
        yield await WebKernel.start(web, server)


async def facts(kernel: WebKernel, code: str) -> dict[str, str]:
    answer = await kernel.execute(code)
    assert answer.reply["status"] == "ok", answer.reply
    return answer.result["metadata"]["petitpas"]


def test_definitions_are_not_shared(hub: Hub) -> None:
    async def lesson() -> None:
        async with student(hub, "student1") as first, student(hub, "student2") as second:
            assert first.name == second.name == "petitpas"
            await facts(first, "%%fun\nlet mine = 41")
            assert (await facts(second, "%%fun\nmine + 1"))["outcome"] == "stuck"
            await facts(second, "%%fun\nlet mine = 6")
            assert (await facts(first, "%%fun\nmine + 1"))["result"] == "42"
            assert (await facts(second, "%%fun\nmine + 1"))["result"] == "7"

    asyncio.run(lesson())


def test_a_student_has_the_course_and_not_the_other_s_server(hub: Hub) -> None:
    async def lesson() -> None:
        async with student(hub, "student1") as first, student(hub, "student2") as second:
            async with first.web.get(f"{hub.url}user/student1/api/contents/00-tour.ipynb") as tour:
                assert tour.status == HTTPStatus.OK
            async with second.web.get(second.url) as own, first.web.get(second.url) as other:
                assert (own.status, other.status) == (HTTPStatus.OK, HTTPStatus.FORBIDDEN)

    asyncio.run(lesson())


def test_only_the_class_may_log_in(hub: Hub) -> None:
    async def attempt(name: str, password: str) -> int:
        async with new_browser() as web:
            return await log_in(web, hub, name, password)

    assert asyncio.run(attempt("student1", "not the password")) == HTTPStatus.FORBIDDEN
    assert asyncio.run(attempt("visitor", hub.password)) == HTTPStatus.FORBIDDEN


def test_the_hub_listens_on_loopback_and_kernels_on_no_port(hub: Hub) -> None:
    def addresses(process: psutil.Process) -> set[str]:
        return {it.laddr.ip for it in process.net_connections() if it.status == psutil.CONN_LISTEN}

    async def lesson() -> None:
        async with student(hub, "student1") as kernel:
            await facts(kernel, "1 + 1")
            family = [hub.process, *hub.process.children(recursive=True)]
            assert set().union(*map(addresses, family)) == {"127.0.0.1"}
            kernels = [member for member in family if member.name() == "petitpas"]
            assert kernels
            assert not any(map(addresses, kernels))

    asyncio.run(lesson())
