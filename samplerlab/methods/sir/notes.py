"""Sampling importance resampling: the notes under the figures."""

import math

import numpy as np

from samplers.core import numerals
from samplers.densities import Family
from samplers.estimation import SIRRun


def linear_notes(run: SIRRun) -> list[str]:
    if run.findings or run.picks.size < 2 * run.ess:
        return []
    return [
        f"The {run.picks.size:,} picks repeat one another, and are worth only about "
        f"{run.ess:,.0f} independent draws (the ESS). To do better raise m, not n."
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
