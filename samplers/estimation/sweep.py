"""The exact variance of an importance sampler as one parameter of its proposal moves."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from samplers import checks
from samplers.densities.base import Density, Parameter
from samplers.estimation import moments
from samplers.estimation.importance_findings import missed_regions
from samplers.estimation.integrand import Integrand
from samplers.findings import InputError
from samplers.runs import Bools, Floats

_POINTS = 25
_REFINEMENTS = 4


@dataclass(frozen=True, eq=False)
class Sweep:
    """Per-draw `variances` at `values` of a parameter. Values that give no law are left out."""

    parameter: Parameter
    values: Floats
    variances: Floats
    #: True where the proposal misses part of the integral, so a low variance is no merit.
    biased: Bools

    @property
    def best(self) -> float | None:
        """The value with the least variance among those that are sound, if any is."""
        sound = np.where(self.biased, np.inf, self.variances)
        return float(self.values[sound.argmin()]) if np.isfinite(sound).any() else None


def variance_sweep(
    f: Density, g: Density, h: Integrand, self_normalized: bool, name: str | None
) -> Sweep:
    """Sweep the parameter `name` of g over its useful range, more finely about the best value."""
    parameters = {parameter.name: parameter for parameter in g.parameters}
    if not parameters:
        message = "This proposal has no parameter to sweep. Choose a named law or a free letter."
        raise InputError("bad-setting", message, argument="parameter")
    name = next(iter(parameters)) if name is None else checks.one_of("parameter", name, parameters)
    parameter = parameters[name]
    points: dict[float, tuple[float, bool]] = {}

    def extend(values: Floats) -> Sweep:
        for value in (np.round(values) if parameter.integer else values).tolist():
            try:
                moved = g.with_parameters(**{parameter.name: value})
            except InputError:
                continue
            points[value] = _point(f, moved, h, self_normalized)
        order = sorted(points)
        variances, biased = np.array([points[value] for value in order]).reshape(-1, 2).T
        return Sweep(parameter, np.array(order), variances, biased > 0)

    spacing = np.geomspace if parameter.log else np.linspace
    sweep = extend(spacing(parameter.low, parameter.high, _POINTS))
    for _ in range(_REFINEMENTS):
        if sweep.best is not None:
            i = int(np.searchsorted(sweep.values, sweep.best))
            sweep = extend((sweep.values[max(i - 1, 0) : i + 2] + sweep.best) / 2)
    return extend(np.array([parameter.value]))


@lru_cache(maxsize=1024)
def _point(f: Density, g: Density, h: Integrand, self_normalized: bool) -> tuple[float, bool]:
    if moments.log_coverage(f, g, h) == -math.inf:
        return 0.0, True
    biased = bool(missed_regions(f, g, h, self_normalized))
    return moments.variance(f, g, h, self_normalized).value, biased
