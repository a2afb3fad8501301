"""Means over a rectangle: along y, then across x, and again in the other order as a check."""

import math
from dataclasses import replace

import numpy as np

from samplers.core.runs import Floats, Ints
from samplers.estimation.moments import Exact
from samplers.estimation.monte_carlo.quadrature.curves import Curves, OfXY
from samplers.estimation.monte_carlo.quadrature.lines import (
    ACCURACY,
    ACROSS,
    ALONG,
    ERROR,
    PARTS,
    SIZE,
    integrate_lines,
    with_size,
)

UNKNOWN = Exact(math.nan, 0.0, established=False)
DIVERGENT = Exact(math.nan, math.inf)

_LINES_AT_ONCE = 256
_NO_CUTS = np.empty(0)
_TOWARDS_ENDS = 0.04 * 0.2 ** np.arange(1, 12)
_CELL_EDGES = np.sort(np.concatenate([np.linspace(0, 1, 26), _TOWARDS_ENDS, 1 - _TOWARDS_ENDS]))


def mean_over(f: OfXY, curves: Curves, floor: float = 0.0) -> Exact:
    """The mean of f over the box, or `DIVERGENT`, if both orders agree on it. Else `UNKNOWN`.

    `floor` is a size of f beside which its rounding does not matter.
    """
    first = _sweep(f, curves, floor).ravel()
    # Other nodes too, or a symmetric f would only be checked against itself.
    second = _sweep(lambda y, x: f(x, y), curves.transposed, floor, share=0.56).ravel()
    if first[SIZE] == second[SIZE] == math.inf:
        return DIVERGENT
    if not np.isfinite([first, second]).all():
        return UNKNOWN
    (size, error, value), (_, other_error, other) = sorted([first, second], key=lambda s: s[ERROR])
    allowed = ACCURACY * size
    if error > allowed or abs(value - other) > allowed + min(other_error, 100 * allowed):
        return UNKNOWN
    return Exact(float(value), math.log(abs(value)) if value else -math.inf)


def cell_means(f: OfXY, curves: Curves, per_side: int, floor: float) -> Floats | None:
    """The mean of f in each of per_side² equal cells, by column and row. None if unsettled."""
    columns, rows = (np.linspace(*side, per_side + 1)[1:-1] for side in curves.box)
    # A cell's share of a line has a kink where a curve leaves that cell.
    kinks = curves.transposed.knots_along(rows).ravel() if rows.size else rows
    cuts = np.union1d(columns, kinks)
    sums = _sweep(f, curves, floor, cuts=(cuts, rows))
    if not sums[ERROR].sum() <= ACCURACY * sums[SIZE].sum() < math.inf:
        return None
    starts = np.append(0, np.searchsorted(cuts, columns) + 1)
    return np.add.reduceat(sums[PARTS].T, starts) * per_side**2


def weighted_points(curves: Curves, per_side: int = 1) -> tuple[Floats, Floats]:
    """Some thousands of points that stand for the box, finer near each curve, and their chances."""
    columns, rows = (np.linspace(*side, min(3 * per_side, 100) + 1) for side in curves.box)
    _, x, widths = _middles(curves.knots_across()[None], columns)
    line, y, heights = _middles(curves.knots_along(x), rows)
    areas = widths[line] / widths.sum() * heights
    return np.column_stack([x[line], y]), areas / areas.sum()


def _middles(knots: Floats, cuts: Floats) -> tuple[Ints, Floats, Floats]:
    """The line, a point and the width of each small cell."""
    shares = _CELL_EDGES if knots.shape[1] <= 12 else _CELL_EDGES[::4]
    edges = (knots[:, :-1, None] + np.diff(knots)[:, :, None] * shares).reshape(len(knots), -1)
    edges = np.sort(np.hstack([edges, np.tile(cuts, (len(knots), 1))]))
    widths = np.diff(edges)
    line, cell = np.nonzero(widths > 64 * np.spacing(np.abs(edges[:, 1:])))
    return line, edges[line, cell] + 0.499 * widths[line, cell], widths[line, cell]


def _sweep(
    f: OfXY,
    curves: Curves,
    floor: float,
    *,
    share: float = ALONG.share,
    cuts: tuple[Floats, Floats] = (_NO_CUTS, _NO_CUTS),
) -> Floats:
    """The rows of `integrate_lines`, between each two cuts of x, as shares of the whole mean."""
    width, height = (high - low for low, high in curves.box)

    def along(x: Floats) -> Floats:
        def on_lines(line: Ints, y: Floats) -> Floats:
            return with_size(f(x[line, None], y), floor)

        sums = integrate_lines(
            on_lines, curves.knots_along(x), cuts[1], replace(ALONG, share=share)
        )
        return np.vstack([sums[[SIZE, ERROR]].sum(axis=2), sums[PARTS][0].T]) / height

    def across(_: Ints, x: Floats) -> Floats:
        places, index = np.unique(x, return_inverse=True)
        blocks = np.array_split(places, places.size // _LINES_AT_ONCE + 1)
        return np.hstack([along(block) for block in blocks])[:, index.reshape(x.shape)]

    knots = curves.knots_across()[None]
    return integrate_lines(across, knots, cuts[0], replace(ACROSS, share=share))[:, 0] / width
