"""A law on the integers given by a table of probabilities."""

import math
from collections.abc import Hashable, Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.caching import cached_property
from samplers.core.intervals import joined
from samplers.core.runs import Floats, Interval, Ints
from samplers.densities.base import Parameter
from samplers.densities.combinations.mixing_proportions import Weights
from samplers.densities.law import Law, Scalar, bad_parameter
from samplers.densities.notation import number_latex, number_text

_MOST_TYPESET = 12


def _running_totals(shares: Floats) -> Floats:
    """Partial sums to 15 digits, so that 0.7 + 0.1 reaches the level 0.8. The last is 1."""
    totals = [float(f"{total:.15g}") for total in np.cumsum(shares[:-1])]
    return np.minimum([*totals, 1.0], 1)


class Table(Law):
    discrete = True

    def __init__(self, entries: Iterable[tuple[float, float]]) -> None:
        """`entries` are (value, probability) pairs in any order."""
        self.entries = tuple(sorted((float(x) + 0.0, float(p)) for x, p in entries))
        if not self.entries:
            raise bad_parameter("The table is empty. Write it like Table(1: 0.2, 2: 0.5, 5: 0.3).")
        points, weights = zip(*self.entries, strict=True)
        for point, previous in zip(points, (None, *points), strict=False):
            if not (point.is_integer() and abs(point) <= 1e15):
                raise bad_parameter(
                    f"A table's values must be whole numbers up to 1e15, but one is {point:g}. "
                    "Write each entry as value: probability."
                )
            if point == previous:
                raise bad_parameter(f"The table lists {point:.0f} twice. Give it one probability.")
        self.weights = Weights(tuple(f"p_{x:.0f}".replace("-", "m") for x in points), weights)
        self.log_normalizer = self.weights.log_total
        shares = np.array(self.weights.shares)
        self._x, self._p = np.array(points)[shares > 0], shares[shares > 0]
        self.support = (float(self._x[0]), float(self._x[-1]))
        self._logs = np.log(self._p) + self.log_normalizer
        self._up_to = _running_totals(self._p)
        self._above = np.append(_running_totals(self._p[::-1])[-2::-1], 0)

    def _row(self, x: Floats) -> Ints:
        """The index of the last value that is at most x; -1 if there is none."""
        return np.searchsorted(self._x, x, side="right") - 1

    def _log(self, x: Floats) -> Floats:
        row = self._row(x)
        return np.where(self._x[row] == x, self._logs[row], -np.inf)

    @property
    def scalar_log_typed(self) -> Scalar:
        logs, inf = dict(zip(self._x.tolist(), self._logs.tolist(), strict=True)), math.inf
        return lambda x: logs.get(x, -inf)

    def _cdf(self, x: Floats) -> Floats:
        return np.where(np.isnan(x), x, self._up_to[self._row(x)])

    def _sf(self, x: Floats) -> Floats:
        return np.where(np.isnan(x), x, self._above[self._row(x)])

    def _ppf(self, u: Floats) -> Floats:
        return self._x[np.searchsorted(self._up_to, u)]

    def _isf(self, u: Floats) -> Floats:
        return self._x[np.searchsorted(-self._above, -u)]

    @property
    def mean(self) -> float:
        return float(self._p @ self._x)

    @property
    def variance(self) -> float:
        return float(self._p @ (self._x - self.mean) ** 2)

    @cached_property
    def pieces(self) -> tuple[Interval, ...]:
        return joined(((x, x) for x in self._x.tolist()), reach=1)

    @property
    def _corners(self) -> ArrayLike:
        return self._x

    def _natural_window(self) -> Interval:
        low, high = self.support
        return (low, high) if low < high else (low - 1, high + 1)

    @property
    def _key(self) -> Hashable:
        return self.entries

    @cached_property
    def text(self) -> str:
        if all(x == i for i, (x, _) in enumerate(self.entries)):
            return f"Table({', '.join(number_text(p) for _, p in self.entries)})"
        return f"Table({', '.join(f'{x:.0f}: {number_text(p)}' for x, p in self.entries)})"

    @cached_property
    def latex(self) -> str:
        cells = [(f"{x:.0f}", number_latex(p)) for x, p in self.entries]
        if len(cells) > _MOST_TYPESET:
            cells[_MOST_TYPESET - 2 : -1] = [(r"\cdots", r"\cdots")]
        top, bottom = (" & ".join(row) for row in zip(*cells, strict=True))
        columns = "c|" + "c" * len(cells)
        return rf"\begin{{array}}{{{columns}}} x & {top} \\ \hline p & {bottom} \end{{array}}"

    @cached_property
    def convention(self) -> str:
        first, last = self.entries[0][0], self.entries[-1][0]
        return f"probabilities of values from {first:.0f} to {last:.0f}{self.weights.remark}"

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return self.weights.parameters

    def _rebuilt(self, values: Mapping[str, float]) -> "Table":
        points = (x for x, _ in self.entries)
        return Table(zip(points, self.weights.changed(values).values, strict=True))
