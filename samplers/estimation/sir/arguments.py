"""Reading what is to be resampled: a target, or a prior with a likelihood and data."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from samplers.core import checks
from samplers.core.findings import Fix, InputError
from samplers.core.runs import Progress
from samplers.densities.base import Density
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.estimation.observations import observations
from samplers.estimation.sir.findings import better_proposal
from samplers.estimation.sir.likelihood import LogLikelihood, read_likelihood
from samplers.estimation.sir.posterior import posterior
from samplers.estimation.sir.priors import Prior, UnscaledPrior, read_prior
from samplers.estimation.sir.record import SIRRun
from samplers.proposals.candidates import read_laws, read_proposal
from samplers.proposals.coverage import require_same_kind

MAX_LIKELIHOOD_TERMS = 1_000_000_000
_OF_PRIOR = ("prior", "box")
_USUAL_ANALYSIS = 35_000  # The values of θ at which a posterior's exact answers look.


class Setup(NamedTuple):
    f: Density
    g: Density
    prior: Prior | None = None
    log_likelihood: LogLikelihood | None = None


@contextmanager
def read_setup(
    target: DensityLike | None,
    proposal: DensityLike | None,
    prior: DensityLike | UnscaledPrior | None,
    likelihood: str | None,
    data: ArrayLike | None,
    m: int,
    previous: SIRRun | None,
    progress: Progress | None,
) -> Iterator[Setup]:
    """The target and proposal. Within the block, the likelihood's sums report to `progress`."""
    if previous is not None and not isinstance(previous, SIRRun):
        raise checks.bad_setting("previous", "a run of sir", type(previous).__name__)
    bayesian = [part is not None for part in (prior, likelihood, data)]
    if target is not None and proposal is not None and not any(bayesian):
        yield Setup(*read_laws(target, proposal, lambda law: better_proposal(law, m)))
        return
    if target is not None or prior is None or not all(bayesian):
        message = "Give either a target and a proposal, or a prior, a likelihood and data."
        raise InputError("bad-setting", message, argument="target")

    formula = read_likelihood(likelihood)
    with checks.blaming("prior"):
        p = read_prior(prior, formula)
    g = _proposal_for(p, proposal) if isinstance(p, Density) else None
    log_likelihood = LogLikelihood(formula, observations(data))
    terms = m * log_likelihood.values.size
    checks.within_budget(
        "m × the number of observations", terms, MAX_LIKELIHOOD_TERMS, argument="m"
    )
    f, log_likelihood = _taken_over(previous, p, log_likelihood)
    work = m + (_USUAL_ANALYSIS if f is None else 0)
    with log_likelihood.watched(progress and (lambda done: progress(min(1.0, done / work)))):
        f = posterior(p, log_likelihood) if f is None else f
        if g is None:
            g = _needed_proposal(f, proposal, m)
        yield Setup(f, g, p, log_likelihood)


def _proposal_for(prior: Density, proposal: DensityLike | None) -> Density:
    with checks.blaming("proposal"):
        g = prior if proposal is None or proposal == "prior" else read_proposal(proposal, prior)
    require_same_kind(prior, g, lambda: Fix("Propose from the prior", {"proposal": "prior"}))
    return g


def _needed_proposal(f: Density, proposal: DensityLike | None, m: int) -> Density:
    """The proposal, where the prior cannot serve as one."""
    if proposal is None or (isinstance(proposal, str) and proposal.strip().lower() in _OF_PRIOR):
        message = (
            "This prior is not a law that can be drawn from: it has no finite total, or is known "
            "only up to a constant. The posterior does exist, so give a proposal that covers it."
        )
        raise InputError("not-integrable", message, argument="proposal", fix=better_proposal(f, m))
    with checks.blaming("proposal"):
        g = density(proposal)
    require_same_kind(f, g, lambda: better_proposal(f, m))
    return g


def _taken_over(
    previous: SIRRun | None, prior: Prior, new: LogLikelihood
) -> tuple[Density | None, LogLikelihood]:
    """The posterior and log-likelihood of `previous`, as far as they are those asked for."""
    if previous is None or (old := previous._log_likelihood) is None:
        return None, new
    if old.formula != new.formula or not np.array_equal(old.data, new.data):
        return None, new
    return previous.target if previous.prior == prior else None, old
