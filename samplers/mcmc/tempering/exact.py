"""The heated laws f^(1/T), and how often settled walkers on them swap and cross valleys."""

import math
from dataclasses import dataclass

import numpy as np

from samplers.core.caching import cached_property, remembered
from samplers.core.runs import Floats, Interval
from samplers.densities.analysis.extrema import Supremum, supremum
from samplers.densities.analysis.integrals import integrate
from samplers.densities.base import Density
from samplers.mcmc.tempering.modes import modes_of
from samplers.mcmc.tempering.quadrature import Rule, rule_for

EVERYWHERE = (-math.inf, math.inf)
_POINTS = 160  # that stand for a heated law in `crossing`


@dataclass(frozen=True, eq=False)
class Heated:
    """The law proportional to f^(1/T) within `bounds`."""

    target: Density
    temperature: float
    bounds: Interval = EVERYWHERE

    @cached_property
    def rule(self) -> Rule:
        return rule_for(self.target)

    @cached_property
    def masses(self) -> Floats:
        """At the rule's nodes."""
        rule, (low, high) = self.rule, self.bounds
        logs = rule.log_widths + rule.levels / self.temperature
        if (inside := (low <= rule.x) & (rule.x <= high)).any():
            logs = np.where(inside, logs, -np.inf)
        logs -= logs.max()
        masses = np.exp(logs, where=logs > -600, out=np.zeros_like(logs))
        return np.asarray(masses / masses.sum())

    @property
    def resolved(self) -> bool:
        """Whether the rule holds this law. It cannot hold one whose integral is infinite."""
        return bool(self.masses[self.rule.unsure].sum() < 1e-4)

    @property
    def integrable(self) -> bool:
        if self.resolved or self.bounds != EVERYWHERE or self.temperature == 1:
            return True
        return not _diverges(self.target, self.temperature)

    @property
    def log_width(self) -> float:
        """The entropy: the log of the length of a uniform law that is as spread out."""
        held = self.masses > 0
        return float(self.masses[held] @ (self.rule.log_widths[held] - np.log(self.masses[held])))

    @property
    def mode_masses(self) -> Floats:
        modes = modes_of(self.target)
        return np.bincount(modes.of(self.rule.x), self.masses, modes.masses.size).astype(float)

    def quantiles(self, levels: Floats) -> Floats:
        x = self.rule.x
        return x[np.minimum(np.searchsorted(np.cumsum(self.masses), levels), x.size - 1)]

    def crossing(self, delta: float) -> float:
        """How often steps on ±δ cross the hardest valley, as a share of how often fresh draws do.

        The flow over a valley is ∬ min(p(x), p(y)) q(y − x), with x on one side and y on the other.
        Its sum over a few points of each mode is rough, and good enough to choose a ladder by.
        """
        modes, rule, masses = modes_of(self.target), self.rule, self.mode_masses
        which = np.flatnonzero(modes.matter)
        if which.size < 2:
            return 1.0
        each = max(_POINTS // which.size, 6)
        # The points crowd at each mode's edges, from where most crossings are made.
        edges = (1 - np.cos(np.linspace(0, np.pi, each + 1))) / 2
        before = (np.cumsum(masses) - masses)[which, None]
        levels = before + masses[which, None] * (edges[:-1] + edges[1:]) / 2
        at = np.minimum(np.searchsorted(np.cumsum(self.masses), levels.ravel()), rule.x.size - 1)
        weights = (masses[which, None] * np.diff(edges)).ravel()
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            reach = np.exp(rule.log_widths[at] - np.log(self.masses[at]) - math.log(2 * delta))
            near = np.abs(rule.x[at, None] - rule.x[at]) <= delta
            flow = np.outer(weights, weights) * np.where(near, np.minimum.outer(reach, reach), 0)
            sides = each * np.arange(1, which.size)
            over = np.array([flow[:side, side:].sum() for side in sides])
            share = np.cumsum(weights)[sides - 1]
            ease = over / (share * (weights.sum() - share))
        return float(np.clip(np.nan_to_num(ease, posinf=0).min(), 0, 1))


def swap_rate(cold: Heated, hot: Heated) -> float:
    """The mean of min(1, ratio), for independent states from the two laws.

    A swap that takes the higher f to the cold rung is always made, and by detailed balance as
    many go the other way. So the rate is 2·P(f(hot state) > f(cold state)), with ties counted half.
    """
    rule, (low, high) = hot.rule, hot.bounds
    p = np.where((low <= rule.x) & (rule.x <= high), cold.masses, 0)[rule.rising]
    return min(float(hot.masses[rule.rising] @ (2 * np.cumsum(p) - p)), 1.0)


def height_at(f: Density, x: Floats, temperature: float | Floats) -> Floats:
    """f^(1/T), scaled so that its top is 1. A pole is cut off at that height."""
    return np.asarray(np.exp(np.minimum(f.logpdf(x) - _log_top(f), 0) / temperature))


@remembered
def _log_top(f: Density) -> float:
    rule, cold = rule_for(f), Heated(f, 1.0)
    at = np.searchsorted(np.cumsum(cold.masses[rule.rising]), [0.8, 1 - 1e-9])
    usual, top = f.logpdf(rule.x[rule.rising[np.minimum(at, rule.x.size - 1)]])
    return float(usual if top - usual > 2 and not f.discrete and has_pole(f) else top)


@remembered
def summit(f: Density) -> Supremum:
    """The greatest log f, and where it is."""
    return supremum(f.logpdf, [f])


def has_pole(f: Density) -> bool:
    return summit(f).status == "unbounded"


@remembered
def _diverges(f: Density, temperature: float) -> bool:
    heated = integrate(lambda x: (np.ones_like(x), f.logpdf(x) / temperature), [f])
    return heated.status == "divergent"


@remembered
def has_heavy_tail(f: Density) -> bool:
    """Whether a tail falls so slowly that heat sends a walker off into it."""
    low, high = modes_of(f).span
    with np.errstate(all="ignore"):
        away = max(high - low, f.discrete) * np.geomspace(1e9, 2e9, 8)
        x = np.clip(np.append(low - away, high + away), -1e300, 1e300)
        x = np.round(x) if f.discrete else x
        return bool((f.logpdf(x) > _log_top(f) - 1e5).any())
