"""Sampling importance resampling: draw from g, weigh by f/g, and draw again by weight."""

from dataclasses import replace

from numpy.typing import ArrayLike

from samplers.core import checks
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Progress
from samplers.core.weights import relative_weights
from samplers.densities.sources.dispatch import DensityLike
from samplers.estimation.sir.arguments import read_setup
from samplers.estimation.sir.exact import stages, weight_law
from samplers.estimation.sir.findings import no_weight, of_resample, sir_findings
from samplers.estimation.sir.priors import UnscaledPrior
from samplers.estimation.sir.record import SIRRun
from samplers.estimation.sir.resampling import SCHEMES, picks_at
from samplers.proposals.ratio import log_ratio


def sir(
    target: DensityLike | None = None,
    proposal: DensityLike | None = None,
    n: int = 1000,
    m: int = 10_000,
    seed: Seed = None,
    *,
    resampling: str = "multinomial",
    prior: DensityLike | UnscaledPrior | None = None,
    likelihood: str | None = None,
    data: ArrayLike | None = None,
    previous: SIRRun | None = None,
    progress: Progress | None = None,
) -> SIRRun:
    """Draw m values from the proposal g, weigh each by f/g, and pick n of them by weight.

    The picks follow the target f as m grows, provided that g covers f; f's constant is not
    needed. With few large weights they repeat a few values. `resampling` is "multinomial" or
    "systematic".

    In place of a target, give a `prior`, the `likelihood` of one observation x given theta, and
    `data`. The target is then the posterior, and the proposal is by default "prior". If the run
    `previous` has the same three, its posterior is used again, which changes only the time taken.

    The prior may also be "flat", "jeffreys", or a formula with no finite integral. It cannot then
    be drawn from, so a proposal must be given, and prior × likelihood must have a finite integral.

    Rubin (1987); Smith and Gelfand (1992), The American Statistician 46, 84-88.

    >>> run = sir(prior="Gamma(2, 1)", likelihood="Poisson(theta)", data=[3, 0, 5], seed=1)
    >>> print(f"{run.target.mean:.3f}")  # The posterior is Gamma(10, 4).
    2.500
    >>> abs(float(run.samples.mean()) - 2.5) < 0.15
    True
    """
    n, m = checks.whole("n", n), checks.whole("m", m)
    checks.one_of("resampling", resampling, SCHEMES)
    drawing, throwing = streams(seed, 2)
    with read_setup(target, proposal, prior, likelihood, data, m, previous, progress) as setup:
        f, g, read_prior, log_likelihood = setup

        x = g.sample(m, drawing)
        log_w = log_ratio(f, g, x)
        w = relative_weights(log_w)
        if not w.any():
            raise no_weight(f, m)
        w /= w.sum()
        u = SCHEMES[resampling](n, throwing)
        picks = picks_at(u, w)

        exact, laws = weight_law(f, g), stages(f, g)
        run = SIRRun(
            target=f,
            proposal=g,
            prior=read_prior,
            likelihood=log_likelihood.formula if log_likelihood else None,
            data=log_likelihood.data.copy() if log_likelihood else None,
            resampling=resampling,
            proposals=x,
            log_weights=log_w,
            weights=w,
            uniforms=u,
            picks=picks,
            exact_ess_share=exact.ess_share,
            findings=sir_findings(f, g, exact, laws, m),
            _log_likelihood=log_likelihood,
            _stages=laws,
        )
        return run if run.findings else replace(run, findings=of_resample(run, laws))
