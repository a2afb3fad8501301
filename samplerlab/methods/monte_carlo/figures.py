"""Monte Carlo integrals: the verdict, figures and colours that its views share."""

import math

from samplerlab.scene.estimate_panels import needed_figure
from samplerlab.scene.model import Figure
from samplers.estimation import MonteCarloRun

#: Each design's name and colour.
STYLES = {
    "plain": ("plain", "accept"),
    "antithetic": ("antithetic", "proposal"),
    "sobol": ("Sobol", "extra"),
}


def verdict(run: MonteCarloRun) -> str:
    if run.exact_variance == 0:
        return "h is constant, so every draw gives the exact value."
    return "h has a finite variance, so the error falls as 1/√n and is nearly normal for large n."


def draws_for(run: MonteCarloRun, precision: float) -> Figure:
    variance = run.exact_variance
    return needed_figure(math.log(variance) if variance else -math.inf, precision)
