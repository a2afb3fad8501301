"""The controls for a chain's δ, proposal and start, which follow the target until they are set."""

import math

from samplerlab.frame.controls import Controls, read_number
from samplerlab.frame.settings import AUTO
from samplerlab.scene import drawing
from samplers.core import InputError
from samplers.densities import Density
from samplers.mcmc import read_setup, read_starts, tuning
from samplers.proposals import sound_proposal

_STEP_HELP = {
    "uniform": "A step is uniform between −δ and δ.",
    "normal": "A step is normal with standard deviation δ.",
    "lognormal": "A step multiplies x by exp(δZ), with Z standard normal.",
}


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
    help = f"{_STEP_HELP[walk]}{rounding} On auto, δ is the best one."
    return page.automatic("delta", "δ", best, slider=slider, log=True, integer=whole, help=help)


def starting_points(
    page: Controls, target: Density, walk: str, proposal: Density | None
) -> float | tuple[float, ...] | None:
    """The argument `start`: a slider, or a box of text once it holds one number per chain."""
    help = "On auto, the chains are spread over the target. Type 0, 5, 9 to give each its own."
    text = page.settings.read("start", AUTO)
    try:
        read_number("start", text)
    except InputError:
        if "," in text:
            return page.numbers("start", "Start", help=help, place="main") or None
    try:
        (middle,) = read_starts(read_setup(target, 1, walk, proposal, True), None, 1)
    except InputError:
        middle = float(target.ppf(0.5))
    low, high = drawing.spanning(target.window, margin=0.75)
    digits = 1 - math.floor(math.log10(high - low))
    low, high = round(low, digits), round(high, digits)
    low, high = max(low, target.support[0]), min(high, target.support[1])
    if target.discrete:
        low, high = round(low), round(high)
    return page.automatic(
        "start", "Start", middle, slider=(low, high), integer=target.discrete, help=help
    )
