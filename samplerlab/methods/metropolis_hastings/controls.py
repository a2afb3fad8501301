"""The controls for a chain's δ, proposal and start, which follow the target until they are set."""

import math
from itertools import cycle, islice

import numpy as np

from samplerlab.frame.controls import Controls, read_number
from samplerlab.frame.density_controls import TypedControls
from samplerlab.frame.settings import AUTO
from samplerlab.frame.slider_ranges import Check, passes
from samplerlab.scene import drawing
from samplers.core import InputError, Interval, numerals
from samplers.densities import Density
from samplers.mcmc import read_setup, read_starts, tuning
from samplers.proposals import sound_proposal

_STEP_HELP = {
    "uniform": "A step is uniform between −δ and δ.",
    "normal": "A step is normal with standard deviation δ.",
    "lognormal": "A step multiplies x by exp(δZ), with Z standard normal.",
}
_START_HELP = (
    "Where the chain begins. On auto, the chains are spread over the target. Type 0, 5, 9 to give "
    "each its own."
)


def first_proposal(target: Density) -> str:
    """What an independence chain proposes from until the user chooses."""
    return sound_proposal(target) or ("Geometric(0.25)" if target.discrete else "Cauchy(0, 1)")


def step_size(page: Controls, target: Density, walk: str) -> float | None:
    """The argument `delta`."""
    best, slider = 1.0, (0.01, 100.0)
    try:
        curves = tuning(read_setup(target, 1, walk, None, True).reachable, walk)
    except InputError:  # the sampler will say so, once all the controls are drawn
        pass
    else:
        slider = (float(f"{curves.deltas[0]:.1g}"), float(f"{curves.deltas[-1]:.1g}"))
        if page.is_auto("delta"):
            best = curves.best_delta
    whole = target.discrete and walk == "uniform"
    rounding = " It is rounded away from 0 to a whole number." if target.discrete else ""
    help = f"The step size. {_STEP_HELP[walk]}{rounding} On auto, δ is the best one."
    return page.automatic("delta", "δ", best, slider=slider, log=True, integer=whole, help=help)


def starting_points(
    page: TypedControls, target: Density, walk: str, proposal: Density | None, chains: int
) -> float | tuple[float, ...] | None:
    """The argument `start`: a slider, or a box of text once it holds one number per chain.

    The laws' sliders stop where a chain could no longer start.
    """

    def starts(start: object, f: Density = target, g: Density | None = proposal) -> list[float]:
        return read_starts(read_setup(f, 1, walk, g, True), start, chains)

    text = page.settings.read("start", AUTO)
    listed = "," in text and not passes(lambda _: read_number("start", text), 0)
    start: float | tuple[float, ...] | None
    if listed:
        start = _one_each(page, chains)
    else:
        try:
            (middle,) = read_starts(read_setup(target, 1, walk, proposal, True), None, 1)
        except InputError:
            middle = float(target.ppf(0.5))
        start = _one_for_all(page, target, middle, starts)
    if start is None:
        page.unsaid.add("start")

    def check(target: Density, proposal: Density | None) -> object:
        if start is None:  # A start is then found, if the chain can move at all.
            return read_setup(target, 1, walk, proposal, True)
        return starts(start, target, proposal)

    page.require(check, target=target, proposal=proposal)
    return start


def _one_each(page: Controls, chains: int) -> tuple[float, ...] | None:
    points = page.numbers("start", "Start", help=_START_HELP, place="main")
    if len(points) > chains:
        page.note("Start", [f"Only {chains} of the {len(points)} points are used: raise Chains."])
    elif 1 < len(points) < chains:
        page.note("Start", [f"The {len(points)} points are used in turn for the {chains} chains."])
    return tuple(islice(cycle(points), chains)) or None


def _one_for_all(page: Controls, target: Density, middle: float, check: Check) -> float | None:
    """The slider may cross gaps in the support, and a start in one is moved to its nearer side."""
    spots = np.linspace(*_reach(target), 201)
    spots = np.unique(spots.round(0 if target.discrete else 3 - _decade(np.ptp(spots))))
    places = spots[np.isfinite(target.logpdf(spots))].tolist()
    low, high = (
        next((x for x in way if passes(check, x)), middle) for way in (places, places[::-1])
    )
    start = page.automatic(
        "start", "Start", middle, slider=(low, high), integer=target.discrete, help=_START_HELP
    )
    if start is None or not low < start < high or (target.discrete and start % 1):
        return start
    if not passes(check, start):
        nearest = sorted(places, key=lambda x: abs(x - start))
        moved = next((x for x in nearest if passes(check, x)), start)
        wanted, used = (numerals.show(x, 7) for x in (start, moved))
        page.note("Start", [f"A chain cannot start at {wanted}, so {used} is used."])
        return moved
    return start


def _decade(size: float) -> int:
    return math.floor(math.log10(size or 1))


def _reach(target: Density) -> Interval:
    low, high = drawing.spanning(target.window, margin=0.75)
    digits = 1 - _decade(high - low)
    low, high = round(low, digits), round(high, digits)
    return max(low, target.support[0]), min(high, target.support[1])
