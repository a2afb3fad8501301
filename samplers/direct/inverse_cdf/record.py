"""The record of a run of inversion."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.error_bars import Estimate
from samplers.core.runs import Floats, Ints, Run
from samplers.core.summary import Figure
from samplers.core.wording import counted
from samplers.densities.base import Density
from samplers.densities.draw_estimates import error_of_mean, errors_of_quantiles
from samplers.densities.families.catalogue import family
from samplers.densities.fit_tests import Fit, goodness_of_fit
from samplers.direct.inverse_cdf import cut_points, exact, interpolation, summary
from samplers.direct.inverse_cdf.cut_points import CutPoints
from samplers.direct.inverse_cdf.inversion import invert
from samplers.direct.inverse_cdf.numpy_draws import numpy_draws

_SEARCHES = ("upward", "outward")
#: Closer together in the tails, where a wrong law shows first.
_QQ_LEVELS = special.ndtr(np.linspace(-3.4, 3.4, 69))


@dataclass(frozen=True, kw_only=True, eq=False)
class InverseCdfRun(Run):
    """Every uniform, and the draw that it became."""

    target: Density
    #: The method that was used; never "auto".
    method: str
    mistake: str
    uniforms: Floats
    #: One for each uniform: inf where a mistaken search would never end.
    draws: Floats
    reverse: bool
    _faulty_table: CutPoints | None
    _numpy_seed: int

    @cached_property
    def samples(self) -> Floats:
        return self.draws[self.draws < np.inf] if self._faulty_table else self.draws

    def quantile(self, u: ArrayLike) -> Floats:
        """What this run's method, with its mistake if it has one, makes of each u in (0, 1)."""
        levels = np.asarray(u, dtype=float)
        if not np.all((levels > 0) & (levels < 1)):
            raise checks.bad_setting("u", "above 0 and below 1", u)
        x = invert(levels.ravel(), self.target, self.method, self.mistake, self._faulty_table)
        return x.reshape(levels.shape)[()]

    def tail_errors(self, u: Floats) -> tuple[Floats, Floats]:
        """|F(x) − u| at this run's quantiles, and how much F changes from x to the next double.

        Both are shares of the nearer tail, min(u, 1 − u).
        """
        x = self.quantile(u)
        with np.errstate(all="ignore"):
            step = self.target.pdf(x) * np.abs(np.spacing(x)) / np.minimum(u, 1 - u)
        return interpolation.tail_error(self.target, u, x), step

    def sample_quantiles(self, levels: Floats) -> list[Estimate]:
        """Those of `samples`, beside a continuous target's."""
        found = np.quantile(self.samples, levels, method="inverted_cdf")
        n, true = self.samples.size, self.target.ppf(levels)
        errors = errors_of_quantiles(levels, np.ceil(levels * n), self.law, n)
        return [Estimate(*row) for row in zip(found.tolist(), true.tolist(), errors, strict=True)]

    def qq_points(self, draws: Floats, counts: Ints) -> tuple[list[Floats], list[Floats]]:
        """For each count, the target's quantiles and those of the first so many of `draws`."""
        found, levels = [], []
        for count in counts:
            ordered = np.sort(draws[:count])
            ordered = ordered[np.isfinite(ordered)]
            ranks = np.unique((_QQ_LEVELS * ordered.size).astype(int))[: ordered.size]
            found.append(ordered[ranks])
            levels.append((ranks + 0.5) / max(1, ordered.size))
        ends = np.cumsum([len(part) for part in levels])[:-1]
        return np.split(self.target.ppf(np.concatenate(levels)), ends), found

    def shares_up_to(self, values: Floats) -> Floats:
        """The share of all searches that end at or below each value."""
        return np.searchsorted(np.sort(self.draws), values, side="right") / self.draws.size

    @cached_property
    def law(self) -> Density | None:
        """What `samples` follow: the target, unless a mistake is made. None if none can come."""
        return exact.law_of_draws(self.target, self.mistake, self._faulty_table)

    @cached_property
    def fit(self) -> Fit | None:
        """A test of the draws against the target. None if there are too few."""
        return goodness_of_fit(self.samples, self.target)

    @property
    def cut_points(self) -> CutPoints | None:
        """The table of a discrete target."""
        if not self.target.discrete:
            return None
        return self._faulty_table or cut_points.cut_points(self.target)

    @property
    def exact_hang_rate(self) -> float:
        """The probability that a search never ends."""
        if self.mistake == "sum-from-one":
            return float(self.target.pdf(self.target.support[0]))
        return max(0.0, 1 - float(self._faulty_table.cuts[-1])) if self._faulty_table else 0.0

    @cached_property
    def comparisons(self) -> Floats | None:
        """How many cuts each draw's search looked at. None if the method is no search."""
        if self.method not in _SEARCHES:
            return None
        if self.mistake == "stale-counter" and self._faulty_table:
            return self.draws - self._faulty_table.values[0] + 1
        skipped = self.mistake == "sum-from-one"
        return cut_points.comparisons(self.target, self.method, self.draws) - np.where(
            self.draws < np.inf, skipped, -np.inf
        )

    @property
    def exact_comparisons(self) -> float | None:
        """Their expected number."""
        if self.method not in _SEARCHES:
            return None
        if self.exact_hang_rate:
            return math.inf
        return cut_points.mean_comparisons(self.target, self.method)

    @property
    def cost(self) -> Estimate | None:
        """The comparisons per draw. None if the method is no search, or a search can hang."""
        if self.comparisons is None or self.exact_comparisons is None or self.exact_hang_rate:
            return None
        with np.errstate(all="ignore"):
            mean = float(self.comparisons.mean())
        known = self.law is self.target and math.isfinite(self.target.variance)
        each = partial(cut_points.comparisons, self.target, self.method)
        error = error_of_mean(each, self.target if known else None, self.draws.size)
        return Estimate(mean, self.exact_comparisons, error)

    @cached_property
    def numpy_samples(self) -> Floats | None:
        """As many draws from NumPy's own generator for the target. None if it has none."""
        return numpy_draws(self.target, self.draws.size, np.random.default_rng(self._numpy_seed))

    @cached_property
    def numpy_fit(self) -> Fit | None:
        """A test of `numpy_samples` against the target."""
        theirs = self.numpy_samples
        return None if theirs is None else goodness_of_fit(theirs, self.target)

    @cached_property
    def levels(self) -> Floats:
        """F(X). X is from NumPy where it can be, since F of a sound inversion is just u again."""
        independent = self.numpy_samples if self.mistake == "none" else None
        return np.asarray(self.target.cdf(self.samples if independent is None else independent))

    @cached_property
    def levels_fit(self) -> Fit | None:
        """A test that `levels` are uniform."""
        return goodness_of_fit(self.levels, family("uniform", 0, 1))

    @property
    def level_moments(self) -> tuple[Estimate, Estimate] | None:
        """The mean and the variance of `levels`. None if there are none."""
        if not self.levels.size:
            return None
        mean, variance = exact.level_moments(self.target)
        error: float | None = math.sqrt(variance / self.levels.size)
        if self.target.discrete or self.law is not self.target:
            error = error_of_mean(self.target.cdf, self.law, self.levels.size)
        return (
            Estimate(float(self.levels.mean()), mean, error),
            Estimate(float(self.levels.var()), variance),
        )

    def heading(self) -> str:
        method = "F(X)" if self.reverse else "Inverse CDF"
        return f"{method}: {counted(self.uniforms.size, 'draw')} of {self.target.text}"

    def figures(self) -> list[Figure]:
        return summary.figures_of(self)

    def table(self) -> dict[str, NDArray[Any]]:
        if self.reverse and self.mistake == "none" and self.numpy_samples is not None:
            return {"x": self.numpy_samples, "level": self.levels}
        if self.reverse:
            return {"x": self.samples, "level": self.levels}
        cost = {} if self.comparisons is None else {"comparisons": self.comparisons}
        return {"uniform": self.uniforms, "x": self.draws} | cost
