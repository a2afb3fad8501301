"""The record of a check."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from samplers.checking.bugs import Bug
from samplers.checking.dependence import largest_by_chance
from samplers.checking.digits import Grid
from samplers.checking.law_tests import LEVEL, Comparison
from samplers.core import numerals
from samplers.core.figures import rate_figure
from samplers.core.runs import Bools, Floats, Run
from samplers.core.summary import Figure
from samplers.densities.base import Density
from samplers.densities.figures import moment_figures

_POINTS = 200


class Tail(NamedTuple):
    """The law's chance of lying beyond some points, and the share of the draws that do."""

    x: Floats
    exact: Floats
    found: Floats
    #: The least and the greatest share that pass.
    low: Floats
    high: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class CheckRun(Run):
    """Draws beside the law that they were meant to follow."""

    draws: Floats
    target: Density
    chain: bool
    #: Which draws were compared with the law: not a burn-in, nor the copies from a reused seed.
    judged: Bools
    burn_in: int
    #: How many independent draws those are worth.
    ess: float
    #: Of all the tests together. Below 0.01, the draws fail.
    p_value: float
    #: None if the draws pass, or if no known bug explains why they do not.
    bug: Bug | None
    #: Of the ranks, from lag 0.
    autocorrelation: Floats
    comparison: Comparison
    #: The lag at which dependence was found, or 0.
    telling_lag: int
    #: The values that the draws were rounded to.
    grid: Grid

    @property
    def samples(self) -> Floats:
        """The draws that were judged, in their order."""
        return self.draws[self.judged]

    @property
    def hidden_error(self) -> float:
        """How far some P(X ≤ x) could be out, and yet pass one time in ten or more."""
        return self.comparison.hidden_error

    @property
    def verdict(self) -> str:
        """The findings or, with none, how large an error could have been missed."""
        if self.findings:
            return " ".join(finding.message for finding in self.findings)
        n = int(self.judged.sum())
        what = f"{n:,} draws"
        if self.chain:
            what += f" after the burn-in, worth about {self.ess:,.0f} independent ones"
        hidden = self.hidden_error
        limit = f"a probability P(X ≤ x) could be out by up to {numerals.show(hidden, 2)} and pass."
        if hidden >= 0.5:
            limit = "they could hide almost any error."
        if self.comparison.widest_cell > hidden / 2:
            limit += " Print them with more digits to narrow that."
        else:
            limit += (
                " Four times the draws would about halve that." if hidden < 0.5 else " Give more."
            )
        return f"No departure from the law shows in {what}. That is no proof: {limit}"

    def chance_correlation(self, lags: Floats) -> Floats:
        """About the largest correlation at each lag that passes as independent."""
        return largest_by_chance(lags, self.draws.size, LEVEL)

    def histogram(self, edges: Floats) -> Floats:
        """The density of the judged draws between the edges. The first bin has its lower end."""
        sample = self.comparison.sample
        counts = sample.count(np.append(np.nextafter(edges[0], -np.inf), edges[1:]))
        return np.diff(counts) / sample.n / np.diff(edges)

    def quantiles(self) -> tuple[Floats, Floats]:
        """Levels that reach into both tails, and the draws' quantiles at them."""
        ordered = self.comparison.sample.ordered
        n = ordered.size
        even = special.ndtr(np.linspace(-1, 1, _POINTS) * special.ndtri(1 - 0.5 / n))
        index = np.unique((even * n).astype(int))
        return (index + 0.5) / n, ordered[index]

    def tails(self) -> tuple[Tail, Tail]:
        """The lower and the upper one, each from its far end to the median."""
        c, n = self.comparison, self.comparison.sample.n
        low, high = c.band
        sides = (
            (c.edges, c.below, c.counts / n, low, high),
            tuple(part[::-1] for part in (c.edges, c.above, 1 - c.counts / n, 1 - high, 1 - low)),
        )
        lower, upper = (
            Tail(*(part[(side[1] > 0) & (side[1] <= 0.6)] for part in side)) for side in sides
        )
        return lower, upper

    def table(self) -> dict[str, NDArray[Any]]:
        return {"draw": self.draws, "judged": self.judged}

    def heading(self) -> str:
        kind = "draws of a chain" if self.chain else "draws"
        return f"Check of {self.draws.size:,} {kind} against {self.target.text}"

    def figures(self) -> list[Figure]:
        # A ± is that of independent draws from the target, so it is given only for such.
        sound = not (self.chain or self.findings)
        rows = moment_figures(self.samples, self.target, self.target if sound else None)
        for tail in self._tail_figures():
            rows.append(tail if sound else replace(tail, error=None))
        if self.chain:
            rows.append(Figure("Effective size", round(self.ess)))
        elif self.autocorrelation.size > 1:
            rows.append(Figure("Autocorrelation", float(self.autocorrelation[1]), 0))
        p_value = f"p = {numerals.show(self.p_value, 2)}"
        if not 1e-4 <= self.p_value <= 0.5:
            p_value = "p > 0.5" if self.p_value > 0.5 else "p < 0.0001"
        return [*rows, Figure("All tests together", numerals.Printed(self.p_value, p_value))]

    def _tail_figures(self) -> Iterator[Figure]:
        """The shares beyond a round number in each tail, moved to lie between printed values."""
        law, sample = self.target, self.comparison.sample
        low, high = ends = law.ppf([0.025, 0.975]).clip(-1e300, 1e300).tolist()
        for x, sign in zip(ends, "≤>", strict=True):
            digits = numerals.digits_for(x, high - low)
            if not law.discrete:
                x = float(f"{x:.{digits}g}")
            edge = sample.grid.edge(np.array([x]))
            below = float(sample.count(edge)[0]) / sample.n
            found, exact = (below, law.cdf(edge)) if sign == "≤" else (1 - below, law.sf(edge))
            shown = math.floor(edge[0]) if law.discrete else float(edge[0])
            label = f"P(X {sign} {numerals.show(shown, digits + 4)})"
            yield rate_figure(label, found, float(exact[0]), sample.n)
