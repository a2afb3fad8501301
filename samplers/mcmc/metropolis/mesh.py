"""Thousands of small cells that resolve a law as a chain sees it.

The exact acceptance rate is a sum over this mesh, and the transition kernel lives on a coarser
copy. It does not depend on δ, so tuning never rebuilds it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from samplers.core.caching import remembered
from samplers.core.runs import Floats, Ints
from samplers.densities.base import Density
from samplers.mcmc.metropolis.moves import Independent, Move, any_step

SMALLEST, LARGEST = 1e-300, 1e300
"""A mesh stops at these sizes of x."""

_TAIL_CHANCES = expit(np.linspace(-33, -2, 94))
_CELL_MASS = 2.5e-4
_MOST_CELLS = 30_000
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_NOISE = 5e-12


@dataclass(frozen=True, eq=False)
class Mesh:
    """Positions are x, or log x for a log-normal walk. A discrete law has edges at half-integers.

    `mass` and `reach` are what f and the move's g give to each cell. The `nodes` and `weights`
    are a quadrature rule for f, and `levels` is log f/g there, with ties broken.
    """

    edges: Floats
    mass: Floats
    reach: Floats
    nodes: Floats
    weights: Floats
    levels: Floats


def mesh(law: Density, move: Move) -> Mesh:
    return _mesh(law, any_step(move))


def to_x(move: Move, position: Floats) -> Floats:
    return np.exp(position) if move.logarithmic else position


def turns(levels: Floats) -> Ints:
    """The indices of the peaks and troughs."""
    rising = np.diff(levels) > 0
    return np.flatnonzero(rising[1:] != rising[:-1]) + 1


@remembered
def _mesh(law: Density, move: Move) -> Mesh:
    coarse = _filled(law, move, _refined(law, move, _seeds(law, move)))
    return _filled(law, move, _graded(law, move, coarse))


def _quantiles(law: Density) -> Floats:
    bulk = np.linspace(0.12, 0.88, 39)
    return np.concatenate([law.ppf(_TAIL_CHANCES), law.ppf(bulk), law.isf(_TAIL_CHANCES)])


def _seeds(law: Density, move: Move) -> Floats:
    """Edges at the quantiles and knots of f and g, between f's outermost quantiles."""
    x = np.clip(_quantiles(law), SMALLEST if move.logarithmic else -LARGEST, LARGEST)
    low, high = x.min(), x.max()
    x = np.concatenate([x, law.knots])
    if isinstance(move, Independent):
        x = np.concatenate([x, _quantiles(move.proposal), move.proposal.knots])
    x = np.unique(x[(low <= x) & (x <= high)])
    if law.discrete:
        if high - low < _MOST_CELLS:
            return np.arange(low - 0.5, high + 1)
        return np.unique(np.round(x)[:, None] + [-1.5, -0.5, 0.5, 1.5])
    positions = np.unique(np.log(x) if move.logarithmic else x)
    if positions.size == 1:  # The whole law lies within one rounding error.
        return np.nextafter(positions[0], [-np.inf, np.inf])
    return positions


def _split(law: Density, low: Floats, high: Floats, parts: int) -> Floats:
    """The edges that cut each of the cells into equal parts."""
    return _snapped(law, (low + (high - low) * (np.arange(1, parts) / parts)[:, None]).ravel())


def _snapped(law: Density, edges: Floats) -> Floats:
    return np.floor(edges) + 0.5 if law.discrete else edges


def _refined(law: Density, move: Move, edges: Floats) -> Floats:
    """Split cells until none holds much mass, or some mass and a steep slope."""
    edges = np.union1d(edges, _split(law, edges[:-1], edges[1:], 6 if edges.size < 2000 else 2))
    low, high = edges[:-1], edges[1:]
    for _ in range(12):
        mass = _masses(law, to_x(move, low), to_x(move, high))
        levels = np.clip(_level(law, move, _gauss_nodes(law, low, high)), -1e9, 1e9)
        steepness = np.minimum(np.abs(levels[1] - levels[0]), 3)
        rough = (mass > _CELL_MASS) | (mass * steepness**2 > 1e-8)
        if law.discrete:
            rough &= high - low > 1
        if not rough.any() or edges.size + 2 * rough.sum() > _MOST_CELLS:
            break
        cuts = np.vstack([low[rough], _split(law, low[rough], high[rough], 3).reshape(2, -1)])
        low, high = cuts.ravel(), np.vstack([cuts[1:], high[rough]]).ravel()
        edges = np.union1d(edges, low)
        low, high = low[low < high], high[low < high]
    return edges


