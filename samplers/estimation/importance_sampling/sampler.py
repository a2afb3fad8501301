"""Importance sampling: draw from g, and correct for it with the weights f/g."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from samplers.core import checks
from samplers.core.error_bars import average
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Floats
from samplers.core.weights import relative_weights
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand, IntegrandLike
from samplers.densities.sources.dispatch import DensityLike
from samplers.estimation.importance_sampling.arguments import asks_for_optimal, read_setup
from samplers.estimation.importance_sampling.findings import (
    importance_findings,
    no_weight,
    of_estimate,
)
from samplers.estimation.importance_sampling.record import ImportanceRun
from samplers.estimation.integrand_checks import defined_values
from samplers.proposals.ratio import log_ratio


def importance_sampling(
    target: DensityLike,
    proposal: DensityLike,
    h: IntegrandLike = "x",
    n: int = 10_000,
    seed: Seed = None,
    *,
    self_normalized: bool = False,
    h_parameters: Mapping[str, float] | None = None,
) -> ImportanceRun:
    """Estimate E h(X) under the normalised target f from draws of the proposal g.

    With weights w = f/g, the simple estimate is the mean of w·h. It is unbiased if g > 0 wherever
    hf ≠ 0. The self-normalised estimate Σwh / Σw needs g > 0 wherever f > 0 and has a bias of
    order 1/n, but does without f's constant. Either has infinite variance if g's tails are too
    light, and `findings` says so.

    The proposal "optimal" is the one of least variance, and "box" is uniform over the target.
    `h_parameters` gives values to the free letters of a typed h.

    Robert and Casella (2004), Monte Carlo Statistical Methods, 2nd edition, section 3.3.

    >>> run = importance_sampling("Normal(0, 1)", "2.5 + Exponential(1)", h="x > 2.5", seed=1)
    >>> print(f"{run.exact:.5f}, with {run.variance_ratio:.0f} times less variance than from f")
    0.00621, with 199 times less variance than from f
    >>> abs(run.estimate - run.exact) < 4 * run.standard_error
    True
    """
    n = checks.whole("n", n)
    self_normalized = checks.flag("self_normalized", self_normalized)
    f, g, h = read_setup(target, proposal, h, h_parameters, self_normalized, n)
    return _run(f, g, h, n, seed, self_normalized, optimal=asks_for_optimal(proposal))


def _run(
    f: Density,
    g: Density,
    h: Integrand,
    n: int,
    seed: Seed,
    self_normalized: bool = False,
    optimal: bool = False,
) -> ImportanceRun:
    rng, spare = streams(seed, 2)

    x = g.sample(n, rng)
    log_w = np.zeros(n) if g == f else log_ratio(f, g, x) - f.log_normalizer
    values = defined_values(h, x)
    if self_normalized:  # Σwh / Σw
        w = relative_weights(log_w)
        if not w.any():
            raise no_weight(f, h, n)
        terms = np.where(w > 0, values, 0.0)
    else:  # Σwh / n
        terms, w = _w_times_h(log_w, values, h, x), None
    estimate, standard_error = average(terms, w)

    return ImportanceRun(
        target=f,
        proposal=g,
        h=h,
        self_normalized=self_normalized,
        samples=x,
        log_weights=log_w,
        values=values,
        estimate=estimate,
        standard_error=standard_error,
        findings=importance_findings(f, g, h, self_normalized, n, optimal=optimal)
        or of_estimate(f, g, h, self_normalized, n, estimate, optimal=optimal),
        _averaged=(terms, w),
        _run_plainly=partial(_run, f, f, h, n, int(spare.integers(2**53))),
    )


def _w_times_h(log_w: Floats, values: Floats, h: Integrand, x: Floats) -> Floats:
    with np.errstate(over="ignore", invalid="ignore"):
        terms = np.exp(log_w) * values
        if (lost := ~np.isfinite(terms)).any():  # A factor overflowed; their product need not.
            sign, log_h = h.signed_log(x[lost])
            terms[lost] = np.nan_to_num(
                sign * np.exp(log_w[lost] + log_h), posinf=np.inf, neginf=-np.inf
            )
    return terms
