"""The figures of sampling importance resampling."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from samplers.core.figures import moment_rows
from samplers.core.numerals import Printed
from samplers.core.summary import Figure
from samplers.densities.base import Density

if TYPE_CHECKING:
    from samplers.estimation.sir.record import SIRRun


def figures_of(run: "SIRRun", *, circular: bool) -> list[Figure]:
    f, m = run.target, run.proposals.size
    wild = any(finding.code == "infinite-variance" for finding in run.findings)
    weights = [
        Figure("ESS", run.ess, "ESS/m → 0" if wild else max(1.0, run.exact_ess_share * m)),
        Figure(
            "Distinct draws" if f.discrete else "Distinct values",  # Integers repeat anyway.
            run.distinct,
            Printed(run.expected_distinct, f"{run.expected_distinct:,.0f} given w"),
        ),
    ]
    rows = _circular_figures(run) if circular else _linear_figures(run)
    # With a fault, the errors of theory for large m say little of the real ones.
    return weights + [replace(row, error=None) if run.findings else row for row in rows]


def _linear_figures(run: "SIRRun") -> list[Figure]:
    label = "log evidence" if isinstance(run.prior, Density) else "log ∫f"
    return [
        Figure("Largest weight", float(run.weights.max())),
        *moment_rows(run.moments),
        Figure(label, run.log_normalizer, run.target.log_normalizer, run.log_normalizer_error),
    ]


def _circular_figures(run: "SIRRun") -> list[Figure]:
    found, exact, errors = run.circular, run.exact_circular, run.circular_errors
    mean = Figure("Circular mean", found.mean, "none")
    if exact.mean is not None and found.mean is not None:
        # Of the names that an angle has, the one nearest to the exact mean.
        nearest = exact.mean + math.remainder(found.mean - exact.mean, math.tau)
        mean = Figure("Circular mean", nearest, exact.mean, errors.mean)
    below = float(np.mean(run.samples <= math.pi))
    error = run.standard_error(lambda x: np.where(x <= math.pi, 1.0, 0.0))
    return [
        mean,
        Figure("Resultant length", found.resultant, exact.resultant, errors.resultant),
        replace(moment_rows(run.moments)[0], label="Ordinary mean"),
        Figure("P(below π)", below, float(run.target.cdf(math.pi)), error),
    ]
