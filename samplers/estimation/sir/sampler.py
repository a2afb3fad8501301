"""Sampling importance resampling: draw from g, weigh by f/g, and draw again by weight."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.findings import Fix, InputError
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Floats, Ints, Progress, Run
from samplers.core.weights import effective_size, relative_weights
from samplers.densities.base import Density
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.estimation.observations import observations
from samplers.estimation.sir import findings as exact
from samplers.estimation.sir.circular_statistics import Circular, of_law, of_sample
from samplers.estimation.sir.likelihood import LogLikelihood, read_likelihood
from samplers.estimation.sir.posterior import posterior
from samplers.estimation.sir.resampling import SCHEMES, expected_distinct, picks_at
from samplers.formula import Formula
from samplers.proposals.candidates import read_laws, read_proposal
from samplers.proposals.coverage import require_same_kind
from samplers.proposals.ratio import log_ratio

MAX_LIKELIHOOD_TERMS = 1_000_000_000
_USUAL_ANALYSIS = 35_000  # The values of θ at which a posterior's exact answers look.


@dataclass(frozen=True, kw_only=True, eq=False)
class SIRRun(Run):
    #: With a prior, this is the posterior.
    target: Density
    proposal: Density
    prior: Density | None
    likelihood: Formula | None
    data: Floats | None
    resampling: str
    #: The m draws, log f/g at each (f as typed), and the weights, which sum to 1.
    proposals: Floats
    log_weights: Floats
    weights: Floats
    #: For each of the n resampled values, its point in (0, 1) and the draw that this picked.
    uniforms: Floats
    picks: Ints
    #: What `ess` / m tends to; 0 if the weights have infinite variance.
    exact_ess_share: float
    _log_likelihood: LogLikelihood | None = field(repr=False)

    @cached_property
    def samples(self) -> Floats:
        return self.proposals[self.picks]

    @cached_property
    def ess(self) -> float:
        return effective_size(self.log_weights)

    @cached_property
    def copies(self) -> Ints:
        """How often each draw was picked."""
        return np.bincount(self.picks, minlength=self.proposals.size)

    @property
    def distinct(self) -> int:
        """The number of different draws in the resample."""
        return int(np.count_nonzero(self.copies))

    @property
    def expected_distinct(self) -> float:
        """The mean of `distinct`, given these weights."""
        return expected_distinct(self.weights, self.picks.size, self.resampling)

    @property
    def log_normalizer(self) -> float:
        """The log of the mean weight, which estimates `target.log_normalizer`."""
        return float(self.log_weights.max() - math.log(self.weights.max() * self.weights.size))

    @cached_property
    def circular(self) -> Circular:
        """The mean direction and resultant length of the resample, as angles in radians."""
        return of_sample(self.samples)

    @cached_property
    def exact_circular(self) -> Circular:
        return of_law(self.target)

    def table(self) -> dict[str, NDArray[Any]]:
        return {"draw": self.proposals, "weight": self.weights, "copies": self.copies}


def sir(
    target: DensityLike | None = None,
    proposal: DensityLike | None = None,
    n: int = 1000,
    m: int = 10_000,
    seed: Seed = None,
    *,
    resampling: str = "multinomial",
    prior: DensityLike | None = None,
    likelihood: str | None = None,
    data: ArrayLike | None = None,
    previous: SIRRun | None = None,
    progress: Progress | None = None,
) -> SIRRun:
    """Draw m values from the proposal g, weigh each by f/g, and pick n of them by weight.

    The picks follow the target f as m grows, provided that g covers f; f's constant is not
    needed. With few large weights they repeat a few values. `resampling` is "multinomial" or
    "systematic". Rubin (1987); Smith and Gelfand (1992), The American Statistician 46, 84-88.

    In place of a target, give a `prior`, the `likelihood` of one observation x given theta, and
    `data`. The target is then the posterior, and the proposal is by default "prior". If the run
    `previous` has the same three, its posterior is used again, which changes only the time taken.
    """
    n, m = checks.whole("n", n), checks.whole("m", m)
    checks.one_of("resampling", resampling, SCHEMES)
    rngs = streams(seed, 2)
    if previous is not None and not isinstance(previous, SIRRun):
        raise checks.bad_setting("previous", "a run of sir", type(previous).__name__)
    bayesian = [part is not None for part in (prior, likelihood, data)]
    if target is not None and proposal is not None and not any(bayesian):
        return _run(
            *read_laws(target, proposal, lambda law: exact.better_proposal(law, m)),
            n,
            m,
            resampling,
            rngs,
        )
    if target is not None or not all(bayesian):
        message = "Give either a target and a proposal, or a prior, a likelihood and data."
        raise InputError("bad-setting", message, argument="target")

    p, g = _read_prior(prior, proposal)
    log_likelihood = LogLikelihood(read_likelihood(likelihood), observations(data))
    terms = m * log_likelihood.values.size
    checks.within_budget(
        "m × the number of observations", terms, MAX_LIKELIHOOD_TERMS, argument="m"
    )
    f, log_likelihood = _taken_over(previous, p, log_likelihood)
    work = m + (_USUAL_ANALYSIS if f is None else 0)
    with log_likelihood.watched(progress and (lambda done: progress(min(1.0, done / work)))):
        f = posterior(p, log_likelihood) if f is None else f
        return _run(f, g, n, m, resampling, rngs, p, log_likelihood)


def _run(
    f: Density,
    g: Density,
    n: int,
    m: int,
    resampling: str,
    rngs: list[np.random.Generator],
    prior: Density | None = None,
    log_likelihood: LogLikelihood | None = None,
) -> SIRRun:
    drawing, throwing = rngs

    x = g.sample(m, drawing)
    log_w = log_ratio(f, g, x)
    w = relative_weights(log_w)
    if not w.any():
        raise _no_weight(f, m)
    w /= w.sum()
    darts = SCHEMES[resampling](n, throwing)
    picks = picks_at(darts, w)

    square = exact.mean_square_weight(f, g)
    return SIRRun(
        target=f,
        proposal=g,
        prior=prior,
        likelihood=log_likelihood.formula if log_likelihood else None,
        data=log_likelihood.data.copy() if log_likelihood else None,
        resampling=resampling,
        proposals=x,
        log_weights=log_w,
        weights=w,
        uniforms=darts,
        picks=picks,
        exact_ess_share=exact.limit_of_ess(square, exact.missed(f, g)[1]),
        findings=exact.sir_findings(f, g, square, m),
        _log_likelihood=log_likelihood,
    )


def _read_prior(prior: Any, proposal: DensityLike | None) -> tuple[Density, Density]:
    """The prior and the proposal."""
    with checks.blaming("prior"):
        p = density(prior)
    with checks.blaming("proposal"):
        g = p if proposal is None or proposal == "prior" else read_proposal(proposal, p)
    require_same_kind(p, g, lambda: Fix("Propose from the prior", {"proposal": "prior"}))
    return p, g


def _taken_over(
    previous: SIRRun | None, prior: Density, new: LogLikelihood
) -> tuple[Density | None, LogLikelihood]:
    """The posterior and log-likelihood of `previous`, as far as they are those asked for."""
    if previous is None or (old := previous._log_likelihood) is None:
        return None, new
    if old.formula != new.formula or not np.array_equal(old.data, new.data):
        return None, new
    return previous.target if previous.prior == prior else None, old


def _no_weight(f: Density, m: int) -> InputError:
    message = (
        f"None of the {m:,} draws landed where the target has mass, so there is nothing to "
        "resample. Propose closer to the target, or raise m."
    )
    fix = exact.better_proposal(f, m)
    return InputError("support-not-covered", message, argument="proposal", fix=fix)
