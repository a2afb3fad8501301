"""The figures of a Monte Carlo integral."""

import math
from typing import TYPE_CHECKING

import numpy as np

from samplers.core import numerals
from samplers.core.figures import moment, rate_figure
from samplers.core.runs import Floats
from samplers.core.summary import Figure

if TYPE_CHECKING:
    from samplers.estimation.monte_carlo.record import MonteCarloRun

_WITH = {"control": "control", "stratified": "strata"}


def heading_of(run: "MonteCarloRun") -> str:
    sides = [numerals.show_interval(side) for side in (run.interval, run.y_interval) if side]
    where = f"over {' × '.join(sides)}" if sides else f"under {run.target.text}"
    return f"Monte Carlo: {run.values.size:,} draws of {run.h.text} {where}"


def figures_of(run: "MonteCarloRun") -> list[Figure]:
    """A control, strata or the hits of darts take the place of antithetic and Sobol draws."""
    exact = "unknown" if run.exact_is_unknown else moment(run.exact)
    spread = run.values.size > 1
    estimate = Figure("Estimate", run.estimate, exact, run.error_bar)
    variance = Figure("Variance v", run.variance if spread else None, _known(run.exact_variance))
    if not run.reductions:
        own = run.standard_error if spread else None
        error = Figure("Standard error", own, _known(run.exact_standard_error))
        if run.hit_value and not run.exact_is_unknown:
            hits, score = float(np.mean(run.values != 0)), run.length * run.hit_value
            share = rate_figure("Share of hits", hits, run.exact / score, run.values.size)
            return [estimate, share, error, variance]
        return [
            estimate,
            error,
            variance,
            Figure("Antithetic estimate", _to_resolution(run, run.antithetic), exact),
            Figure("Sobol estimate", _to_resolution(run, run.sobol), exact),
        ]
    estimates, gains, variances = [estimate], [], [variance]
    for design, way in run.reductions.items():
        name, own = _WITH[design], _seen(way.variance)
        estimates.append(Figure(f"With {name}", _seen(way.estimate), exact, way.error_bar))
        is_ratio = way.exact_variance != 0 and run.exact_variance != math.inf
        gain = run.variance / own if own and is_ratio else None
        gains.append(Figure(f"Gain from {name}", gain, way.exact_gain))
        own = 0.0 if own and way.exact_variance == 0 and own < 1e-12 * run.variance else own
        variances.append(Figure(f"v with {name}", own, _known(way.exact_variance)))
    if control := run.controlled:
        gains.append(Figure("Coefficient β", _seen(control.coefficient), control.exact_coefficient))
    return [*estimates, *gains, *variances]


def _known(exact: float | None) -> float | str:
    return "unknown" if exact is None or math.isnan(exact) else exact


def _seen(simulated: float) -> float | None:
    return None if math.isnan(simulated) else simulated


def _to_resolution(run: "MonteCarloRun", running: Floats) -> float:
    """The last estimate, with the digits to show an error well below that of plain draws."""
    value, resolution = float(running[-1]), run.standard_error / 100
    if abs(value) < 1e-10 * resolution < math.inf:
        return 0.0  # but for rounding
    return numerals.printed(value, numerals.digits_for(value, resolution, 4))
