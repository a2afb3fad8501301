"""Cutting the plane along the valleys that a chain finds hard to cross."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import scipy

from samplers.core.runs import Bools, Floats
from samplers.densities.plane.iterated_integrals import Sweep
from samplers.densities.plane.quadrature import NODES
from samplers.densities.plane.surface import Box, Surface

MIN_SHARE = 0.005
_MAX_MODES = 32
_GRID = 200

Region = Callable[[Floats, Floats], Bools]


@dataclass(frozen=True)
class Mode:
    """A region that valleys wall off, its share of the mass and its highest point."""

    contains: Region
    share: float
    peak: tuple[float, float]


def inside(box: Box, x: Floats, y: Floats) -> Bools:
    (left, right), (bottom, top) = box
    return (left < x) & (x <= right) & (bottom < y) & (y <= top)


def find_modes(
    surface: Surface, sweeps: tuple[Sweep, Sweep], window: Box, level: float
) -> tuple[Mode, ...]:
    """Look in two ways, and believe the one that finds more. `level` is a low contour of log f."""
    sweep = sweeps[0]
    heavy = sweep.shares > 1e-9
    (x, y), shares, log_f = sweep.points[:, heavy], sweep.shares[heavy], sweep.log_f[heavy]
    best: list[Mode] = []
    for regions in (_boxes(sweeps), _islands(surface, window, level)):
        modes = []
        for contains in regions:
            mask = contains(x, y)
            top = np.argmax(np.where(mask, log_f, -np.inf))
            modes.append(Mode(contains, float(shares[mask].sum()), (float(x[top]), float(y[top]))))
        best = max(best, [mode for mode in modes if mode.share > MIN_SHARE], key=len)
    return tuple(best)


def _islands(surface: Surface, window: Box, level: float) -> list[Region]:
    """The land nearest to each island above `level`: finds parallel ridges and nested rings.

    A grid breaks a ridge thinner than its cells into false islands, so then there is no answer.
    """
    xs, ys = (np.linspace(low, high, _GRID) for low, high in window)
    log_f = surface.log_values(xs[:, None], ys)
    land = log_f >= level
    labels, count = scipy.ndimage.label(land, np.ones((3, 3)))
    if not 1 < count <= _MAX_MODES:
        return []
    bends = [np.diff(log_f, 2, axis=0)[land[1:-1]], np.diff(log_f, 2, axis=1)[land[:, 1:-1]]]
    if not np.concatenate(bends).min(initial=0) > -2:
        return []
    owner = labels[tuple(scipy.ndimage.distance_transform_edt(~land, return_indices=True)[1])]

    def on_island(label: int, x: Floats, y: Floats) -> Bools:
        return np.asarray(owner[np.searchsorted(xs[:-1], x), np.searchsorted(ys[:-1], y)] == label)

    return [partial(on_island, label) for label in range(1, count + 1)]


def _boxes(sweeps: tuple[Sweep, Sweep]) -> list[Region]:
    """Split at the deepest valley of a marginal, then each part likewise: finds any narrow peak."""
    waiting: list[Box] = [((-np.inf, np.inf), (-np.inf, np.inf))]
    regions: list[Region] = []
    while waiting:
        box = waiting.pop()
        flow, cut, axis = min((*_valley(s, inside(box, *s.points)), s.axis) for s in sweeps)
        if flow < 0.4 and len(regions) + len(waiting) + 1 < _MAX_MODES:
            for part in ((cut, box[axis][1]), (box[axis][0], cut)):
                waiting.append((box[0], part) if axis else (part, box[1]))
        else:
            regions.append(partial(inside, box))
    return regions


def _valley(sweep: Sweep, mask: Bools) -> tuple[float, float]:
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
    cuts = np.flatnonzero((smaller > MIN_SHARE) & (density < 0.15 * peaks) & interior)
    if not len(cuts):
        return np.inf, 0.0
    medians = np.interp([below[cuts] / 2, (below[cuts] + below[-1]) / 2], below, np.sinh(t))
    flow = density[cuts] * (medians[1] - medians[0]) / smaller[cuts]
    ties = cuts[flow == flow.min()]
    return float(flow.min()), float(position[ties[len(ties) // 2]])
