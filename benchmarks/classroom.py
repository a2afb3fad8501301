"""A class on one server: visitors with no browser, on loopback, spread over every page."""

import asyncio
import random
import time
from collections.abc import Awaitable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

import numpy as np
import psutil

from benchmarks import live
from benchmarks.timing import Result
from benchmarks.visitor import Visitor, visitor
from samplerlab.catalog import METHODS
from samplerlab.frame.answering import build_page
from samplerlab.frame.request import Request
from samplerlab.frame.settings import Settings
from samplerlab.frame.task import Task

_PAUSE = 5  # seconds between a visitor's changes, or the length of one drag
_SETTLING = 10  # seconds from the first arrival to the first change
_MOST_MEMORY = 1.5e9


def _main_slider(route: str) -> str:
    form = build_page(Request(Settings(route)), Task()).form
    return form.main_slider or next(iter(form.sliders))


#: A page, its link, and the slider that moves.
_PLACES: list[tuple[str, dict[str, str], str]] = [
    *((route, {}, _main_slider(route)) for route in METHODS),
    ("accept_reject", {"n": "10000"}, "M"),
    (
        "accept_reject",
        {"target": "1/3 N(-3, 2) + 2/3 N(5, 2)", "proposal": "Cauchy(0, 4)"},
        "target.mean_1",
    ),
    ("accept_reject", {"target": "exp(-k cos(x)) on (0, 2pi)"}, "target.k"),
    ("monte_carlo", {"target": "Poisson(4)", "h": "x^2"}, "target.rate"),
    ("importance_sampling", {"target": "exp(-x^4 + k x^2)", "proposal": "StudentT(4)"}, "target.k"),
    ("metropolis_hastings", {"target": "exp(-x^2/2) (2 + sin(3x))"}, "delta"),
]


@dataclass
class _Log:
    waits: list[float] = field(default_factory=list)
    arrivals: list[float] = field(default_factory=list)
    errors: int = 0
    memory: int = 0

    @property
    def slow(self) -> float:
        return float(np.quantile(self.waits, 0.95))


def _value(slider: dict[str, Any], share: float) -> str:
    low, high = slider["low"], slider["high"]
    value = low * (high / low) ** share if slider["log"] else low + share * (high - low)
    return str(round(value)) if slider["integer"] else f"{value:.4g}"


async def _student(server: live.Server, number: int, end: float, drags: bool, log: _Log) -> None:
    """One who drags asks for the next picture as soon as the last has come, and rests every 5 s."""
    chance = random.Random(number)
    route, link, name = _PLACES[number % len(_PLACES)]
    await asyncio.sleep(chance.uniform(0, _PAUSE))
    came = time.monotonic()
    async with visitor(server, route, urlencode(link | {"seed": number})) as student:
        log.arrivals.append(time.monotonic() - came)
        await asyncio.sleep(came + _SETTLING - time.monotonic())
        slider = student.state["sliders"][name]
        while (start := time.monotonic()) < end:
            moving = drags
            while True:
                changes = {name: _value(slider, chance.uniform(0.3, 0.7))}
                log.waits.append(await student.change(changes, moving=moving))
                log.errors += not student.picture
                if not moving:
                    break
                moving = time.monotonic() < min(end, start + _PAUSE)
            log.errors += student.state["link"]["seed"] != str(number)
            await asyncio.sleep(min(end, start + _PAUSE) - time.monotonic())


async def _hog(server: live.Server, end: float, log: _Log) -> None:
    """Asks for the longest chain again as soon as it arrives."""
    async with visitor(server, "metropolis_hastings", "n=1000000") as hog:
        while time.monotonic() < end:
            await hog.change({"seed": str(time.monotonic_ns())})
            log.errors += not hog.picture


