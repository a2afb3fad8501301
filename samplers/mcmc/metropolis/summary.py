"""The figures of a Metropolis–Hastings run."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from samplers.core import numerals
from samplers.core.figures import moment
from samplers.core.summary import Figure

if TYPE_CHECKING:
    from samplers.mcmc.metropolis.record import MetropolisRun

_UNKNOWN = "not established"


def figures_of(run: MetropolisRun) -> list[Figure]:
    rate, ess, tau = run.exact_acceptance_rate, run.ess, run.exact_autocorrelation_time
    f, lone = run.target, run.samples.size < 2
    too_few = "too few draws" if np.ptp(run.samples) or ess is None else "never moved"
    return [
        Figure(
            "Acceptance rate",
            run.acceptance_rate,
            _UNKNOWN if rate is None else rate,
            run.acceptance_error,
        ),
        Figure("Effective size, ESS", _rough(ess, 3, too_few), _rough(run.exact_ess, 3, _UNKNOWN)),
        Figure(
            "Autocorr. time τ",
            _rough(run.autocorrelation_time, 3, too_few),
            _rough(tau, 4, _UNKNOWN),
        ),
        Figure(
            "R-hat", too_few if run.r_hat is None else numerals.printed(run.r_hat, 4, zeros=True)
        ),
        Figure("Mean", None if lone else run.mean, moment(f.mean), run.mean_error),
        Figure("Variance", run.variance, moment(f.variance), run.variance_error),
    ]


def _rough(value: float | None, digits: int, otherwise: str) -> float | str:
    """No more digits than an estimate, or the kernel's grid, can vouch for."""
    return otherwise if value is None else numerals.printed(value, digits)
