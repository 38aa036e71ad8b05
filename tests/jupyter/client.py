"""A client that sees every message, and can send those that jupyter_client would not."""

import json
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import zmq
from jupyter_client.session import Session

from tests.jupyter.kernel import PATIENCE, Kernel

Message = dict[str, Any]

SOCKET_TYPES = {
    "shell": zmq.DEALER,
    "control": zmq.DEALER,
    "stdin": zmq.DEALER,
    "hb": zmq.REQ,
    "iopub": zmq.SUB,
}


def name(message: Message) -> str:
    """A message's type, or the state that a status announces."""
    return message["content"].get("execution_state", message["msg_type"])


@dataclass
class Exchange:
    """A request's reply, and everything published on its behalf."""

    reply: Message
    published: list[Message]

    @property
    def content(self) -> dict[str, Any]:
        return self.reply["content"]

    @property
    def sequence(self) -> list[str]:
        return [name(message) for message in self.published]

    def only(self, msg_type: str) -> dict[str, Any]:
        """The content of the one published message of this type."""
        [message] = [message for message in self.published if message["msg_type"] == msg_type]
        return message["content"]

    @property
    def verdict(self) -> dict[str, Any]:
        """What the result's metadata tells a grader."""
        return self.only("execute_result")["metadata"]["petitpas"]


class Client:
    """Sockets with an identity of their own. Requests are known by their ids."""

    def __init__(self, kernel: Kernel, context: zmq.Context) -> None:
        self.kernel = kernel
        self.context = context
        self.session = Session(key=kernel.connection["key"].encode())
        self.sockets: dict[str, zmq.Socket] = {}
        self.unclaimed: dict[str, list[Message]] = defaultdict(list)

    def connect(self, *channels: str, **options: int) -> "Client":
        """Opens these channels, or all five."""
        for channel in channels or SOCKET_TYPES:
            socket = self.sockets[channel] = self.context.socket(SOCKET_TYPES[channel])
            defaults = {"linger": 0, "rcvtimeo": PATIENCE * 1000, "reconnect_ivl": 5}
            for option, value in (defaults | options).items():
                setattr(socket, option, value)
            if channel == "iopub":
                socket.subscribe(b"")
            else:
                socket.identity = self.session.bsession
            socket.connect(self.kernel.url(channel))
        return self

    def catch_up(self) -> dict[str, list[str]]:
        """Asks until iopub speaks; gives, and forgets, what each earlier request published."""
        for _ in range(PATIENCE * 10):
            self.reply(self.send("kernel_info_request"))
            if self.sockets["iopub"].poll(100):
                self.request("kernel_info_request")
                seen = {key: list(map(name, sent)) for key, sent in self.unclaimed.items()}
                self.unclaimed.clear()
                return seen
        raise TimeoutError("iopub stayed silent")

    def ready(self) -> "Client":
        """Waits until the subscription holds."""
        self.catch_up()
        return self

    def close(self) -> None:
        for socket in self.sockets.values():
            socket.close()

    def frames(self, header: bytes, content: bytes) -> list[bytes]:
        """A signed message with exactly these bytes."""
        parts = [header, b"{}", b"{}", content]
        return [b"<IDS|MSG>", self.session.sign(parts), *parts]

    def prepare(self, msg_type: str, content: object) -> tuple[str, list[bytes]]:
        """A request's id and frames. Content given as bytes is sent as it is."""
        header = self.session.msg_header(msg_type)
        packed = content if isinstance(content, bytes) else json.dumps(content).encode()
        return header["msg_id"], self.frames(self.session.pack(header), packed)

    def send(self, msg_type: str, content: object = b"{}", channel: str = "shell") -> str:
        """Sends a request and gives its id."""
        request, frames = self.prepare(msg_type, content)
        self.sockets[channel].send_multipart(frames)
        return request

    def receive(self, channel: str) -> Message:
        """A channel's next message, its signature checked, with its four parts under `raw`."""
        _, frames = self.session.feed_identities(self.sockets[channel].recv_multipart())
        return self.session.deserialize(frames) | {"raw": frames[1:]}

    def reply(self, request: str, channel: str = "shell") -> Message:
        """A channel's next message, which must answer this request."""
        reply = self.receive(channel)
        assert reply["parent_header"]["msg_id"] == request
        return reply

    def wait_for(self, request: str, awaited: str) -> None:
        """Reads iopub until the request has published a message of this name."""
        while awaited not in map(name, self.unclaimed[request]):
            message = self.receive("iopub")
            if message["msg_type"] != "iopub_welcome":
                self.unclaimed[message["parent_header"]["msg_id"]].append(message)

    def published(self, request: str) -> list[Message]:
        """What the request published, up to `idle`."""
        self.wait_for(request, "idle")
        return self.unclaimed.pop(request)

    def finish(self, request: str, channel: str = "shell") -> Exchange:
        """Waits for the request's reply and its `idle`."""
        return Exchange(self.reply(request, channel), self.published(request))

    def request(self, msg_type: str, content: object = b"{}", channel: str = "shell") -> Exchange:
        """Sends a request and waits for its end."""
        exchange = self.finish(self.send(msg_type, content, channel), channel)
        assert exchange.reply["msg_type"] == msg_type.replace("_request", "_reply")
        return exchange

    def submit(self, code: str, **fields: object) -> str:
        """Sends a cell and gives its id."""
        return self.send("execute_request", {"code": code, **fields})

    def begin(self, code: str, **fields: object) -> str:
        """Sends a cell and waits until it runs."""
        request = self.submit(code, **fields)
        self.wait_for(request, "execute_input")
        return request

    def execute(self, code: str, **fields: object) -> Exchange:
        """Runs a cell to its end."""
        return self.finish(self.submit(code, **fields))

    def interrupt(self) -> Exchange:
        return self.request("interrupt_request", channel="control")

    def assert_nothing_else_came(self) -> None:
        """Shell and iopub keep their order, so a last request flushes out any stray message."""
        self.request("kernel_info_request")
        assert not self.unclaimed
