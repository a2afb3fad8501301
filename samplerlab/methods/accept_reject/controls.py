"""The control for a rejection sampler's M, which follows the smallest valid value until set."""

import math

from samplerlab.frame.controls import Controls
from samplers.core import InputError
from samplers.densities import Density
from samplers.proposals import peak
from samplers.rejection import log_M_for_the_bulk, read_pair


def envelope_constant(page: Controls, target: Density, proposal: Density | str) -> float | None:
    """The argument `M`. Where no M is valid, "auto" picks one that shows why."""
    try:
        f, g = read_pair(target, proposal)
    except InputError:  # the sampler will say so, once all the controls are drawn
        f = g = target
    log_M = peak(f, g).log_value
    valid = math.isfinite(log_M)
    if not valid:
        log_M = log_M_for_the_bulk(f, g)
    held = abs(log_M) < 700
    following = math.exp(log_M) if held else math.nan
    if not valid:
        following = float(f"{following:.3g}") if held else 1.0
    M = page.automatic(
        "M",
        "M",
        following,
        slider=(float(f"{following / 4:.1g}"), float(f"{following * 2.5:.2g}")),
        help="The envelope is M times the proposal. On auto, M is the smallest that is valid.",
    )
    return following if M is None and not valid else M
