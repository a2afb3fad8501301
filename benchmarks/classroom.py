"""A class on one server: light websocket clients on loopback, each changing a setting in turn."""

import asyncio
import random
import time
from dataclasses import dataclass, field

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Subprotocol

from benchmarks import live
from benchmarks.timing import Result

_SECONDS, _PAUSE, _PATIENCE = 60, 5, 60
_CLASS = 30
_LARGER = (60, 120, 180)
#: For each page: its link, with a place for the setting that changes, and that setting's range.
_PAGES = {
    "accept_reject": ("example=beta24-box&n=10000&M={:.4f}", 2.2, 4.0),
    "importance_sampling": ("example=normal-tail-exp&n=10000&proposal=Exponential({:.4f})", 0.3, 2),
    "metropolis_hastings": ("example=metropolis-tuned&n=10000&delta={:.4f}", 2.0, 40.0),
}


@dataclass
class _Log:
    waits: list[float] = field(default_factory=list)
    errors: int = 0
    memory: int = 0


async def _ask(socket: ClientConnection, route: str, link: str, seed: int) -> bool:
    """Rerun a page as the browser would. True if it drew a picture, and of this visitor's seed."""
    request = BackMsg()
    request.rerun_script.page_name = route
    request.rerun_script.query_string = f"{link}&seed={seed}"
    await socket.send(request.SerializeToString())
    own = False
    while True:
        answer = ForwardMsg.FromString(await socket.recv(decode=False))
        own |= f"('seed', '{seed}')".encode() in answer.delta.new_element.bidi_component.bytes
        if answer.WhichOneof("type") == "script_finished":
            return own


def _connect(server: live.Server) -> connect:
    address = f"ws://localhost:{server.port}/_stcore/stream"
    protocols = [Subprotocol("streamlit")]
    return connect(address, subprotocols=protocols, max_size=None, proxy=None, ping_interval=None)


async def _student(server: live.Server, number: int, seconds: float, log: _Log) -> None:
    chance = random.Random(number)
    route = list(_PAGES)[number % len(_PAGES)]
    link, low, high = _PAGES[route]
    end = time.monotonic() + seconds
    await asyncio.sleep(chance.uniform(0, min(_PAUSE, seconds)))
    async with _connect(server) as socket:
        while True:
            start = time.monotonic()
            asking = _ask(socket, route, link.format(chance.uniform(low, high)), 1000 + number)
            answered = await asyncio.wait_for(asking, _PATIENCE)
            log.errors += not answered
            log.waits.append(time.monotonic() - start)
            log.memory = max(log.memory, psutil.Process(server.pid).memory_info().rss)
            if max(start + _PAUSE, time.monotonic()) >= end:
                return
            await asyncio.sleep(start + _PAUSE - time.monotonic())


async def _hog(server: live.Server, seconds: float, log: _Log) -> None:
    """One visitor who asks for the largest run again as soon as it arrives."""
    end, seed = time.monotonic() + seconds, 0
    async with _connect(server) as socket:
        while time.monotonic() < end:
            seed += 1
            link = "example=metropolis-tuned&n=1000000"
            asking = _ask(socket, "metropolis_hastings", link, seed)
            answered = await asyncio.wait_for(asking, _PATIENCE)
            log.errors += not answered


async def _lecture(server: live.Server, size: int, seconds: float, hog: bool = False) -> _Log:
    log = _Log()
    visitors = [_student(server, number, seconds, log) for number in range(size)]
    visitors += [_hog(server, seconds, log)] if hog else []
    outcomes = await asyncio.gather(*visitors, return_exceptions=True)
    log.errors += sum(isinstance(outcome, Exception) for outcome in outcomes)
    return log


def _holds(log: _Log) -> bool:
    return bool(not log.errors and np.quantile(log.waits, 0.95) <= 1 and log.memory < 1.5e9)


def _result(name: str, log: _Log, alone: float, required: bool) -> Result:
    slow = float(np.quantile(log.waits, 0.95))
    return Result(
        name,
        f"95% within {slow:.2f} s, {log.errors} errors, {log.memory / 1e6:.0f} MB",
        f"3 visitors {alone:.2f} s",
        f"{slow / alone:.1f}× the time",
        "≤ 1 s, no errors, < 1.5 GB" if required else "",
        _holds(log) if required else None,
    )


def measure() -> list[Result]:
    with live.server() as server:
        asyncio.run(_lecture(server, 3, 1))  # the lecturer has opened the pages before
        alone = float(np.quantile(asyncio.run(_lecture(server, 3, 20)).waits, 0.95))
        log = asyncio.run(_lecture(server, _CLASS, _SECONDS))
        results = [_result(f"{_CLASS} visitors for a minute", log, alone, True)]
        log = asyncio.run(_lecture(server, _CLASS, _SECONDS / 2, hog=True))
        name = f"{_CLASS} visitors, and one who repeats 1,000,000 Metropolis steps"
        results.append(_result(name, log, alone, True))
        for size in _LARGER:
            log = asyncio.run(_lecture(server, size, _SECONDS / 2))
            results.append(_result(f"{size} visitors", log, alone, False))
            if not _holds(log):
                break
    return results