def _graded(law: Density, move: Move, coarse: Mesh) -> Floats:
    """Crowd edges round each end, jump, peak and trough: a small step is refused only there."""
    edges = coarse.edges
    centres = np.concatenate([edges[[0, -1]], _jumps(law, move, edges), _tops(law, move, coarse)])
    cell = np.clip(np.searchsorted(edges, centres) - 1, 0, edges.size - 2)
    below = np.concatenate([[0], np.cumsum(coarse.mass)])
    nearby = below[np.minimum(cell + 30, edges.size - 1)] - below[np.maximum(cell - 30, 0)]
    centres = centres[np.argsort(-nearby)[: min(int((nearby > 1e-9).sum()), 200)]]
    if not centres.size:
        return edges
    share = np.interp(centres, edges, below)
    shrinking = np.geomspace(1e-7, 1, int(np.clip(2000 / centres.size, 12, 240)))[:, None]
    extra = [centres]
    for side in (-1, 1):
        span = np.interp(share + side * 20 * _CELL_MASS, below, edges) - centres
        extra.append((centres + span * shrinking).ravel())
    new = _snapped(law, np.concatenate(extra))
    return np.union1d(edges, new[(edges[0] < new) & (new < edges[-1])])


def _jumps(law: Density, move: Move, edges: Floats) -> Floats:
    """The edges across which the level jumps."""
    if law.discrete:
        return np.empty(0)
    inner = edges[1:-1]
    nudge = 1e-6 * np.minimum(inner - edges[:-2], edges[2:] - inner) + 4 * np.spacing(np.abs(inner))
    levels = np.clip(_level(law, move, np.stack([inner - nudge, inner + nudge])), -1e9, 1e9)
    jumps: Floats = inner[np.abs(levels[1] - levels[0]) > 1e-2]
    return jumps


def _tops(law: Density, move: Move, coarse: Mesh) -> Floats:
    """The peaks and troughs of the level, each found by zooming in."""
    at = turns(coarse.levels)
    if law.discrete or not at.size:
        return coarse.nodes[at]
    sign = np.sign(coarse.levels[at] - coarse.levels[at - 1])
    low, high = coarse.nodes[at - 1], coarse.nodes[at + 1]
    each = np.arange(at.size)
    for _ in range(4):
        tries = np.linspace(low, high, 33)
        best = np.clip(np.argmax(sign * _level(law, move, tries), axis=0), 1, 31)
        low, high = tries[best - 1, each], tries[best + 1, each]
    return (low + high) / 2


def _gauss_nodes(law: Density, low: Floats, high: Floats) -> Floats:
    nodes = low + (high - low) * _GAUSS[:, None]
    return np.round(nodes) if law.discrete else nodes


def _level(law: Density, move: Move, positions: Floats) -> Floats:
    """log f/g, and -inf where that has no value."""
    x = to_x(move, positions).ravel()
    with np.errstate(invalid="ignore"):
        level = law.logpdf(x) - move.log_g(x)
    return np.where(np.isnan(level), -np.inf, level).reshape(positions.shape)


def _masses(law: Density, low: Floats, high: Floats) -> Floats:
    """P(low < X ≤ high), from the CDF where a difference keeps its digits."""
    heights = law.pdf(_gauss_nodes(law, low, high).ravel()).reshape(2, -1)
    with np.errstate(over="ignore", invalid="ignore"):
        mass: Floats = (high - low) * heights.mean(axis=0)
    large = ~(mass < 1e-10) & ((high - low > 1) | (not law.discrete))
    if large.any():
        ends, index = np.unique(np.concatenate([low[large], high[large]]), return_inverse=True)
        start, end = law.cdf(np.floor(ends) if law.discrete else ends)[index].reshape(2, -1)
        mass[large] = np.maximum(end - start, 0)
    return mass


def _filled(law: Density, move: Move, edges: Floats) -> Mesh:
    x = to_x(move, edges)
    mass = _masses(law, x[:-1], x[1:])
    if not (law.discrete or move.logarithmic):
        # At a pole, much of the mass can lie within a rounding error of the outermost edges.
        mass[0] += law.cdf(x[0])
        mass[-1] += law.sf(x[-1])
    mass /= mass.sum()
    if isinstance(move, Independent):
        reach = _masses(move.proposal, x[:-1], x[1:])
    else:
        reach = np.diff(edges)

    pairs = _gauss_nodes(law, edges[:-1], edges[1:])
    heights = law.logpdf(to_x(move, pairs).ravel()).reshape(2, -1) + move.logarithmic * pairs
    first = expit(-np.diff(np.clip(heights, -1e9, 1e9), axis=0)[0])
    nodes, index = np.unique(pairs.ravel(), return_inverse=True)
    weights = np.bincount(index, np.concatenate([mass * first, mass * (1 - first)])).astype(float)

    levels = _level(law, move, nodes)
    held = levels[np.isfinite(levels) & (weights > 1e-20)]
    middle = float(np.median(held)) if held.size else 0.0
    levels = np.clip(levels, held.min(initial=middle) - 30, held.max(initial=middle) + 30) - middle
    # Only the order matters, and a huge level would swallow the tilt that breaks its ties.
    return Mesh(edges, mass, reach, nodes, weights, _untied(100 * np.arcsinh(levels / 100)))


def _untied(levels: Floats) -> Floats:
    """Where the level is flat but for rounding, let it go on rising or falling by a hair."""
    changes = np.diff(levels, prepend=levels[0] - 1)
    real = np.abs(changes) > _NOISE
    last_real = np.maximum.accumulate(np.where(real, np.arange(levels.size), 0))
    return np.cumsum(np.where(real, changes, np.copysign(_NOISE, changes[last_real])))
