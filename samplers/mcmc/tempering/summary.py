"""The figures of a parallel tempering run."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from samplers.core import numerals
from samplers.core.figures import moment
from samplers.core.summary import Figure

if TYPE_CHECKING:
    from samplers.mcmc.tempering.record import TemperingRun


def figures_of(run: TemperingRun) -> list[Figure]:
    f, rows = run.target, []
    if (mode := run.far_mode) is not None:
        exact = float(run.exact_mode_shares[mode])
        rows += [
            Figure("Other peak's share", float(run.mode_shares[mode]), exact, run.mode_error(mode)),
            Figure("Same, by Metropolis", float(run.plain_mode_shares[mode]), exact),
        ]
    ess = "too few draws" if run.ess is None else numerals.printed(run.ess, 3)
    return [
        *rows,
        _swap_rate(run),
        Figure("Effective size, ESS", ess),
        Figure("Mean", run.mean, moment(f.mean), run.mean_error),
        Figure("Variance", run.variance, moment(f.variance), run.variance_error),
    ]


def _swap_rate(run: TemperingRun) -> Figure:
    """Of the pair whose exact rate is lowest; picking by the observed ones would bias it."""
    rates = run.exact_swap_rates
    if None in rates:
        exact = "does not exist" if run.ladder.improper else "not established"
        return Figure("Lowest swap rate", float(run.swap_rates.min()), exact)
    pair = int(np.argmin(np.round(np.array(rates), 4)))
    rate = float(f"{rates[pair]:.3g}")  # The quadrature vouches for no more digits.
    return Figure("Lowest swap rate", float(run.swap_rates[pair]), rate, run.swap_error(pair))
