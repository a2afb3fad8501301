"""One rule for integrating f^(1/T) at any temperature T.

Heat moves the mass into the valleys and far into the tails. So the cells of a chain's mesh are
carried on outwards, and halved until log f changes little within each beside its depth below the
top. The rule is built once for a target, and a new temperature then costs one exponential.
"""

import math
from dataclasses import dataclass

import numpy as np

from samplers.core.caching import remembered
from samplers.core.runs import Bools, Floats, Ints
from samplers.densities.base import Density
from samplers.mcmc.metropolis.mesh import LARGEST, mesh
from samplers.mcmc.metropolis.moves import Walk
from samplers.mcmc.tempering.modes import modes_of

_GAUSS = 0.5 + np.array([[-0.5], [0.5]]) / math.sqrt(3)
_PROBES = np.array([[0.02], [0.5], [0.98]])
_DOUBLINGS = 2.0 ** np.arange(-10, 300)
_DEEPEST = 1e14  # below the top, in log f; the hottest law allowed has no mass there
_MOST_CELLS = 40_000


@dataclass(frozen=True, eq=False)
class Rule:
    """Nodes in rising order, with the length that each stands for and log f less its greatest.

    `rising` sorts them by level. `unsure` marks those that are too coarse or too far out to trust,
    or all, if the rule fails to give f itself a mass of 1.
    """

    x: Floats
    log_widths: Floats
    levels: Floats
    rising: Ints
    unsure: Bools


@remembered
def rule_for(law: Density) -> Rule:
    inner = mesh(law, Walk("uniform", 1.0, law.discrete)).edges
    with np.errstate(all="ignore"):
        steps = (inner[-1] - inner[0]) * _DOUBLINGS
        outer = np.concatenate([inner[0] - steps, inner[-1] + steps])
        low, high, rough = _refined(law, _edges(law, np.append(inner, outer)))
        x = _points(law, low, high, _GAUSS).T.ravel()
        levels, log_widths = law.logpdf(x), np.repeat(np.log((high - low) / 2), 2)
        kept = np.isfinite(levels) & (levels > -_DEEPEST)
        if not kept.any():  # All the mass lies within a rounding error of one point.
            return Rule(x[:1], np.zeros(1), np.zeros(1), np.zeros(1, int), np.ones(1, bool))
        unsure = np.repeat(rough, 2) | (np.abs(x) > min(steps[-30], LARGEST / 1e9))
        x, levels, log_widths, unsure = x[kept], levels[kept], log_widths[kept], unsure[kept]
        unsure |= not abs(np.exp(levels + log_widths).sum() - 1) < 1e-3
    return Rule(x, log_widths, levels - levels.max(), np.argsort(levels), unsure)


def _edges(law: Density, edges: Floats) -> Floats:
    """With the ends of the support's pieces, and the places where walls would stand."""
    ends = np.array([*law.pieces, modes_of(law).span])
    low, high = law.support
    if law.discrete:
        edges, ends = np.floor(edges) + 0.5, ends + np.array([-0.5, 0.5])
        low, high = low - 0.5, high + 0.5
    edges = np.append(edges, ends)
    return np.unique(edges[(max(low, -LARGEST) <= edges) & (edges <= min(high, LARGEST))])


def _points(law: Density, low: Floats, high: Floats, shares: Floats) -> Floats:
    x = low + (high - low) * shares
    return np.round(x) if law.discrete else x


def _refined(law: Density, edges: Floats) -> tuple[Floats, Floats, Bools]:
    """The cells' ends, and which of the cells are still rough."""
    low, high, top = edges[:-1], edges[1:], None
    for _ in range(50):
        levels = np.clip(law.logpdf(_points(law, low, high, _PROBES)), -_DEEPEST, _DEEPEST)
        top = levels[levels < _DEEPEST].max(initial=-_DEEPEST) if top is None else top
        depth = np.maximum(top - levels.max(axis=0), 0)
        middle = np.floor(low / 2 + high / 2) + 0.5 if law.discrete else low / 2 + high / 2
        rough = (np.ptp(levels, axis=0) > 0.04 * (1 + depth)) & (low < middle) & (middle < high)
        low, middle, high = low[rough], middle[rough], high[rough]
        if not low.size or edges.size + low.size > _MOST_CELLS:
            break
        edges = np.append(edges, middle)
        low, high = np.append(low, middle), np.append(middle, high)
    edges = np.sort(edges)
    return edges[:-1], edges[1:], np.isin(edges[:-1], low)
