"""Sampling importance resampling: the rows of figures and the notes under them."""

import math
from dataclasses import replace

import numpy as np

from samplerlab import numerals
from samplerlab.scene import figures
from samplerlab.scene.model import Figure
from samplers.densities import Family
from samplers.estimation import SIRRun


def figure_rows(run: SIRRun, circular: bool) -> list[Figure]:
    f, m = run.target, run.proposals.size
    wild = any(finding.code == "infinite-variance" for finding in run.findings)
    weights = [
        Figure("ESS", run.ess, "ESS/m → 0" if wild else max(1.0, run.exact_ess_share * m)),
        Figure(
            "Distinct draws" if f.discrete else "Distinct values",  # Integers repeat anyway.
            run.distinct,
            f"{run.expected_distinct:,.0f} given w",
        ),
    ]
    rows = _circular_figures(run) if circular else _linear_figures(run)
    # With a fault, the errors of theory for large m say little of the real ones.
    return weights + [replace(row, error=None) if run.findings else row for row in rows]


def _linear_figures(run: SIRRun) -> list[Figure]:
    label = "log ∫f" if run.prior is None else "log evidence"
    return [
        Figure("Largest weight", float(run.weights.max())),
        *figures.moment_rows(run.moments),
        Figure(label, run.log_normalizer, run.target.log_normalizer, run.log_normalizer_error),
    ]


def _circular_figures(run: SIRRun) -> list[Figure]:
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
        replace(figures.moment_rows(run.moments)[0], label="Ordinary mean"),
        Figure("P(below π)", below, float(run.target.cdf(math.pi)), error),
    ]


def linear_notes(run: SIRRun) -> list[str]:
    if run.findings or run.picks.size < 2 * run.ess:
        return []
    return [
        f"The {run.picks.size:,} picks are worth no more than the ESS, about {run.ess:,.0f} "
        "independent draws. To do better raise m, not n."
    ]


def circular_notes(run: SIRRun) -> list[str]:
    f, direction, notes = run.target, run.exact_circular.mean, []
    if direction is not None and math.isfinite(f.mean):
        if abs(math.remainder(f.mean - direction, math.tau)) > 0.5:
            notes.append("The ordinary mean misleads here: 0 and 2π are one point.")
        notes.append(f"Exact mode: {numerals.show(run.exact_mode)}.")
    total, log_total = "∫f" if run.prior is None else "∫ prior × likelihood", f.log_normalizer
    if isinstance(run.prior, Family) and run.prior.name == "uniform":
        total, log_total = "∫ likelihood", log_total + math.log(np.ptp(run.prior.support))
    return [" ".join([*notes, f"{total} = {numerals.show_exp(log_total)}."])]
