"""Rows that many runs have among their figures."""

import math

from samplers.core import numerals
from samplers.core.error_bars import Estimate, log_draws_needed, share
from samplers.core.summary import Figure


def rate_figure(label: str, observed: float, exact: float, n: int) -> Figure:
    """The share of n independent tries that succeed."""
    return Figure(label, *share(observed, exact, n))


def moment(value: float) -> float | str:
    """A mean or variance, or the words for one that there is not."""
    return value if math.isfinite(value) else "does not exist"


def moment_rows(moments: tuple[Estimate, Estimate]) -> list[Figure]:
    rows = zip(("Mean", "Variance"), moments, strict=True)
    return [Figure(label, found, moment(exact), error) for label, (found, exact, error) in rows]


def needed_figure(log_variance: float, precision: float) -> Figure:
    """The n for a 95% interval of ± `precision`."""
    label = f"n for ±{numerals.show(precision, 3)}"
    if log_variance == math.inf:
        return Figure(label, None, "no guarantee")
    log_n = log_draws_needed(log_variance, precision)
    if log_n > math.log(1e10):
        return Figure(label, None, numerals.printed_exp(log_n, 3))
    return Figure(label, None, max(1, math.ceil(math.exp(log_n))))


def merged(*tables: list[Figure]) -> list[Figure]:
    """The rows of several views of one run, each once."""
    return list({row.label: row for table in tables for row in table}.values())
