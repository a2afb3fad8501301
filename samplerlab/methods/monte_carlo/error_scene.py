"""Monte Carlo integrals: the error of each design against n, over many repeats."""

import math

import numpy as np

from samplerlab.methods.monte_carlo.figures import STYLES, draws_for, exact_value, of_pairs, verdict
from samplerlab.scene.estimate_panels import log_range, n_axis, positive
from samplerlab.scene.layers import Array, Curve, Layer, Markers
from samplerlab.scene.model import Axis, Figure, Panel, Scene
from samplers.core import Z95, numerals
from samplers.estimation import MonteCarloRun


def error_scene(run: MonteCarloRun, precision: float) -> Scene:
    """Errors over the repeats: their root mean square, or their spread if that has no limit."""
    plain, variance = run.repeats["plain"], run.exact_variance
    sizes, tame = plain.sizes.astype(float), math.isfinite(variance)
    errors = run.repeat_spreads
    layers: list[Layer] = []
    for design, error in errors.items():
        name, color, shape = STYLES[design]
        name += f", {len(run.repeats[design].estimates):,} repeats"
        layers.append(Curve(sizes, positive(error), color=color, width=1.4))
        layers.append(Markers(sizes, positive(error), shape, name=name, color=color))
    needed, wanted = run.n_needed(precision), precision / Z95
    ends = np.array([sizes[0], max(sizes[-1], min(needed, 1e3 * sizes[-1]) if tame else 0)])
    line = (
        run.exact_standard_error_at(ends) if tame else errors["plain"][0] * np.sqrt(ends[0] / ends)
    )
    name = "√(v/n)" if tame else "the slope of 1/√n"
    layers.append(Curve(ends, positive(line), dash=True, name=name, color="exact", width=1.5))
    if variance > 0 and sizes[0] <= needed <= ends[1]:
        label = f"±{numerals.show(precision, 3)} at n = {needed:,}"
        layers.append(Markers([needed], [wanted], "ring", 7, name=label, color="exact"))
    span = log_range(*errors.values(), line, decades=2 + 1.5 * math.log10(ends[1]))
    measure = "root mean square error" if tame else "spread (interquartile range ÷ 1.35)"
    panel = Panel(
        "Typical error against n, at equal cost: lower is better",
        n_axis(*ends),
        Axis(measure, span, log=True),
        layers,
        alt="The error of each way of drawing against n on log axes.",
    )
    n = run.values.size
    notes = [f"Sobol points do best at powers of 2, which {n:,} is not."] if n & (n - 1) else []
    rows = _error_figures(run, errors, precision)
    said = f"{verdict(run, briefly=True)} {of_pairs(run)}".strip()
    return Scene([panel], figures=rows, verdict=said, notes=notes if tame else ())


def _error_figures(run: MonteCarloRun, errors: dict[str, Array], precision: float) -> list[Figure]:
    measure = "RMS error" if math.isfinite(run.exact_variance) else "Spread"
    rows = [
        Figure(
            f"{measure}, {STYLES[design].name}",
            None if math.isnan(error := float(errors[design][-1])) else error,
            repeats.exact_standard_error,
            repeats.standard_errors.sd,
        )
        for design, repeats in run.repeats.items()
    ]
    return [*rows, Figure("Exact value", None, exact_value(run)), draws_for(run, precision)][:6]