async def _watched(server: live.Server, log: _Log, *visitors: Awaitable[None]) -> _Log:
    """Notes the largest resident size of the server and its workers together."""
    done = asyncio.gather(*visitors, return_exceptions=True)
    main = psutil.Process(server.pid)
    while not done.done():
        with suppress(psutil.Error):
            log.memory = max(log.memory, sum(p.memory_info().rss for p in (main, *main.children())))
        await asyncio.wait([done], timeout=0.25)
    log.errors += sum(isinstance(outcome, Exception) for outcome in done.result())
    return log


async def _class(
    server: live.Server, size: int, seconds: float, drags: bool, hogs: int = 0
) -> _Log:
    log, end = _Log(), time.monotonic() + _SETTLING + seconds
    students = [_student(server, number, end, drags, log) for number in range(size)]
    return await _watched(server, log, *students, *(_hog(server, end, log) for _ in range(hogs)))


async def _one_by_one(server: live.Server) -> float:
    """The peer: the same pictures with nobody else on the server."""
    chance, waits = random.Random(0), []
    for route, link, name in _PLACES:
        async with visitor(server, route, urlencode(link)) as alone:
            for _ in range(4):
                value = _value(alone.state["sliders"][name], chance.uniform(0.3, 0.7))
                waits.append(await alone.change({name: value}))
    return _Log(waits).slow


async def _large_runs(server: live.Server) -> _Log:
    async def wander(one: Visitor) -> None:
        for route in ("importance_sampling", "accept_reject") * 6:
            await one.open(route, "n=1000000")
            log.errors += not one.picture
        await one.open("inverse_cdf", urlencode({"target": "exp(-x^2/2) sin(k x)^2"}))
        for k in range(1000, 1040):
            await one.change({"target.k": str(k)})
            log.errors += not one.picture

    log = _Log()
    async with visitor(server, "accept_reject", "") as one:
        return await _watched(server, log, wander(one))


async def _change_of_mind(server: live.Server) -> float:
    """The wait for a small run that is asked for while a very long one is under way."""
    async with visitor(server, "gibbs", urlencode({"target": "exp(-x^4 - y^4)", "n": 10})) as one:
        with suppress(TimeoutError):
            await asyncio.wait_for(one.change({"n": "20000"}), 1)
        return await one.change({"n": "11"})


def _row(name: str, log: _Log, alone: float, limit: float) -> Result:
    return Result(
        name,
        f"95% within {log.slow:.2f} s, {log.errors} errors, {log.memory / 1e6:.0f} MB",
        f"one at a time {alone:.2f} s",
        f"{log.slow / alone:.1f}× the time",
        f"≤ {limit} s, no errors, < 1.5 GB",
        log.slow <= limit and not log.errors and log.memory < _MOST_MEMORY,
    )


def measure() -> Iterator[Result]:
    with live.server(warm=True) as server:
        alone = asyncio.run(_one_by_one(server))
        for name, size, drags, hogs, limit in (
            ("30 visitors, all dragging", 30, True, 0, 0.8),
            ("120 visitors, a change every 5 s", 120, False, 0, 1),
            ("30 such visitors, and one who repeats 1,000,000 steps", 30, False, 1, 1),
        ):
            log = asyncio.run(_class(server, size, 30, drags, hogs))
            yield _row(name, log, alone, limit)
            if size > 30:
                first = f"95% have a picture within {np.quantile(log.arrivals, 0.95):.1f} s"
                yield Result(f"Those {size} arrive within {_PAUSE} s", first, "", "", "", None)
        wait = asyncio.run(_change_of_mind(server))
        yield Result("A new request during a long run", f"{wait:.2f} s", "", "", "≤ 1 s", wait <= 1)
    with live.server(warm=True) as server:
        log = asyncio.run(_large_runs(server))
    yield Result(
        "12 changes of page at n = 1,000,000, then 40 of a formula with 1,000 peaks",
        f"{log.memory / 1e6:.0f} MB, {log.errors} errors",
        "",
        "",
        "< 1.5 GB",
        log.memory < _MOST_MEMORY and not log.errors,
    )
