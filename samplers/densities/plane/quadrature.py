"""Many integrals at once, in logs, by a rule that also hunts for narrow peaks.

SciPy's rules judge a panel by f, which underflows to 0 a few widths from a narrow peak. In
log f the peak shows from any distance, as a node that stands above both its neighbours.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from samplers.core.caching import cached_property
from samplers.core.runs import Bools, Floats, Ints

NODES = (1 - np.cos(np.linspace(0, np.pi, 9))) / 2
PROBES = np.concatenate([[-NODES[1]], NODES, [1 + NODES[1]]])
"""The nodes, and one point beyond each end so that a peak at an end shows too."""

_PARTS = 4
_MAX_PASSES = 22


def partial_weights(ends: Floats, nodes: Floats = NODES) -> Floats:
    """Row i integrates, from 0 to ends[i], the polynomial through values at `nodes`."""
    basis = np.linalg.inv(chebyshev.chebvander(2 * nodes - 1, len(nodes) - 1))
    return np.asarray(chebyshev.chebval(2 * ends - 1, chebyshev.chebint(basis, lbnd=-1)).T / 2)


WEIGHTS = partial_weights(np.ones(1))[0]
ERROR_WEIGHTS = WEIGHTS.copy()
ERROR_WEIGHTS[::2] -= partial_weights(np.ones(1), NODES[::2])[0]


class Layout(NamedTuple):
    """Panels that each have points and weights of their own, in place of `PROBES` and `WEIGHTS`."""

    probes: Floats
    weights: Floats
    error_weights: Floats
    exact: Bools  # nothing lies between its nodes


Rule = Callable[[Floats, Floats], Layout]
"""Lays out panels, given their low ends and widths."""


@dataclass(frozen=True)
class Panels:
    """The Clenshaw–Curtis panels that a batch of integrals was cut into."""

    row: Ints  # which integral each panel belongs to
    serial: Ints  # its place in the order of evaluation
    low: Floats
    width: Floats
    log_values: Floats  # at its nodes
    log_totals: Floats  # per integral
    log_errors: Floats  # per integral
    rule: Rule | None = None

    @cached_property
    def _layout(self) -> Layout | None:
        return self.rule(self.low, self.width) if self.rule else None

    @property
    def nodes(self) -> Floats:
        if self._layout:
            return self._layout.probes[:, 1:-1]
        return self.low[:, None] + self.width[:, None] * NODES

    @property
    def log_masses(self) -> Floats:
        """What each node adds to its integral."""
        weights = self._layout.weights if self._layout else WEIGHTS
        return self.log_values + np.log(self.width)[:, None] + np.log(weights)


def probes(low: Floats, width: Floats, rule: Rule | None = None) -> Floats:
    """For each panel, the points at which `resolve` evaluates it."""
    return rule(low, width).probes if rule else low[:, None] + width[:, None] * PROBES


def resolve(
    log_f: Callable[[Ints, Floats], Floats],
    knots: Floats,
    *,
    tolerance: float,
    budget: int,
    top: float = -np.inf,
    depth: Floats | float = 0.0,
    tilt: float = 0.0,
    group: Ints | None = None,
    first: Floats | None = None,
    rule: Rule | None = None,
) -> Panels:
    """Integrate exp(log_f(row, t)) over t, between the sorted `knots` of each row.

    At most `budget` panels are added. An integral stays rough if its log is `depth` below the
    largest, or below `top` from an earlier batch. With a `tilt`,
    the integral of f·exp(tilt·|t|) is resolved as well. Rows of one `group` are parts of a sum,
    and need only be accurate beside it. `first` may hold log_f at the first panels' `probes`.
    """
    rows = len(knots)
    new_row, column = np.nonzero(np.diff(knots) > 0)
    new = np.stack([knots[new_row, column], np.diff(knots)[new_row, column]])
    row, spans, alive = new_row[:0], new[:, :0], np.zeros(0, dtype=bool)
    scores = np.zeros((5 if tilt else 3, 0))
    values: list[Floats] = []
    with np.errstate(all="ignore"):
        for passes_left in reversed(range(_MAX_PASSES)):
            layout = rule(*new) if rule else None
            if first is None or values:
                values.append(log_f(new_row, layout.probes if layout else probes(*new)))
            else:
                values.append(first.reshape(-1, len(PROBES)))
            judged = [_hidden_mass(values[-1], new[1]), *_rule(values[-1], new[1], layout)]
            if layout:
                judged[0][layout.exact] = -np.inf
            if tilt:
                t = layout.probes if layout else probes(*new)
                judged += _rule(values[-1] + tilt * np.abs(t), new[1], layout)
            row, spans = np.concatenate([row, new_row]), np.hstack([spans, new])
            alive = np.concatenate([alive, np.ones(len(new_row), dtype=bool)])
            scores = np.hstack([scores, judged])

            # Old panels are judged again: a total shrinks as a narrow peak is resolved.
            totals = _log_sums(scores[1], row, rows)
            sums = totals if group is None else _log_sums(totals, group, group.max() + 1)[group]
            level = np.maximum(sums, max(top, totals.max()) - depth)[row]
            allowed = np.log(tolerance + 1e-14 * np.abs(level))
            excess = np.fmax(scores[0] - level + 30, scores[2] - level - allowed)
            if tilt:
                tilted = _log_sums(scores[3], row, rows)[row]
                excess = np.fmax(excess, scores[4] - tilted - allowed)
            split = np.flatnonzero((excess > 0) & (spans[1] > 1e-14 * np.abs(spans[0])))
            if len(split) * _PARTS > budget:
                split = split[np.argsort(-excess[split])[: budget // _PARTS]]
            if not (len(split) and passes_left):
                break
            budget -= len(split) * _PARTS
            alive[split], scores[:, split] = False, -np.inf
            width = spans[1, split, None] / _PARTS
            lows = spans[0, split, None] + width * np.arange(_PARTS)
            new_row = np.repeat(row[split], _PARTS)
            new = np.stack([lows.ravel(), np.repeat(width, _PARTS)])
        errors = _log_sums(scores[2], row, rows)
    kept = np.flatnonzero(alive)
    log_values = np.concatenate(values)[kept, 1:-1]
    return Panels(row[kept], kept, spans[0, kept], spans[1, kept], log_values, totals, errors, rule)


def _rule(values: Floats, width: Floats, layout: Layout | None) -> list[Floats]:
    """The logs of each panel's integral and of its distance from the five-point rule."""
    nodes = values[:, 1:-1].T.copy()
    top = np.maximum(nodes.max(axis=0), -1e308)
    nodes -= top
    scaled = np.exp(np.maximum(nodes, -700.0, out=nodes), out=nodes)
    base = np.where(top > -1e308, top + np.log(width), -np.inf)
    if layout:
        sums = [np.einsum("pn,np->p", w, scaled) for w in (layout.weights, layout.error_weights)]
    else:
        sums = [WEIGHTS @ scaled, ERROR_WEIGHTS @ scaled]
    return [base + np.log(np.abs(total)) for total in sums]


def _hidden_mass(values: Floats, width: Floats) -> Floats:
    """A generous bound on the log of the mass that an unresolved peak may hold."""
    flat = values.ravel()  # NumPy is slow on short rows.
    peaks = np.flatnonzero((flat[1:-1] > flat[:-2]) & (flat[1:-1] >= flat[2:]))
    peaks = peaks[peaks % len(PROBES) < len(NODES)]
    panel, height = peaks // len(PROBES), flat[peaks + 1]
    sides = np.stack([flat[peaks], flat[peaks + 2]])
    drop = np.where(np.isfinite(sides), height - sides, 0.0).max(axis=0)
    steep = drop > 3 + 1e-13 * np.abs(height)
    bound = np.full(len(values), -np.inf)
    np.maximum.at(bound, panel[steep], (height + 20 * drop)[steep])
    return bound + np.log(width)


def _log_sums(logs: Floats, row: Ints, rows: int) -> Floats:
    top = np.full(rows, -1e308)
    np.maximum.at(top, row, logs)
    return top + np.log(np.bincount(row, np.exp(logs - top[row]), rows))
