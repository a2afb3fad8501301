"""The likelihood of one observation as typed, and its log summed over the data.

No cache is shared: the data live only as long as the runs that hold them.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike

from samplers.core import checks
from samplers.core.findings import InputError
from samplers.core.runs import Floats
from samplers.estimation.sir.sufficient_statistics import summed
from samplers.formula import Formula, parse, tree

MAX_DISTINCT_OBSERVATIONS = 20_000
#: Fewer different observations than this are summed quickly enough without a short cut.
_MANY = 100
_BLOCK = 30_000  # So many terms stay in the processor's cache.
_MOST_REMEMBERED = 300_000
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
    call = re.fullmatch(r"(\w+)\s*\((.*)\)", text[:2000], re.DOTALL)
    if call is None or min(accumulate((c == "(") - (c == ")") for c in f" {call[2]}")) < 0:
        return text  # The first bracket closes before the end.
    if re.search(r"(?i)(?<![a-z])x(?![a-z])", call[2]):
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

    def __init__(self, formula: Formula, data: Floats) -> None:
        self.formula, self.data = formula, data
        self.values, counts = np.unique(data, return_counts=True)
        self.counts = counts.astype(float)
        checks.within_budget(
            "The number of different observations",
            self.values.size,
            MAX_DISTINCT_OBSERVATIONS,
            argument="data",
        )
        self._many = self.values.size >= _MANY
        self._summed = summed(formula, self.values, self.counts) if self._many else None
        #: The values of θ that were summed term by term, in order, above their sums.
        self._known = np.empty((2, 0))
        self._watcher: Callable[[int], None] | None = None
        self._evaluated = 0

    def __call__(self, theta: ArrayLike) -> Floats:
        points = np.ravel(np.asarray(theta, dtype=float))
        with np.errstate(all="ignore"):
            total = self._summed(points) if self._summed else np.full(points.size, np.nan)
            if (unsettled := ~(total < np.inf)).any():
                add_up = self._remembered if self._many else self._term_by_term
                total[unsettled] = add_up(points[unsettled])
        return total.reshape(np.shape(theta))

    @contextmanager
    def watched(self, watcher: Callable[[int], None] | None) -> Iterator[None]:
        """Meanwhile, tell `watcher` how many values of θ have been summed term by term."""
        self._watcher, self._evaluated = watcher, 0
        try:
            yield
        finally:
            self._watcher = None

    def _term_by_term(self, points: Floats) -> Floats:
        total = np.empty(points.size)
        rows = max(1, _BLOCK // self.values.size)
        for start in range(0, points.size, rows):
            logs = self.formula.log_values(self.values, points[start : start + rows, None])
            total[start : start + rows] = (logs * self.counts).sum(axis=1)
            self._evaluated += logs.shape[0]
            if self._watcher:
                self._watcher(self._evaluated)
        return np.where(np.isnan(total), -np.inf, total)

    def _remembered(self, points: Floats) -> Floats:
        """Integrals over one posterior, and runs from one seed, come back to the same θ."""
        known = self._known
        nearest = np.append(known[0], np.nan)[np.searchsorted(known[0], points)]
        if (new := np.unique(points[nearest != points])).size:
            places = np.searchsorted(known[0], new)
            known = np.insert(known, places, [new, self._term_by_term(new)], axis=1)
            self._known = known if known.shape[1] <= _MOST_REMEMBERED else np.empty((2, 0))
        return known[1, np.searchsorted(known[0], points)]
