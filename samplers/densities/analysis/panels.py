"""Adaptive quadrature in logs: a function as polynomials on panels, each with its own scale.

QUADPACK calls its integrand point by point and works on the plain scale. Here every round is
one call, e^1151 is no obstacle, and the polynomials that remain give the CDF.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.polynomial import legendre

from samplers.core.runs import Floats
from samplers.densities.analysis import bracketing
from samplers.densities.analysis.bracketing import EPS, SignedLog, ulp

DEGREE = 16
MAX_PANELS = 20_000
_ATOMS_PER_PANEL = 5
#: A panel needs this many floats or integers to hold its nodes apart.
_SHORTEST = 60
_TOLERANCE = 1e-10

# Gauss–Lobatto nodes include the ends, so no jump can hide between a panel's edge and a node.
_LAST = np.eye(DEGREE + 1)[DEGREE]
NODES = np.concatenate([[-1], legendre.legroots(legendre.legder(_LAST)).real, [1]])
NODES = (NODES - NODES[::-1]) / 2
_TO_VALUES = legendre.legvander(NODES, DEGREE).T
_TO_SERIES = np.linalg.inv(_TO_VALUES)
_WEIGHTS = _TO_SERIES[:, 0]

#: Midpoint Euler–Maclaurin: a sum over integers is the integral plus these times the change
#: in the first and third derivatives.
EULER_MACLAURIN = ((1, -1 / 24), (3, 7 / 5760), (5, -31 / 967680))
_CHANGES = [
    np.diff(legendre.legval([-1, 1], legendre.legder(np.eye(DEGREE + 1), order)))[:, 0]
    for order, _ in EULER_MACLAURIN
]


@dataclass(frozen=True, eq=False)
class Panels:
    """On (low, high), f·(high - low) is exp(scale) times a Legendre series.

    `mass` is the integral, `size` that of |f| and `error` a bound, all in units of exp(scale).
    Over the integers, k stands for the interval (k - ½, k + ½).
    """

    low: Floats
    high: Floats
    scale: Floats
    series: Floats
    mass: Floats
    size: Floats
    error: Floats

    def __len__(self) -> int:
        return self.low.size

    def __getitem__(self, index: Any) -> "Panels":
        return Panels(*(getattr(self, field.name)[index] for field in fields(self)))

    @property
    def log_size(self) -> Floats:
        return self.scale + np.log(self.size)

    def weighted(self, weight: Callable[[Floats], Floats]) -> Floats:
        """`mass` for f times a weight that is smooth on each panel."""
        x = self.low[:, None] + (self.high - self.low)[:, None] * (NODES + 1) / 2
        plain = self.series[:, 0]
        middle = weight(x[:, DEGREE // 2])
        return (self.series @ _TO_VALUES * weight(x)) @ _WEIGHTS + (self.mass - plain) * middle


def joined(parts: list[Panels]) -> Panels:
    """All the panels, in order of x."""
    columns = ([getattr(part, field.name) for part in parts] for field in fields(Panels))
    panels = Panels(*map(np.concatenate, columns))
    return panels[np.argsort(panels.low, kind="stable")]


def measure(fn: SignedLog, low: Floats, high: Floats, discrete: bool) -> Panels:
    """One polynomial for each interval. Short runs of integers are taken one by one."""
    if not discrete:
        return _interpolate(fn, low, high, False)
    short = high - low < _SHORTEST
    counts = (high - low)[short].astype(int)
    atoms = np.repeat(low[short] + 0.5 - (np.cumsum(counts) - counts), counts)
    atoms += np.arange(atoms.size)
    sign, level = fn(atoms) if atoms.size else (atoms, atoms)
    series = np.zeros((atoms.size, DEGREE + 1))
    series[:, 0] = sign
    exact = Panels(atoms - 0.5, atoms + 0.5, level, series, sign, np.abs(sign), 0 * sign)
    return joined([exact, _interpolate(fn, low[~short], high[~short], True)])


def _interpolate(fn: SignedLog, low: Floats, high: Floats, discrete: bool) -> Panels:
    width = high - low
    x = low[:, None] + width[:, None] * ((NODES + 1) / 2)
    if discrete:
        step = np.ones_like(low)
        x, inset = np.round(x), step / 2
    else:
        step = ulp(np.maximum(np.abs(low), np.abs(high)))
        inset = np.minimum(np.clip(width / 1000, step, 8 * step), width / 2)
    apart = np.minimum(step, width / _SHORTEST)
    x[:, 0], x[:, -1] = low + inset, high - inset  # A jump at an edge belongs to neither side.
    x[:, 1], x[:, -2] = np.maximum(x[:, 1], x[:, 0] + apart), np.minimum(x[:, -2], x[:, -1] - apart)
    sign, level = fn(x.ravel()) if x.size else (x, x)
    level = np.where(level < np.inf, level, -np.inf).reshape(x.shape)
    top = level.max(axis=1)
    values = sign.reshape(x.shape) * np.exp(level - np.where(top > -np.inf, top, 0)[:, None])
    series = values @ _TO_SERIES

    # Where floats or integers are sparse, interpolate through the points that were really used.
    moved = np.flatnonzero((width < 1e10 * step) & (width >= _SHORTEST * step) & (top > -np.inf))
    if moved.size:
        z = 2 * (x[moved] - low[moved, None]) / width[moved, None] - 1
        solved = np.linalg.solve(legendre.legvander(z, DEGREE), values[moved, :, None])
        series[moved] = solved[..., 0]
    mass = series[:, 0].copy()
    if discrete:
        for (order, factor), change in zip(EULER_MACLAURIN, _CHANGES, strict=True):
            mass += factor * (2 / width) ** order / width * (series @ change)
    size = np.where(values.min(axis=1) < 0, np.abs(values) @ _WEIGHTS, np.abs(mass))
    error = np.abs(series[:, -3:]).sum(axis=1)
    error[error < 16 * EPS * np.abs(top)] = 0  # No better than the logarithm itself.
    return Panels(low, high, top + np.log(width), series, mass, size, error)


def refine(
    fn: SignedLog,
    panels: Panels,
    discrete: bool,
    yardstick: Callable[[Panels], Any],
    budget: int = MAX_PANELS,
) -> Panels:
    """Quarter panels until each one's error is negligible beside exp(yardstick)."""
    noisy = np.empty(0)
    for _ in range(48):
        excess = panels.scale + np.log(panels.error / _TOLERANCE) - yardstick(panels)
        width = panels.high - panels.low
        rough = excess > 0
        if not discrete:
            rough &= width > 256 * ulp(panels.low)
        if noisy.size:
            rough &= ~np.isin(panels.low, noisy)
        chosen = np.flatnonzero(rough)
        room = (budget - np.count_nonzero(width > 1) if discrete else budget - len(panels)) // 3
        if discrete:
            room = min(room, (_ATOMS_PER_PANEL * budget - len(panels)) // _SHORTEST)
        if not chosen.size or room <= 0:
            break
        if chosen.size > room:
            chosen = np.sort(chosen[np.argsort(-excess[chosen])[:room]])
        cuts = bracketing.between(panels.low[chosen], panels.high[chosen], 4)
        if discrete:
            cuts = np.floor(cuts) + 0.5
        parts = measure(fn, cuts[:, :-1].ravel(), cuts[:, 1:].ravel(), discrete)
        # A small error that the quarters inherit is rounding, and splitting will not help.
        quarters = np.searchsorted(parts.low, cuts[:, :-1]).clip(max=len(parts) - 1)
        errors, before = np.sort(parts.error[quarters], axis=1), panels.error[chosen]
        stalled = (before < 1e-4) & (errors[:, 1] > before / 8)
        noisy = np.concatenate([noisy, cuts[stalled, :-1].ravel()])
        kept = np.ones(len(panels), dtype=bool)
        kept[chosen] = False
        panels = joined([panels[kept], parts])
    return panels
