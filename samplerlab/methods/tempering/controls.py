"""The controls of a ladder. Each follows the target until it is set."""

import math
from contextlib import suppress
from typing import Any, cast

from samplerlab.frame.controls import Controls, read_number
from samplerlab.frame.density_controls import TypedControls
from samplerlab.frame.settings import AUTO
from samplerlab.scene import drawing
from samplers.core import InputError, Interval, checks
from samplers.densities import Density
from samplers.mcmc import MAX_RUNGS, local_step, read_setup, read_starts

_START_HELP = "Where all the walkers begin. On auto, near the target's median."
_WALLS = {"auto": "Auto", "true": "On", "false": "Off"}


def top_temperature(page: Controls) -> float | None:
    help = "The hottest temperature. On auto, it is just hot enough to cross the valleys freely."
    return page.automatic("top", "Top T", 10, slider=(1, 10_000), log=True, help=help)


def rung_count(page: Controls, prominent: bool) -> float | None:
    help = "How many walkers there are. On auto, enough for over half of the swaps to succeed."
    return page.automatic(
        "rungs",
        "Rungs",
        3,
        slider=(2, MAX_RUNGS),
        integer=True,
        help=help,
        place="main" if prominent else "more",
    )


def cold_step(page: Controls, target: Density) -> float | None:
    best = local_step(target)
    help = (
        "The cold walker and plain Metropolis step uniformly between −δ and δ; hot walkers step "
        "further. On auto, δ suits one peak."
    )
    slider = (max(best / 30, target.discrete), best * 30)
    return page.automatic(
        "delta",
        "Cold step δ",
        best,
        slider=(float(f"{slider[0]:.1g}"), float(f"{slider[1]:.1g}")),
        log=True,
        integer=target.discrete,
        help=help,
        place="setup",
    )


def starting_point(page: TypedControls, target: Density) -> float | None:
    """The argument `start`. Once it is set, the target's sliders stop short of leaving it."""

    def check(target: Density) -> object:
        return read_starts(read_setup(target, 1, "uniform", None, True), start, 1)

    if (start := _start(page, target)) is None:
        page.unsaid.add("start")
    else:
        page.require(check, target=target)
    return start


def _start(page: Controls, target: Density) -> float | None:
    """A slider over the piece of the support that holds the start; a box if that is one point."""

    def typed() -> float:
        return checks.real("start", read_number("start", page.settings.read("start", AUTO)))

    at = float(target.ppf(0.5))
    with suppress(InputError):  # It is on auto, or the control will say what is wrong.
        at = typed()
    low, high = _usable_stretch(target, at)
    style: dict[str, Any] = {"help": _START_HELP, "place": "setup"}
    if low < high:
        whole = target.discrete
        return page.automatic("start", "Start", at, slider=(low, high), integer=whole, **style)
    page.text("start", "Start", AUTO, **style)
    return None if page.is_auto("start") else cast(float | None, page.checked("start", typed))


def _usable_stretch(target: Density, x: float) -> Interval:
    """Within sight and within the piece nearest to x, but off its ends, where f may be 0."""
    first, last = min(target.pieces, key=lambda piece: max(piece[0] - x, x - piece[1], 0))
    low, high = drawing.spanning(target.window, margin=0.25)
    digits = 1 - math.floor(math.log10(high - low))
    low, high = max(round(low, digits), first), min(round(high, digits), last)
    if target.discrete:
        return math.ceil(low), math.floor(high)
    inset = (high - low) / 100
    return low + inset * (low == first), high - inset * (high == last)


def walls(page: Controls) -> bool | None:
    help = (
        "Walls keep the hot walkers near the peaks, so that they are not lost in a heavy tail. On "
        "auto, they go up if a tail is heavy and Top T is on auto too."
    )
    choice = page.choice("walls", "Walls", _WALLS, help=help)
    return None if choice == "auto" else choice == "true"
