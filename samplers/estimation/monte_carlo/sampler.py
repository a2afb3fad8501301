"""Plain Monte Carlo: an integral is an expectation, and an expectation is nearly an average."""

from collections.abc import Mapping

from samplers.core import checks
from samplers.core.error_bars import average
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Progress
from samplers.densities.sources.dispatch import DensityLike
from samplers.estimation.monte_carlo.arguments import (
    FunctionLike,
    IntervalLike,
    most_strata,
    read_control,
    read_problem,
)
from samplers.estimation.monte_carlo.findings import monte_carlo_findings
from samplers.estimation.monte_carlo.record import MonteCarloRun
from samplers.estimation.monte_carlo.reductions import with_control, with_strata
from samplers.estimation.monte_carlo.repeating import repeat_designs
from samplers.estimation.repeats import MAX_REPEATS, require_affordable


def monte_carlo(
    h: FunctionLike,
    target: DensityLike | None = None,
    n: int = 10_000,
    seed: Seed = None,
    *,
    interval: IntervalLike | None = None,
    y_interval: IntervalLike | None = None,
    control: FunctionLike | None = None,
    strata: int | None = None,
    repeats: int = 0,
    h_parameters: Mapping[str, float] | None = None,
    control_parameters: Mapping[str, float] | None = None,
    progress: Progress | None = None,
) -> MonteCarloRun:
    """Estimate E h(X) under `target`, or the integral of h over a finite `interval`.

    The estimate is the mean of h at n independent draws, times the interval's length. Its error
    is about √(v/n), and normal for large n, provided that the variance v of h is finite.
    `repeats` further runs show that, beside antithetic draws and scrambled Sobol points.

    An h of x and y is integrated over a rectangle, which is a square unless `y_interval` is given.

    Two ways to lower v can stand beside the plain average, at the same n. A `control` is a
    function like h whose mean is known, so that its error in the same draws predicts that of h.
    `strata` cuts each variable's range into so many equally likely parts, and draws evenly in them.

    If v is infinite the error bar has no basis, and if E |h| is, the average never settles. A rare
    event that no draw meets gives 0 ± 0. `findings` tells of all three.

    Metropolis and Ulam (1949), Journal of the American Statistical Association 44, 335-341.

    >>> run = monte_carlo("4 sqrt(1 - x^2)", interval=(0, 1), seed=1)
    >>> print(f"{run.exact:.5f} ± {run.exact_standard_error:.3f}")
    3.14159 ± 0.009
    >>> abs(run.estimate - run.exact) < 4 * run.standard_error
    True
    >>> print(f"{monte_carlo('4(x^2 + y^2 < 1)', interval=(0, 1)).exact:.5f}")
    3.14159
    >>> run = monte_carlo("exp(x)", interval=(0, 1), control="x", strata=10)
    >>> [round(way.exact_gain) for way in (run.controlled, run.stratified)]
    [61, 91]
    """
    n = checks.whole("n", n)
    repeats = checks.whole("repeats", repeats, low=0, high=MAX_REPEATS)
    require_affordable(repeats, n, "repeats × n")
    drawing, antithetic, sobol, repeating, stratifying = streams(seed, 5)
    problem = read_problem(h, h_parameters, target, interval, y_interval)
    problem.require_values()
    g = read_control(problem, control, control_parameters)
    if strata is not None:
        strata = checks.whole("strata", strata, high=most_strata(problem.dimension))

    points = problem.sample(n, drawing)
    values = problem.values(points)
    estimate, standard_error = average(values)

    repeated, reported = repeat_designs(problem, g, strata, n, repeats, repeating, progress)
    x_side, y_side = (*problem.sides, None, None)[:2]
    return MonteCarloRun(
        target=problem.target,
        h=problem.h,
        interval=x_side,
        y_interval=y_side,
        samples=points,
        values=values,
        estimate=estimate,
        standard_error=standard_error,
        controlled=with_control(problem, g, points, values) if g else None,
        stratified=with_strata(problem, n, strata, stratifying) if strata else None,
        repeats=repeated,
        findings=monte_carlo_findings(problem, g, strata, n, estimate),
        _problem=problem,
        _reported=reported,
        _rival_streams={"antithetic": antithetic, "sobol": sobol},
    )
