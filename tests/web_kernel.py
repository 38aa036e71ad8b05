"""A kernel as a browser reaches it: through a Jupyter server's REST API and a WebSocket."""

import json
import time
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

from aiohttp import ClientSession, ClientWebSocketResponse

Content = dict[str, Any]


@dataclass
class Answer:
    """What came back for one cell."""

    reply: Content = field(default_factory=dict)
    result: Content = field(default_factory=dict)
    seconds: float = 0


@dataclass
class WebKernel:
    """A running kernel. `url` is its place in the REST API."""

    web: ClientSession
    url: str
    name: str
    socket: ClientWebSocketResponse

    @classmethod
    async def start(cls, web: ClientSession, server: str, name: str | None = None) -> "WebKernel":
        """Starts a kernel, the server's default if none is named, and connects to it."""
        request = {"name": name} if name else {}
        async with web.post(
            f"{server}api/kernels", json=request, raise_for_status=True
        ) as response:
            model = await response.json()
        url = f"{server}api/kernels/{model['id']}"
        socket = await web.ws_connect(f"{url}/channels?session_id={uuid4()}", max_msg_size=0)
        return cls(web, url, model["name"], socket)

    async def execute(self, code: str) -> Answer:
        """Runs a cell, until its reply has come and the kernel is idle."""
        identity = str(uuid4())
        header = {"msg_id": identity, "msg_type": "execute_request", "session": identity}
        request = {
            "channel": "shell",
            "header": header | {"username": "", "version": "5.3"},
            "parent_header": {},
            "metadata": {},
            "content": {"code": code, "silent": False, "stop_on_error": False},
        }
        answer, is_idle, start = Answer(), False, time.perf_counter()
        await self.socket.send_json(request)
        while not (answer.reply and is_idle):
            message = json.loads(await self.socket.receive_str())
            if message["parent_header"].get("msg_id") != identity:
                continue
            kind, content = message["header"]["msg_type"], message["content"]
            if kind == "execute_reply":
                answer.reply = content
            elif kind == "execute_result":
                answer.result = content
            is_idle |= content.get("execution_state") == "idle"
        answer.seconds = time.perf_counter() - start
        return answer

    async def interrupt(self) -> None:
        """Presses the stop button."""
        async with self.web.post(f"{self.url}/interrupt", raise_for_status=True):
            pass
