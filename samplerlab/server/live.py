"""The live connection: a websocket that takes a visitor's changes and sends their pictures.

The browser's first message is {"visit": token}. Each later one has a number `n`, and one of `set`
(changes of settings, with `step` for a snapshot, `tuning` and `continued`), `open` (a whole link)
and `act` (a word of `_ACTS`). With `to`, `open` leads to another page. Two more need no answer:
`draft` is the lesson that the browser keeps, and `arrived` says that Streamlit has drawn the page.

Each message to the browser is a line of JSON, and after it the packed scene if there is one. Sent
apart, the scene would wait 40 ms for the browser to acknowledge the line.
"""

import asyncio
import json
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from starlette.websockets import WebSocket, WebSocketDisconnect

from samplerlab.catalog import METHODS
from samplerlab.server.desk import Desk
from samplerlab.server.visit import News, Visit

#: What a link can hold: servers refuse a longer address.
_LONGEST = 65_536
_TIME_TO_GREET = 10  # seconds
UNKNOWN_VISIT, BAD_MESSAGE = 4404, 4400
_ACTS: dict[str, Callable[[Desk], None]] = {
    "undo": Desk.undo,
    "redo": Desk.redo,
    "pin": Desk.pin,
    "next": partial(Desk.go, by=1),
    "previous": partial(Desk.go, by=-1),
    "leave": Desk.leave_lesson,
}


class _Outbox:
    """Holds the latest news of each kind, so that a slow browser costs no memory."""

    def __init__(self, socket: WebSocket) -> None:
        self._socket, self._loop = socket, asyncio.get_running_loop()
        self._latest: dict[str, News] = {}
        self._filled = asyncio.Event()

    def __call__(self, news: News) -> None:
        with suppress(RuntimeError):  # The server is shutting down.
            self._loop.call_soon_threadsafe(self._put, news)

    def _put(self, news: News) -> None:
        kind = next(
            key for key in ("picture", "sliders", "progress", "draft") if key in news.message
        )
        before = self._latest.pop(kind, None)
        if before and before.message.get("redraw"):
            news = News({**news.message, "redraw": True}, news.picture)
        self._latest[kind] = news
        self._filled.set()

    async def send(self) -> None:
        with suppress(WebSocketDisconnect, RuntimeError):
            while await self._filled.wait():
                self._filled.clear()
                while self._latest:
                    await self._send(self._latest.pop(next(iter(self._latest))))

    async def _send(self, news: News) -> None:
        line = json.dumps(news.message, separators=(",", ":")) + "\n"
        await self._socket.send_bytes(line.encode() + news.picture)


async def live(socket: WebSocket) -> None:
    await socket.accept()
    with suppress(WebSocketDisconnect, RuntimeError):
        try:
            greeting = await asyncio.wait_for(_message(socket), _TIME_TO_GREET)
            if visit := Visit.find(str(greeting.get("visit"))):
                await _serve(socket, visit, greeting)
            await socket.close(UNKNOWN_VISIT)
        except (ValueError, TimeoutError) as error:
            await socket.close(BAD_MESSAGE, str(error)[:100])


async def _serve(socket: WebSocket, visit: Visit, greeting: dict[str, Any]) -> None:
    outbox = _Outbox(socket)
    if "open" in greeting:
        _act(visit, greeting)
    visit.attach(outbox)
    if visit.draft is not None:
        visit.keep_draft(visit.draft)
    elif "draft" in greeting:
        _note(visit, greeting)
    sending = asyncio.create_task(outbox.send())
    try:
        while True:
            message = await _message(socket)
            (_note if "draft" in message or "arrived" in message else _act)(visit, message)
    finally:
        visit.detach(outbox)
        sending.cancel()


async def _message(socket: WebSocket) -> dict[str, Any]:
    received = await socket.receive()
    if received["type"] == "websocket.disconnect":
        raise WebSocketDisconnect
    text = received.get("text")
    if not isinstance(text, str) or len(text) > 2 * _LONGEST:
        raise ValueError("A message must be text, no longer than a link.")
    try:
        message = json.loads(text)
    except (ValueError, RecursionError):
        message = None
    if not isinstance(message, dict):
        raise ValueError("A message must be a JSON object.")
    return message


def _note(visit: Visit, message: dict[str, Any]) -> None:
    if isinstance(draft := message.get("draft"), str):
        visit.draft = draft
    if "arrived" in message:
        visit.arrived(message["arrived"])


def _act(visit: Visit, message: dict[str, Any]) -> None:
    number, step = message.get("n", 0), message.get("step")
    if not (_is_count(number) and (step is None or _is_count(step))):
        raise ValueError("n and step must be whole numbers.")
    if "act" in message:
        if (act := _ACTS.get(str(message["act"]))) is None:
            raise ValueError(f"An act must be one of {', '.join(_ACTS)}.")
        with visit.changing(heard=number) as desk:
            act(desk)
        return
    link, route, settings = (
        message.get("open", message.get("set")),
        visit.desk.route,
        visit.desk.settings,
    )
    if not (isinstance(link, dict) and all(isinstance(text, str) for text in link.values())):
        raise ValueError("Settings must be texts by name, as in a link.")
    if message.get("route") != route or route is None:
        return  # It was sent from a page that has since been left.
    kept = settings.chosen if settings and "open" not in message else {}
    whole = "".join(f"{name}={text}&" for name, text in (kept | link).items())
    if len(whole.encode()) > _LONGEST:
        raise ValueError("The settings are longer than a link can be.")
    with visit.changing(step, number) as desk:
        if "set" in message:
            tuning, continued = (message.get(key) is True for key in ("tuning", "continued"))
            desk.change(link, tuning=tuning, continued=continued)
        elif (to := str(message.get("to"))) in METHODS:
            desk.cross(to, link)
        else:
            desk.open(route, link)


def _is_count(value: object) -> bool:
    return type(value) is int and 0 <= value < 2**53
