"""The control for a rejection sampler's M, which follows the smallest valid value until set."""

import math

import numpy as np

from samplerlab.frame.controls import Controls
from samplers.core import InputError
from samplers.densities import Density
from samplers.proposals import log_ratio, peak
from samplers.rejection import read_pair


def envelope_constant(page: Controls, target: Density, proposal: Density | str) -> float | None:
    """The argument `M`. Where no M is valid, "auto" picks one that shows why."""
    try:
        f, g = read_pair(target, proposal)
    except InputError:  # the sampler will say so, once all the controls are drawn
        f = g = target
    log_M = peak(f, g).log_value
    valid = math.isfinite(log_M)
    if not valid:
        bulk = log_ratio(f, g, f.ppf(np.linspace(0.05, 0.95, 37)))
        log_M = min(max(float(bulk.max()), f.log_normalizer), f.log_normalizer + math.log(5))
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
