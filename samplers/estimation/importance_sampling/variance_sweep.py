"""The exact variance of an importance sampler as one parameter of its proposal moves."""

import math
from dataclasses import dataclass

import numpy as np

from samplers.core import checks
from samplers.core.caching import remembered
from samplers.core.findings import InputError
from samplers.core.logs import exp
from samplers.core.runs import Bools, Floats, Ints
from samplers.densities.base import Density, Parameter
from samplers.densities.integrand import Integrand
from samplers.estimation import moments
from samplers.estimation.importance_sampling.findings import missed_regions

_POINTS = 21
_REFINEMENTS = 4


@dataclass(frozen=True, eq=False)
class VarianceSweep:
    """Per-draw `variances` at `values` of a parameter. Values that give no law are left out."""

    parameter: Parameter
    values: Floats
    log_variances: Floats
    #: True where the proposal misses part of the integral, which counts as variance inf.
    biased: Bools

    @property
    def variances(self) -> Floats:
        return exp(self.log_variances)

    @property
    def best(self) -> float | None:
        """The value with the least variance among those that are sound, if any is."""
        sound = (self.log_variances < np.inf).any()
        return float(self.values[self.log_variances.argmin()]) if sound else None


def variance_sweep(
    f: Density, g: Density, h: Integrand, self_normalized: bool, name: str | None
) -> VarianceSweep:
    """Sweep the parameter `name` of g over its useful range, finely where that matters."""
    parameters = {parameter.name: parameter for parameter in g.parameters}
    if not parameters:
        message = "This proposal has no parameter to sweep. Choose a named law or a free letter."
        raise InputError("bad-setting", message, argument="parameter")
    name = next(iter(parameters)) if name is None else checks.one_of("parameter", name, parameters)
    parameter = parameters[name]
    points: dict[float, tuple[float, bool]] = {}

    def extend(values: Floats) -> VarianceSweep:
        for value in (np.round(values) if parameter.integer else values).tolist():
            try:
                moved = g.with_parameters(**{parameter.name: value})
            except InputError:
                continue
            points[value] = _point(f, moved, h, self_normalized)
        order = sorted(points)
        variances, biased = np.array([points[value] for value in order]).reshape(-1, 2).T
        return VarianceSweep(parameter, np.array(order), variances, biased > 0)

    spacing = np.geomspace if parameter.log else np.linspace
    sweep = extend(spacing(parameter.low, parameter.high, _POINTS))
    for _ in range(_REFINEMENTS):
        cells = _telling_cells(sweep)
        sweep = extend((sweep.values[cells] + sweep.values[cells + 1]) / 2)
    return extend(np.array([parameter.value]))


def _telling_cells(sweep: VarianceSweep) -> Ints:
    """The gaps between values that are beside the best one, or in which soundness ends."""
    unsound = sweep.log_variances == np.inf
    telling = unsound[1:] != unsound[:-1]
    if sweep.best is not None:
        telling |= (sweep.values[1:] == sweep.best) | (sweep.values[:-1] == sweep.best)
    return np.flatnonzero(telling)


@remembered
def _point(f: Density, g: Density, h: Integrand, self_normalized: bool) -> tuple[float, bool]:
    if missed_regions(f, g, h, self_normalized):
        return math.inf, True
    return moments.variance(f, g, h, self_normalized).log_abs, False
