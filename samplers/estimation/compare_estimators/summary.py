"""The figures of a comparison of estimators: of their spread, their errors and their two halves."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from samplers.core.figures import moment, rate_figure
from samplers.core.runs import Floats
from samplers.core.summary import Figure
from samplers.densities.figures import p_value
from samplers.estimation.repeats import Repeats

if TYPE_CHECKING:
    from samplers.estimation.compare_estimators.record import ComparisonRun, Estimator


def proposal_names(texts: Sequence[str]) -> list[str]:
    """Each proposal by its family where that tells it from the others, and else by number."""
    laws = [re.fullmatch(r"([A-Za-z]{3,11})(\([^()]*\))?", text) for text in texts]
    names = [law[1] if law else "" for law in laws]
    return [
        name if name and names.count(name) == 1 else f"Proposal {i}"
        for i, name in enumerate(names, 1)
    ]


def spread_figures(run: ComparisonRun) -> list[Figure]:
    name, best = min(run.named, key=lambda pair: pair[1].exact_variance)
    rows = [_variance(f"{name}: n × Var", e.estimates) for name, e in run.named]
    rows.append(_mean(f"{name}: mean", best.estimates))
    if run.levene:
        rows.append(Figure("Levene's test", p_value(run.levene)))
    first = run.estimators[0]
    if first.accepted_share is not None and first.acceptance_rate is not None:
        tries = first.estimates.last.size * int(run.sizes[-1])
        rows.append(
            rate_figure("Acceptance rate", first.accepted_share, first.acceptance_rate, tries)
        )
    return rows


def error_figures(run: ComparisonRun) -> list[Figure]:
    biases, squares = [], []
    for name, e in run.named:
        errors = e.estimates.standard_errors
        bias, square = _final(e.estimates.bias), _final(e.estimates.mean_squared_error)
        biases.append(Figure(f"Bias, {name}", bias, e.exact_final_bias, errors.bias))
        exact = e.exact_final_mean_squared_error
        squares.append(Figure(f"MSE, {name}", square, exact, errors.mean_squared_error))
    return squares + biases


def ratio_figures(name: str, e: Estimator) -> list[Figure]:
    return [
        _mean(f"Ratio, {name}", e.estimates),
        _mean("Numerator", e.numerators),
        _mean("Denominator", e.denominators),
        _variance("Ratio: n × Var", e.estimates),
        _variance("Numerator: n × Var", e.numerators),
        _variance("Denominator: n × Var", e.denominators),
    ]


def _variance(label: str, repeats: Repeats) -> Figure:
    """n times the variance."""
    if repeats.final.size < 2:
        return Figure(label, "no estimate", repeats.exact_variance)
    n, error = int(repeats.sizes[-1]), repeats.standard_errors.variance
    return Figure(
        label, n * float(repeats.variance[-1]), repeats.exact_variance, error and n * error
    )


def _mean(label: str, repeats: Repeats) -> Figure:
    mean = float(repeats.final.mean()) if repeats.final.size else "no estimate"
    return Figure(label, mean, moment(repeats.exact), repeats.standard_errors.mean)


def _final(errors: Floats) -> float | str:
    """An error at the full n. There is none without an estimate, or a value to estimate."""
    return "undefined" if math.isnan(errors[-1]) else float(errors[-1])
