"""A visitor with no browser: it speaks to Streamlit and to the live route as the page does."""

import asyncio
import json
import time
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Subprotocol

from benchmarks import live

_PATIENCE = 60  # seconds
_THE_END = 2**52


def first_rerun(route: str, query: str) -> bytes:
    request = BackMsg()
    request.rerun_script.page_name = route
    request.rerun_script.query_string = query
    return request.SerializeToString()


def visit_token(message: bytes | str) -> str | None:
    """The token, if this message from Streamlit mounts the player."""
    assert isinstance(message, bytes)
    component = ForwardMsg.FromString(message).delta.new_element.bidi_component
    return json.loads(component.json)["visit"] if component.component_name == "player" else None


def news(message: bytes) -> tuple[dict[str, Any], bytes]:
    """A message from the live route: the state, and the picture or nothing."""
    line, _, picture = message.partition(b"\n")
    return json.loads(line), picture


class Visitor:
    def __init__(self, session: ClientConnection, line: ClientConnection, route: str) -> None:
        self._session, self._line, self.route = session, line, route
        self._sent = 0
        self.state: dict[str, Any] = {}
        self.picture = b""

    async def open(self, route: str, query: str) -> None:
        self.route = route
        await self._session.send(first_rerun(route, query))
        await self.answer()

    async def change(self, changes: Mapping[str, str], *, moving: bool = False) -> float:
        """Returns the seconds until its picture came."""
        self._sent += 1
        message = {"n": self._sent, "route": self.route, "set": changes, "tuning": True}
        start = time.monotonic()
        await self._line.send(json.dumps(message | {"step": _THE_END if moving else None}))
        await self.answer()
        return time.monotonic() - start

    async def answer(self) -> None:
        async with asyncio.timeout(_PATIENCE):
            while True:
                state, picture = news(await self._line.recv(decode=False))
                if state.get("redraw"):
                    await self._session.send(first_rerun(self.route, ""))
                if state.get("heard") == self._sent and state["route"] == self.route:
                    self.state, self.picture = state, picture
                    return


@asynccontextmanager
async def visitor(server: live.Server, route: str, query: str) -> AsyncIterator[Visitor]:
    """A visitor who has the first picture of a link."""
    base = server.url.replace("http", "ws")
    options: dict[str, Any] = {"max_size": None, "proxy": None, "ping_interval": None}
    options["open_timeout"] = _PATIENCE
    protocols = [Subprotocol("streamlit")]
    async with connect(f"{base}/_stcore/stream", subprotocols=protocols, **options) as session:
        await session.send(first_rerun(route, query))
        while not (token := visit_token(await session.recv())):
            pass
        draining = asyncio.create_task(_drain(session))
        try:
            async with connect(f"{base}/_lab/live", **options) as line:
                await line.send(json.dumps({"visit": token}))
                arrived = Visitor(session, line, route)
                await arrived.answer()
                yield arrived
        finally:
            draining.cancel()


async def _drain(session: ClientConnection) -> None:
    async for _ in session:
        pass
