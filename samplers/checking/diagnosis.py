"""Which bug, if any, explains draws that have failed.

A bug is named only if the draws pass, against its law, the tests that they failed against the
target, and if no plain shift, stretch, change of one parameter or other common law explains them
clearly better.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import scipy
from scipy import special

from samplers.checking import bugs
from samplers.checking.bug_laws import Cells
from samplers.checking.bugs import Bug
from samplers.checking.law_tests import LEVEL, Comparison, Sample
from samplers.core.findings import InputError
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.densities.families.family import Family

#: The p-value that a bug's law has to reach.
_FITS = 0.03
#: Added to a law's deviance for the numbers in it that were fitted to the draws: none, one or two.
#: A fitted number gains more than its price by chance about one time in 100.
_PRICES = (0.0, 7.0, 10.0)
#: An envelope is the best of several, and can take many shapes. A walk's width is hardly free.
_ENVELOPE, _WALK = 10.0, 2.0
#: These bend the law to the draws, so they can mimic a law of another family.
_FITTED = ("tail-cut-off", "envelope-too-low")
#: Two bugs whose deviances are this close cannot be told apart.
_TIE = 2.0


class _Misfit:
    """A law's deviance, on cells that are the same for every law: −2 log of a likelihood ratio."""

    def __init__(self, sample: Sample) -> None:
        x, grid = sample.ordered, sample.grid
        count, tail = min(41, round(1.5 * math.sqrt(sample.size)) + 2), min(2 / sample.size, 0.25)
        levels = special.ndtr(np.linspace(1, -1, count) * special.ndtri(tail))
        values = x[(levels * x.size).astype(int)]
        least, most = x[0], x[-1]
        below, above = grid.spacing(x[[0, -1]])
        points = [least - below, *values[(values > least) & (values < most)], most + above / 2]
        if grid.whole or not sample.memory:  # Draws that share an end have a cell to themselves.
            points += [least + below / 2] * bool(x[1] == least)
            points += [most - above] * bool(x[-2] == most)
        self.edges = np.unique(grid.edge(np.array(points)))
        self.found = np.diff(sample.count(self.edges) / x.size, prepend=0, append=1)
        self.size = sample.size

    def of_cdf(self, below: Floats) -> float:
        expected = np.fmax(np.diff(below, prepend=0, append=1), 1e-100)
        return 2 * self.size * float(special.rel_entr(self.found, expected).sum())

    def __call__(self, law: Density) -> float:
        return self.of_cdf(law.cdf(self.edges))


