"""Plain Monte Carlo: an integral is an expectation, and an expectation is nearly an average."""

import copy
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.error_bars import Z95, Running, average, draws_needed, running_average
from samplers.core.findings import InputError
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Floats, Interval, Progress, Run
from samplers.densities.base import Density
from samplers.densities.families.catalogue import family
from samplers.densities.integrand import Integrand, IntegrandLike, integrand
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.estimation import moments
from samplers.estimation.monte_carlo.designs import DESIGNS, antithetic_variance
from samplers.estimation.monte_carlo.findings import monte_carlo_findings
from samplers.estimation.repeats import (
    MAX_REPEATS,
    Repeats,
    doubling_sizes,
    require_affordable,
    running_means,
)
from samplers.formula import parse_number, read_support

# Antithetic and Sobol draws need the slow quantile function, so they are repeated less often.
_RIVAL_REPEATS, _RIVAL_DRAWS = 40, 1_000_000


@dataclass(frozen=True, kw_only=True, eq=False)
class MonteCarloRun(Run):
    #: The law of the draws: uniform, for an integral over an interval.
    target: Density
    h: Integrand
    interval: Interval | None
    samples: Floats
    #: What is averaged: h at each draw, times the length of the interval if there is one.
    values: Floats
    estimate: float
    standard_error: float
    #: The repeated runs of "plain", "antithetic" and "sobol"; empty without `repeats`.
    repeats: Mapping[str, Repeats]
    #: The standard error that each plain repeat reported for itself.
    repeat_errors: Floats
    _rival_streams: Mapping[str, np.random.Generator] = field(repr=False)

    @property
    def exact(self) -> float:
        """The integral or expectation: ±inf or NaN if it does not exist."""
        return _length(self.interval) * moments.mean(self.target, self.h).value

    @property
    def exact_variance(self) -> float:
        """n times the variance of the estimate. It may be inf."""
        length = _length(self.interval)
        return length * length * moments.plain_variance(self.target, self.h).value

    @property
    def exact_standard_error(self) -> float:
        return math.sqrt(self.exact_variance / self.samples.size)

    @property
    def exact_antithetic_variance(self) -> float | None:
        """As `exact_variance`, per evaluation of h. None if infinite or not established."""
        variance, length = antithetic_variance(self.target, self.h), _length(self.interval)
        return None if variance is None else length * length * variance

    def n_needed(self, precision: float) -> float:
        """The n that gives a 95% interval of ± `precision`; inf if the variance is."""
        return draws_needed(self.exact_variance, precision)

    @cached_property
    def running(self) -> Running:
        """The estimate, its standard error and its 95% band after each draw."""
        return running_average(self.values)

    @cached_property
    def antithetic(self) -> Floats:
        """The running estimate from as many antithetic draws."""
        return self._rival("antithetic")

    @cached_property
    def sobol(self) -> Floats:
        """The running estimate from as many scrambled Sobol points."""
        return self._rival("sobol")

    @property
    def covered(self) -> NDArray[np.bool_] | None:
        """Whether each repeat's 95% interval holds the exact value, if there are both."""
        if not self.repeats or not math.isfinite(self.exact):
            return None
        errors = np.abs(self.repeats["plain"].estimates[:, -1] - self.exact)
        return errors <= Z95 * self.repeat_errors + 1e-12 * abs(self.exact)

    @property
    def coverage(self) -> float | None:
        return None if (covered := self.covered) is None else float(covered.mean())

    def _rival(self, design: str) -> Floats:
        n, rng = self.samples.size, copy.deepcopy(self._rival_streams[design])
        values = _values(self.h, DESIGNS[design](self.target, n, rng), self.interval)
        return running_average(values).estimate

    def table(self) -> dict[str, NDArray[Any]]:
        return {
            "x": self.samples,
            "value": self.values,
            "estimate": self.running.estimate,
            "standard_error": self.running.standard_error,
        }


