"""Exact answers for a resample. Uncached, as the target may hold private data."""

import math
from dataclasses import dataclass

import numpy as np

from samplers.core.runs import Floats, Interval
from samplers.core.terms import Terms
from samplers.densities.analysis.extrema import supremum
from samplers.densities.analysis.integrals import Integral, integrate
from samplers.densities.base import Density
from samplers.densities.cells import Cells, cut_into_cells
from samplers.proposals.coverage import masses, without
from samplers.proposals.ratio import log_ratio


@dataclass(frozen=True)
class WeightLaw:
    """What is known of the weights w = f/g before any is drawn."""

    #: E w² = ∫ f²/g, over where g > 0.
    mean_square: Integral
    #: Where f has mass that g never proposes, and how much.
    gaps: tuple[Interval, ...]
    missed: float

    @property
    def ess_share(self) -> float:
        """(E w)² / E w², which ESS/m tends to. 0 if the weights have infinite variance."""
        square = self.mean_square
        if square.status == "divergent" or self.missed >= 1 or square.log_abs == -math.inf:
            return 0.0
        return math.exp(min(0.0, 2 * math.log1p(-self.missed) - square.log_abs))


def weight_law(f: Density, g: Density) -> WeightLaw:
    def signed_log(x: Floats) -> tuple[Floats, Floats]:
        log_f, log_g = f.logpdf(x), g.logpdf(x)
        with np.errstate(invalid="ignore"):
            return np.ones_like(x), np.where(log_g > -np.inf, 2 * log_f - log_g, -np.inf)

    gaps = without(f.pieces, g.pieces, discrete=f.discrete)
    real = {gap: p for gap, p in zip(gaps, masses(f, gaps), strict=True) if p > 1e-12}
    return WeightLaw(integrate(signed_log, [f, g]), tuple(real), min(1.0, math.fsum(real.values())))


@dataclass(frozen=True, eq=False)
class Stages:
    """The two laws that a resample's error comes from, on the cells of the target."""

    cells: Cells
    #: The chance that g lands in each cell, and the weight there. A last entry is for elsewhere.
    chances: Floats
    weights: Floats

    def weighing(self, values: Floats) -> Terms:
        """The terms of the weighted mean, given h in each cell."""
        return Terms(np.append(values, 0.0), self.chances, self.weights)

    def picking(self, values: Floats) -> Terms:
        return Terms(values, self.cells.chances)


def stages(f: Density, g: Density) -> Stages:
    cells = cut_into_cells(f, g.knots)
    log_w = log_ratio(f, g, cells.x) - f.log_normalizer
    reached = log_w > -np.inf
    weights = np.exp(np.clip(log_w, -300, 300))
    chances = np.where(reached, np.minimum(cells.chances / weights, 1), 0.0)
    chances = np.append(chances, max(0.0, 1 - chances.sum()))
    return Stages(cells, chances / chances.sum(), np.append(weights * reached, 0.0))


def mode(law: Density) -> float:
    """Where the density is highest."""
    at = supremum(law.log_typed, [law]).at
    # Comparing heights places a smooth peak to half the digits; a parabola finds the rest.
    step = 1e-6 * float(np.ptp(law.window))
    left, top, right = law.log_typed(at + step * np.array([-1, 0, 1])).tolist()
    bend = 2 * top - left - right
    return at + step * (right - left) / (2 * bend) if abs(right - left) < bend < 1e-6 else at