def likely_bug(sample: Sample, target: Density, chain: Floats | None, rounded: bool) -> Bug | None:
    """`chain` has the draws in their order, if they are a chain's. They may have been `rounded`."""
    law, misfit = bugs.as_family(target), _Misfit(sample)
    cells = Cells(law)
    if chain is not None and (sunk := bugs.sinking(law, cells, chain)):
        return sunk
    if rounded:
        # The rounding itself is plain to see, so the usual way of doing it needs little support.
        ways = bugs.roundings(law, sample.grid, sample.ordered[sample.n // 2])
        for i, bug in enumerate(ways):
            if Comparison(sample, bug.law).p_value >= (_FITS if i else LEVEL / 10):
                return bug
    as_intended = misfit(law)
    suspects = _suspects(sample, law, cells, chain, misfit)
    scored = ((misfit(bug.law) + price, bug) for bug, price in suspects)
    ranked = sorted((s for s in scored if s[0] < as_intended - _TIE), key=lambda s: s[0])
    fitting = [
        (score, bug)
        for score, bug in ranked[:3]
        if score < ranked[0][0] + _TIE and Comparison(sample, bug.law).p_value >= _FITS
    ]
    if not fitting:
        return None
    score, bug = fitting[0]
    if any(rival < score - 1 for rival in _rivals(sample, law, misfit)):
        return None
    if bug.code in _FITTED and not law.discrete:
        others = map(misfit.of_cdf, _common_laws(sample.ordered, misfit.edges))
        if any(rival + _PRICES[1] < score for rival in others):
            return None
    if other := next((other for _, other in fitting if other.code != bug.code), None):
        first, second = (b.explanation.partition(". ")[0].removesuffix(".") for b in (bug, other))
        return replace(bug, explanation=f"{first}. Or else {second}.")
    return bug


def _suspects(
    sample: Sample, law: Density, cells: Cells, chain: Floats | None, misfit: _Misfit
) -> Iterator[tuple[Bug, float]]:
    if chain is not None:
        for bug in bugs.without_hastings(law, cells):
            yield bug, -1.0  # On a gamma law it is the likelier of two that give the same draws.
        for bug in bugs.without_repeats(law, cells, chain):
            yield bug, _WALK
    slips = list(bugs.slips(law))
    for bug in slips:
        yield bug, 0.0
    for bug, fitted in bugs.cut_tails(law, sample.ordered, sample.grid):
        yield bug, _PRICES[fitted]
    # Envelopes are slow to fit, and cannot win if a slip leaves only the misfit of chance.
    if chain is None and all(misfit(bug.law) > misfit.edges.size + _ENVELOPE for bug in slips):
        for bug in bugs.low_envelopes(law, cells, misfit):
            yield bug, _ENVELOPE


def _rivals(sample: Sample, law: Density, misfit: _Misfit) -> Iterator[float]:
    """The priced deviances of laws that are wrong in some way that has no name."""
    edges = misfit.edges
    z = special.ndtri(law.cdf(edges))
    moves: list[Callable[[float, float], Floats]] = [lambda a, b: special.ndtr((z - a) / b)]
    if not law.discrete:
        q1, median, q3 = law.ppf([0.25, 0.5, 0.75])
        pivot = law.support[0] if math.isfinite(law.support[0]) else median
        moves.append(lambda a, b: law.cdf(pivot + (edges - pivot - a * (q3 - q1)) / b))
    for move in moves:

        def deviance(shift: float, log_stretch: float, move: Callable[..., Floats] = move) -> float:
            with np.errstate(over="ignore"):
                return misfit.of_cdf(move(shift, math.exp(min(max(log_stretch, -9), 9))))

        shift, alone = _least(lambda a: deviance(a, 0))
        yield alone + _PRICES[1]
        stretch, alone = _least(lambda b: deviance(0, b))
        yield alone + _PRICES[1]
        corners = np.array([[shift, 0], [0, stretch], [shift / 2 + 0.05, stretch / 2 + 0.05]])
        options = {"initial_simplex": corners, "maxfev": 60, "fatol": 0.1, "xatol": math.inf}
        both = scipy.optimize.minimize(
            lambda v: deviance(*v), corners[0], method="Nelder-Mead", options=options
        )
        yield both.fun + _PRICES[2]
    for parameter in law.parameters if isinstance(law, Family) else ():
        if parameter.value > 0 and not parameter.integer:

            def changed(
                log: float, name: str = parameter.name, old: float = parameter.value
            ) -> float:
                try:
                    return misfit(law.with_parameters(**{name: old * math.exp(log)}))
                except InputError:
                    return 1e12 * (1 + abs(log))

            yield _least(changed)[1] + _PRICES[1]


def _common_laws(draws: Floats, x: Floats) -> Iterator[Floats]:
    """The CDFs at x of the normal, log-normal, Weibull and gamma laws nearest to the sorted draws.

    A log-normal has so little near 0 that it would pass for a gamma with its lower tail cut off.
    """
    with np.errstate(all="ignore"):
        found = [special.ndtr((x - draws.mean()) / draws.std())]
        if draws[0] > 0:
            logs, x = np.log(draws), np.maximum(x, 0)
            z = (np.log(x) - logs.mean()) / logs.std()
            gap = np.log(draws.mean()) - logs.mean()
            shape = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)  # Nearly the MLE.
            found += [
                special.ndtr(z),
                -np.expm1(-np.exp(z * math.pi / math.sqrt(6) - np.euler_gamma)),
                special.gammainc(shape, x * shape / draws.mean()),
            ]
    return (below for below in found if np.isfinite(below).all())


def _least(function: Callable[[float], float]) -> tuple[float, float]:
    """Where from −3 to 3 a deviance is least, and its value there."""
    best = scipy.optimize.minimize_scalar(function, bounds=(-3, 3), options={"xatol": 1e-3})
    return float(best.x), float(best.fun)
