"""A posterior from a prior and a log-likelihood."""

import numpy as np
from scipy.optimize import elementwise
from scipy.special import expit

from samplers.core.findings import InputError
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.densities.numeric import numeric_density
from samplers.estimation.sir.likelihood import LogLikelihood
from samplers.estimation.sir.priors import Prior, UnscaledPrior
from samplers.formula import Formula

_MOST_KNOTS = 60


def posterior(prior: Prior, likelihood: LogLikelihood) -> Density:
    """Prior × likelihood. With a law as prior, its `log_normalizer` is the log of the evidence.

    An unscaled prior reaches only as far as the likelihood has a value.
    """
    if isinstance(prior, Density):
        _require_defined(prior, likelihood)
    log_prior = prior.logpdf if isinstance(prior, Density) else prior.log_typed

    def log_f(theta: Floats) -> Floats:
        log = np.array(log_prior(theta), dtype=float)
        possible = log > -np.inf
        with np.errstate(invalid="ignore"):
            log[possible] += likelihood(np.asarray(theta)[possible])
        return np.where(np.isnan(log), -np.inf, log)

    knots = [*_knots(prior), *_switches(prior, likelihood)]
    try:
        return numeric_density(
            log_f,
            support=prior.support,
            discrete=isinstance(prior, Density) and prior.discrete,
            knots=knots,
            text="posterior",
            latex=r"p(\theta)\prod_i p(x_i \mid \theta)",
        )
    except InputError as error:
        if error.code == "not-integrable" and isinstance(prior, UnscaledPrior):
            message = (
                f"With this {prior.name} there is no posterior: prior × likelihood has an infinite "
                "total, so these data do not pin θ down. Give more data, limit θ as in “flat on "
                "(0, 10)”, or choose a law as the prior."
            )
            raise InputError(error.code, message, argument="prior") from error
        raise InputError(error.code, _why_none(prior, likelihood), argument="likelihood") from error


def _knots(prior: Prior) -> list[float]:
    if isinstance(prior, UnscaledPrior):
        numbers = [0.0, 1.0, *prior.formula.constants()]
        return [x for x in numbers if prior.support[0] <= x <= prior.support[1]]
    step = max(1, len(prior.knots) // _MOST_KNOTS)
    ends = [end for piece in prior.pieces for end in piece if np.isfinite(end)]
    return [*prior.knots[::step], *ends]


def _why_none(prior: Prior, likelihood: LogLikelihood) -> str:
    with np.errstate(all="ignore"):
        logs = likelihood.formula.log_values(likelihood.values, _probes(prior, 40)[:, None])
    impossible = likelihood.values[~(logs > -np.inf).any(axis=0)]
    if impossible.size:
        return (
            f"The likelihood of the observation {impossible[0]:g} is 0 for every θ that the prior "
            "allows, so there is no posterior. Check that value, the likelihood and the prior."
        )
    return (
        "Prior × likelihood is 0 everywhere, or has no finite integral, so there is no posterior. "
        "Check that one θ can give all the observations, and that the likelihood is bounded."
    )


def _probes(prior: Prior, count: int) -> Floats:
    if isinstance(prior, UnscaledPrior):
        sizes = np.geomspace(1e-15, 1e15, count)
        return np.unique(np.clip([*-sizes, *sizes], *prior.support))
    return np.unique(prior.ppf(expit(np.linspace(-14, 14, count))))


def _require_defined(prior: Density, likelihood: LogLikelihood) -> None:
    theta = _probes(prior, 200)
    if not prior.discrete:
        theta = theta[(theta > prior.support[0]) & (theta < prior.support[1])]
    x = likelihood.values
    x = np.append(x[:: max(1, x.size // 200)], x[-1])
    sign, _ = likelihood.formula.signed_log(x, theta[:, None])
    for bad, code, fault in (
        (sign < 0, "negative-density", "is negative"),
        (np.isnan(sign), "undefined-likelihood", "has no value"),
    ):
        if bad.any():
            rows, columns = np.nonzero(bad)
            at = np.argmin(np.abs(rows - theta.size / 2))
            raise InputError(
                code,
                f"The likelihood {fault} at x = {x[columns[at]]:g}, θ = {theta[rows[at]]:.4g}, "
                "which the prior allows. Change it, or limit the prior, as in "
                "Normal(0, 1) on (0, inf).",
                argument="likelihood",
            )


def _switches(prior: Prior, likelihood: LogLikelihood) -> list[float]:
    """Where the likelihood of the smallest or largest observation may jump or peak.

    A law whose support moves with θ leaves only a sliver between them, which a scan would miss.
    """
    extremes = likelihood.values[[0, -1]].tolist()
    grid = np.unique([*_probes(prior, 40), *extremes])
    return [
        root
        for switch in likelihood.formula.switches()[:8]
        for x in extremes
        for root in _roots(switch, x, grid)
    ]


def _roots(switch: Formula, x: float, grid: Floats) -> list[float]:
    sign = np.sign(switch.values(x, grid))
    crossing = np.flatnonzero(sign[:-1] * sign[1:] < 0)[:4]
    roots = grid[sign == 0][:4]
    if crossing.size:
        with np.errstate(all="ignore"):
            bracket = grid[crossing], grid[crossing + 1]
            found = elementwise.find_root(lambda theta: switch.values(x, theta), bracket).x
        roots = np.append(roots, found[np.isfinite(found)])
    return roots.tolist()
