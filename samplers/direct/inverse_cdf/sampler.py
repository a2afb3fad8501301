"""Inversion: if U is uniform, then F⁻¹(U) has the CDF F."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Floats, Run
from samplers.densities.base import Density
from samplers.densities.families.catalogue import family
from samplers.densities.fit_tests import Fit, goodness_of_fit
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.direct.inverse_cdf import cut_points
from samplers.direct.inverse_cdf import findings as judged
from samplers.direct.inverse_cdf import interpolation as numerical
from samplers.direct.inverse_cdf import rational_approximation as rational
from samplers.direct.inverse_cdf.arguments import chosen_method
from samplers.direct.inverse_cdf.closed_forms import closed_form
from samplers.direct.inverse_cdf.cut_points import CutPoints
from samplers.direct.inverse_cdf.numpy_draws import numpy_draws

_SEARCHES = ("upward", "outward")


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
        x = _invert(levels.ravel(), self.target, self.method, self.mistake, self._faulty_table)
        return x.reshape(levels.shape)[()]

    @cached_property
    def law(self) -> Density | None:
        """What `samples` follow: the target, unless a mistake is made. None if none can come."""
        return judged.law_of_draws(self.target, self.mistake, self._faulty_table)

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

    @cached_property
    def numpy_samples(self) -> Floats | None:
        """As many draws from NumPy's own generator for the target. None if it has none."""
        return numpy_draws(self.target, self.draws.size, np.random.default_rng(self._numpy_seed))

    @cached_property
    def levels(self) -> Floats:
        """F(X). X is from NumPy where it can be, since F of a sound inversion is just u again."""
        independent = self.numpy_samples if self.mistake == "none" else None
        return np.asarray(self.target.cdf(self.samples if independent is None else independent))

    @cached_property
    def levels_fit(self) -> Fit | None:
        """A test that `levels` are uniform."""
        return goodness_of_fit(self.levels, family("uniform", 0, 1))

    def table(self) -> dict[str, NDArray[Any]]:
        if self.reverse and self.mistake == "none" and self.numpy_samples is not None:
            return {"x": self.numpy_samples, "level": self.levels}
        if self.reverse:
            return {"x": self.samples, "level": self.levels}
        cost = {} if self.comparisons is None else {"comparisons": self.comparisons}
        return {"uniform": self.uniforms, "x": self.draws} | cost


def inverse_cdf(
    target: DensityLike,
    n: int = 10_000,
    seed: Seed = None,
    *,
    method: str = "auto",
    mistake: str = "none",
    leftover: int = 4,
    reverse: bool = False,
) -> InverseCdfRun:
    """Draw u uniformly, and return the smallest x with F(x) ≥ u.

    `method` is "closed-form", "numerical", "rational" (an approximation for the normal), or for a
    discrete law a search "upward" from its lowest value or "outward" from its median.

    `mistake` makes a common one on purpose: "misprinted-quantile", "rate-as-scale",
    "sum-from-one", or "stale-counter", whose Poisson loop starts counting at `leftover`.
    `reverse` judges and tabulates the converse claim, that F(X) is uniform.
    """
    n = checks.whole("n", n)
    leftover = checks.whole("leftover", leftover, low=1, high=1_000_000)
    reverse = checks.flag("reverse", reverse)
    ours, numpys = streams(seed, 2)
    with checks.blaming("target"):
        f = density(target)
    method = chosen_method(f, method, mistake)
    table = None
    if mistake == "sum-from-one":
        table = cut_points.summed_from_one(f)
    elif mistake == "stale-counter":
        table = cut_points.with_stale_counter(f.mean, leftover)

    u = open_uniforms(ours, n)
    x = _invert(u, f, method, mistake, table)

    findings = f.findings + judged.of_mistake(f, mistake, table) + judged.of_rounding(f, n)
    if method == "rational" and mistake == "none" and not reverse:
        findings += judged.of_approximation(n)
    return InverseCdfRun(
        target=f,
        method=method,
        mistake=mistake,
        uniforms=u,
        draws=x,
        reverse=reverse,
        _faulty_table=table,
        _numpy_seed=int(numpys.integers(2**63)),
        findings=findings + (judged.of_reverse(f) if reverse else ()),
    )


def quantile(f: Density, u: Floats) -> Floats:
    """F⁻¹(u) by the best method that the law allows."""
    return _invert(u, f, chosen_method(f, "auto", "none"), "none", None)


def _invert(u: Floats, f: Density, method: str, mistake: str, faulty: CutPoints | None) -> Floats:
    if faulty:
        return faulty.search(u)
    if mistake == "rate-as-scale":
        rate = 1 / f.mean
        return -np.log1p(-u) * rate
    if method == "rational":
        z = rational.T(u) if mistake == "misprinted-quantile" else rational.normal_quantile(u)
        return f.mean + math.sqrt(f.variance) * z
    with np.errstate(over="ignore"):
        if method == "closed-form" and (formula := closed_form(f)):
            x = formula.quantile(u)
        else:
            x = cut_points.quantile(f, u) if f.discrete else numerical.quantile(f, u)
    low, high = f.support
    return np.clip(x, max(low, -judged.LARGEST), min(high, judged.LARGEST), out=x)
