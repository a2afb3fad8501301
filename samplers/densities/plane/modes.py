"""Cutting the plane along the valleys that a chain finds hard to cross."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import scipy

from samplers.core.runs import Bools, Floats, Ints
from samplers.densities.plane.iterated_integrals import Sweep
from samplers.densities.plane.quadrature import NODES
from samplers.densities.plane.surface import Box, Surface

MIN_SHARE = 0.005
MATTERS = 0.05
"""A mode matters if it holds this share of the mass, or of either variance, however light it is."""

_MAX_MODES = 32
_GRID = 200
_DEPTH = 0.8  # in log f

Region = Callable[[Floats, Floats], Bools]


@dataclass(frozen=True)
class Mode:
    """A region that valleys wall off, its share of the mass and its highest point."""

    contains: Region
    share: float
    peak: tuple[float, float]
    variance_share: float  # the larger of its shares of the two variances; 0 if there are none


def inside(box: Box, x: Floats, y: Floats) -> Bools:
    (left, right), (bottom, top) = box
    return (left < x) & (x <= right) & (bottom < y) & (y <= top)


def find_modes(
    surface: Surface, sweeps: tuple[Sweep, Sweep], window: Box, level: float, moments: Floats
) -> tuple[Mode, ...]:
    """Look in two ways, and believe the one that finds more.

    `level` is a low contour of log f, and `moments` has each axis's mean and variance as a row.
    """
    sweep = sweeps[0]
    heavy = sweep.shares > 1e-9
    (x, y), shares, log_f = sweep.points[:, heavy], sweep.shares[heavy], sweep.log_f[heavy]
    spreads = [shares * _squares(v, *pair) for v, pair in zip((x, y), moments, strict=True)]
    best: list[Mode] = []
    for regions in (_boxes(sweeps, moments), _islands(surface, window, level)):
        modes = []
        for contains in regions:
            mask = contains(x, y)
            top = np.argmax(np.where(mask, log_f, -np.inf))
            peak, spread = (float(x[top]), float(y[top])), max(s[mask].sum() for s in spreads)
            modes.append(Mode(contains, float(shares[mask].sum()), peak, float(spread)))
        kept = [mode for mode in modes if mode.share > MIN_SHARE or mode.variance_share > MATTERS]
        best = max(best, kept, key=len)
    return tuple(best)


def _squares(values: Floats, mean: float, variance: float) -> Floats:
    return (values - mean) ** 2 / variance if 0 < variance < np.inf else np.zeros_like(values)


def _islands(surface: Surface, window: Box, level: float) -> list[Region]:
    """The land nearest to each island as the water rises from `level`: finds ridges and rings too.

    A grid breaks a ridge thinner than its cells into false islands, so then there is no answer.
    """
    xs, ys = (
        np.unique(np.round(np.linspace(low - 1, high + 1, _GRID)))
        if whole
        else np.linspace(low, high, _GRID)
        for (low, high), whole in zip(window, surface.whole, strict=True)
    )
    log_f = surface.log_values(xs[:, None], ys)
    land = log_f >= level
    bends = [np.diff(log_f, 2, axis=0)[land[1:-1]], np.diff(log_f, 2, axis=1)[land[:, 1:-1]]]
    if not np.concatenate(bends).min(initial=0) > -2:
        return []
    labels = max((_flooded(log_f, water) for water in _waters(log_f, level)), key=np.max)
    if not 1 < (count := int(labels.max())) <= _MAX_MODES:
        return []
    owner = labels[tuple(scipy.ndimage.distance_transform_edt(labels == 0, return_indices=True)[1])]

    def on_island(label: int, x: Floats, y: Floats) -> Bools:
        return np.asarray(owner[np.searchsorted(xs[:-1], x), np.searchsorted(ys[:-1], y)] == label)

    return [partial(on_island, label) for label in range(1, count + 1)]


def _waters(log_f: Floats, level: float) -> list[tuple[float, float]]:
    """Levels to flood to, each with the height that an island must reach to count.

    Above `level` they lie `_DEPTH` below the lower summits, to part peaks that a saddle joins.
    """
    rows = np.maximum(np.maximum(log_f[:-2], log_f[2:]), log_f[1:-1])
    around = np.maximum(np.maximum(rows[:, :-2], rows[:, 2:]), rows[:, 1:-1])
    summits = np.sort(around[(around == log_f[1:-1, 1:-1]) & (around >= level)])[:-1]
    heights = np.unique(np.floor(4 * (summits - level)) / 4 + level)[:3].tolist()
    return [(level, level), *((height - _DEPTH, height) for height in heights)]


def _flooded(log_f: Floats, water: tuple[float, float]) -> Ints:
    """A number from 1 up for each island that counts, and 0 elsewhere."""
    labels, count = scipy.ndimage.label(log_f >= water[0], np.ones((3, 3)))
    counts = np.bincount(labels[log_f >= water[1]], minlength=count + 1) > 0
    return np.asarray((np.cumsum(counts) * counts)[labels] if count > 1 else labels)


def _boxes(sweeps: tuple[Sweep, Sweep], moments: Floats) -> list[Region]:
    """Split at the deepest valley of a marginal, then each part likewise: finds any narrow peak."""
    waiting: list[Box] = [((-np.inf, np.inf), (-np.inf, np.inf))]
    regions: list[Region] = []
    while waiting:
        box = waiting.pop()
        flow, cut, axis = min(
            (*_valley(s, inside(box, *s.points), *moments[s.axis]), s.axis) for s in sweeps
        )
        if flow < 0.4 and len(regions) + len(waiting) + 1 < _MAX_MODES:
            for part in ((cut, box[axis][1]), (box[axis][0], cut)):
                waiting.append((box[0], part) if axis else (part, box[1]))
        else:
            regions.append(partial(inside, box))
    return regions


def _valley(sweep: Sweep, mask: Bools, mean: float, variance: float) -> tuple[float, float]:
    """How freely mass flows across the best cut, and where it is. Flat ground scores about 1.

    The score is the density at the cut × the distance between the two sides ÷ the smaller mass.
    """
    t = sweep.lines.nodes.ravel()
    position = sweep.axis_map.position(t)
    mass = np.bincount(sweep.line[mask], sweep.shares[mask], len(t))
    whole = np.bincount(sweep.line, sweep.shares, len(t))
    density = np.exp(sweep.lines.log_values.ravel() - sweep.log_total) / np.cosh(t)
    density *= np.where(whole > 1e-9, mass / whole, 1.0)
    below = np.cumsum(mass)
    smaller = np.minimum(below, below[-1] - below)
    peaks = np.minimum(np.maximum.accumulate(density), np.maximum.accumulate(density[::-1])[::-1])
    # A panel's end is a hint, where a formula may be undefined on that one line.
    interior = np.arange(len(t)) % len(NODES) % (len(NODES) - 1) > 0
    if sweep.axis_map.whole:  # A number that is skipped, as the odd ones may be, is no valley.
        interior = np.isfinite(sweep.lines.log_masses.ravel())
    spread = np.cumsum(mass * _squares(position, mean, variance))
    telling = np.where(below == smaller, spread, spread[-1] - spread) > MATTERS
    cuts = np.flatnonzero(((smaller > MIN_SHARE) | telling) & (density < 0.15 * peaks) & interior)
    if not len(cuts):
        return np.inf, 0.0
    medians = np.interp([below[cuts] / 2, (below[cuts] + below[-1]) / 2], below, np.sinh(t))
    flow = density[cuts] * (medians[1] - medians[0]) / smaller[cuts]
    ties = cuts[flow == flow.min()]
    return float(flow.min()), float(position[ties[len(ties) // 2]])