def monte_carlo(
    h: IntegrandLike,
    target: DensityLike | None = None,
    n: int = 10_000,
    seed: Seed = None,
    *,
    interval: tuple[float | str, float | str] | str | None = None,
    repeats: int = 0,
    h_parameters: Mapping[str, float] | None = None,
    progress: Progress | None = None,
) -> MonteCarloRun:
    """Estimate E h(X) under `target`, or the integral of h over a finite `interval`.

    The estimate is the mean of h at n independent draws, times the interval's length. Its error
    is about √(v/n), and normal for large n, provided that the variance v of h is finite.
    `repeats` further runs show that, beside antithetic draws and scrambled Sobol points.
    """
    n = checks.whole("n", n)
    repeats = checks.whole("repeats", repeats, low=0, high=MAX_REPEATS)
    require_affordable(repeats, n, "repeats × n")
    drawing, antithetic, sobol, repeating = streams(seed, 4)
    f, ends = _law_of_draws(target, interval)
    function = integrand(h, h_parameters)
    findings = monte_carlo_findings(f, function, n, is_integral=ends is not None)

    x = f.sample(n, drawing)
    values = _values(function, x, ends)
    estimate, standard_error = average(values)

    repeated, errors = _repeat(f, function, ends, n, repeats, repeating, progress)
    return MonteCarloRun(
        target=f,
        h=function,
        interval=ends,
        samples=x,
        values=values,
        estimate=estimate,
        standard_error=standard_error,
        repeats=repeated,
        repeat_errors=errors,
        findings=findings,
        _rival_streams={"antithetic": antithetic, "sobol": sobol},
    )


def _length(interval: Interval | None) -> float:
    return 1.0 if interval is None else interval[1] - interval[0]


def _values(h: Integrand, x: Floats, interval: Interval | None) -> Floats:
    values = h.values(x)
    # h is known to be defined wherever there is mass, so a NaN is a draw rounded onto a gap.
    with np.errstate(over="ignore"):
        return _length(interval) * np.where(np.isnan(values), 0.0, values)


def _repeat(
    f: Density,
    h: Integrand,
    interval: Interval | None,
    n: int,
    repeats: int,
    rng: np.random.Generator,
    progress: Progress | None,
) -> tuple[dict[str, Repeats], Floats]:
    if not repeats:
        return {}, np.empty(0)
    sizes, exact = doubling_sizes(n), _length(interval) * moments.mean(f, h).value
    rivals = min(repeats, _RIVAL_REPEATS, max(4, _RIVAL_DRAWS // n))
    found, errors, done = {}, [], 0
    for (name, design), parent in zip(DESIGNS.items(), rng.spawn(len(DESIGNS)), strict=True):
        estimates = []
        for stream in parent.spawn(repeats if name == "plain" else rivals):
            values = _values(h, design(f, n, stream), interval)
            estimates.append(running_means(values, sizes))
            if name == "plain":
                errors.append(average(values)[1])
            done += 1
            if progress:
                progress(done / (repeats + 2 * rivals))
        found[name] = Repeats(sizes=sizes, estimates=np.array(estimates), exact=exact)
    return found, np.array(errors)


def _law_of_draws(target: DensityLike | None, interval: object) -> tuple[Density, Interval | None]:
    if (target is None) == (interval is None):
        message = "Give either a target, for E h(X), or an interval, for the integral of h."
        raise InputError("bad-setting", message, argument="interval")
    if target is not None:
        with checks.blaming("target"):
            return density(target), None
    with checks.blaming("interval"):
        low, high = _ends(interval)
        if math.isinf(high - low):
            raise InputError(
                "bad-setting",
                "The interval must be finite, as no law is uniform on an infinite one. Write the "
                "integral as E h(X) under a target on that range, dividing h by its density.",
            )
        if not low < high:
            raise checks.bad_setting("interval", "from a lower end to a higher one", (low, high))
        return family("uniform", low, high), (low, high)


def _ends(interval: object) -> Interval:
    if isinstance(interval, str):
        low, high, _ = read_support(interval)
        return low, high
    if not isinstance(interval, tuple | list | np.ndarray) or len(interval) != 2:
        raise checks.bad_setting("interval", "two ends, such as (0, 1)", interval)
    low, high = (_end(end) for end in interval)
    return low, high


def _end(end: Any) -> float:
    if isinstance(end, str):
        return parse_number(end)
    return float(end) if end in (math.inf, -math.inf) else checks.real("An end of interval", end)
