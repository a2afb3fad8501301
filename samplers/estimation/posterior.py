"""A posterior from a prior, the likelihood of one observation, and data.

Nothing here is cached, so the data live only as long as the run that holds them.
"""

import re
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import elementwise
from scipy.special import expit

from samplers import checks
from samplers.densities.base import Density
from samplers.densities.numeric import numeric_density
from samplers.findings import InputError
from samplers.formula import Formula, parse, tree
from samplers.runs import Floats

MAX_DISTINCT_OBSERVATIONS = 20_000
_BLOCK = 30_000  # So many terms stay in the processor's cache.
_MOST_KNOTS = 60
#: Laws for which the formula reader suggests no density, most because they name a function too.
_ALSO_FUNCTIONS = {
    "bernoulli": "dbinom(x, 1, ",
    "beta": "dbeta(x, ",
    "exp": "dexp(x, ",
    "gamma": "dgamma(x, ",
}


def read_likelihood(text: object) -> Formula:
    """A formula in the observation x and one unknown: theta, or its only other letter."""
    with checks.blaming("likelihood"):
        if not isinstance(text, str):
            raise checks.bad_setting("likelihood", 'a formula such as "dnorm(x, theta, 1)"', text)
        text = _as_formula(text.strip())
        letters = list(parse(text, variables=("x", "theta")).parameters)
        unknown = letters.pop() if len(letters) == 1 and not _uses(text, "theta") else "theta"
        if letters or not _uses(text, unknown) or not _uses(text, "x"):
            extra = f", but it also has {' and '.join(letters)}" if letters else ""
            raise InputError(
                "bad-formula",
                "The likelihood needs the observation x and one unknown, as in "
                f"dnorm(x, theta, 1){extra}. Write numbers for everything else.",
            )
        return parse(text, variables=("x", unknown))


def _as_formula(text: str) -> str:
    """A named law such as Poisson(theta) stands for its density at x."""
    call = re.fullmatch(r"(\w+)\s*\(((?:[^()]|\([^()]*\))*)\)", text[:2000])
    if call is None or re.search(r"(?i)(?<![a-z])x(?![a-z])", call[2]):
        return text
    name, arguments = call[1].lower(), call[2]
    if name in ("n", "normal", "lognormal") and re.search(
        r"var|(\^\s*2|\*\*\s*2|²)\s*$", arguments
    ):
        message = "Give this law's standard deviation, not its variance, as in Normal(theta, 2)."
        raise InputError("bad-formula", message)
    if name in _ALSO_FUNCTIONS:
        return f"{_ALSO_FUNCTIONS[name]}{arguments})"
    try:
        parse(text, variables=("x", "theta"))
    except InputError as error:
        if (error.suggestion or "").startswith("d") and error.span == (0, len(text)):
            return str(error.suggestion)
        raise
    return text


def _uses(text: str, letter: str) -> bool:
    return letter in tree.letters(parse(text, variables=("x", "theta")).tree)


class LogLikelihood:
    """θ ↦ Σᵢ log p(xᵢ | θ), with −inf where p is undefined."""

    #: Told how many values of θ have been evaluated so far.
    watcher: Callable[[int], None] | None = None
    _evaluated = 0

    def __init__(self, formula: Formula, data: Floats) -> None:
        self.formula = formula
        self.values, counts = np.unique(data, return_counts=True)
        self.counts = counts.astype(float)
        checks.within_budget(
            "The number of different observations",
            self.values.size,
            MAX_DISTINCT_OBSERVATIONS,
            argument="data",
        )

    def __call__(self, theta: ArrayLike) -> Floats:
        points = np.ravel(np.asarray(theta, dtype=float))
        total = np.empty(points.size)
        rows = max(1, _BLOCK // self.values.size)
        with np.errstate(all="ignore"):
            for start in range(0, points.size, rows):
                logs = self.formula.log_values(self.values, points[start : start + rows, None])
                total[start : start + rows] = (logs * self.counts).sum(axis=1)
                self._evaluated += logs.shape[0]
                if self.watcher:
                    self.watcher(self._evaluated)
        return np.where(np.isnan(total), -np.inf, total).reshape(np.shape(theta))


def posterior(prior: Density, likelihood: LogLikelihood) -> Density:
    """Prior × likelihood. Its `log_normalizer` is the log of the marginal likelihood."""
    _require_defined(prior, likelihood)

    def log_f(theta: Floats) -> Floats:
        log = np.array(prior.logpdf(theta), dtype=float)
        possible = log > -np.inf
        with np.errstate(invalid="ignore"):
            log[possible] += likelihood(np.asarray(theta)[possible])
        return np.where(np.isnan(log), -np.inf, log)

    step = max(1, len(prior.knots) // _MOST_KNOTS)
    ends = [end for piece in prior.pieces for end in piece if np.isfinite(end)]
    knots = [*prior.knots[::step], *ends, *_switches(prior, likelihood)]
    try:
        return numeric_density(
            log_f,
            support=prior.support,
            discrete=prior.discrete,
            knots=knots,
            text="posterior",
            latex=r"p(\theta)\prod_i p(x_i \mid \theta)",
        )
    except InputError as error:
        raise InputError(error.code, _why_none(prior, likelihood), argument="likelihood") from error


def _why_none(prior: Density, likelihood: LogLikelihood) -> str:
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


def _probes(prior: Density, count: int) -> Floats:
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


def _switches(prior: Density, likelihood: LogLikelihood) -> list[float]:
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
