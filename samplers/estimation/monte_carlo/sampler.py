"""Plain Monte Carlo: an integral is an expectation, and an expectation is nearly an average."""

from collections.abc import Mapping

from samplers.core import checks
from samplers.core.error_bars import average
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Progress
from samplers.densities.integrand import IntegrandLike, integrand
from samplers.densities.sources.dispatch import DensityLike
from samplers.estimation.monte_carlo.arguments import law_of_draws, length_of
from samplers.estimation.monte_carlo.designs import repeat_designs, terms
from samplers.estimation.monte_carlo.findings import monte_carlo_findings
from samplers.estimation.monte_carlo.record import MonteCarloRun
from samplers.estimation.repeats import MAX_REPEATS, require_affordable
from samplers.estimation.sample_size import unearned_error_bar


def monte_carlo(
    h: IntegrandLike,
    target: DensityLike | None = None,
    n: int = 10_000,
    seed: Seed = None,
    *,
    interval: tuple[float | str, float | str] | str | None = None,
    repeats: int = 0,
    h_parameters: Mapping[str, float] | None = None,
    progress: Progress | None = None,
) -> MonteCarloRun:
    """Estimate E h(X) under `target`, or the integral of h over a finite `interval`.

    The estimate is the mean of h at n independent draws, times the interval's length. Its error
    is about √(v/n), and normal for large n, provided that the variance v of h is finite.
    `repeats` further runs show that, beside antithetic draws and scrambled Sobol points.

    If v is infinite the error bar has no basis, and if E |h| is, the average never settles. A rare
    event that no draw meets gives 0 ± 0. `findings` tells of all three.

    Metropolis and Ulam (1949), Journal of the American Statistical Association 44, 335-341.

    >>> run = monte_carlo("4 sqrt(1 - x^2)", interval=(0, 1), seed=1)
    >>> print(f"{run.exact:.5f} ± {run.exact_standard_error:.3f}")
    3.14159 ± 0.009
    >>> abs(run.estimate - run.exact) < 4 * run.standard_error
    True
    """
    n = checks.whole("n", n)
    repeats = checks.whole("repeats", repeats, low=0, high=MAX_REPEATS)
    require_affordable(repeats, n, "repeats × n")
    drawing, antithetic, sobol, repeating = streams(seed, 4)
    f, ends = law_of_draws(target, interval)
    h, length = integrand(h, h_parameters), length_of(ends)
    findings = monte_carlo_findings(f, h, n, is_integral=ends is not None)

    x = f.sample(n, drawing)
    values = terms(h, x, length)
    estimate, standard_error = average(values)

    repeated, errors = repeat_designs(f, h, length, n, repeats, repeating, progress)
    return MonteCarloRun(
        target=f,
        h=h,
        interval=ends,
        samples=x,
        values=values,
        estimate=estimate,
        standard_error=standard_error,
        repeats=repeated,
        repeat_errors=errors,
        findings=findings or unearned_error_bar(f, f, h, False, n, estimate / length),
        _rival_streams={"antithetic": antithetic, "sobol": sobol},
    )
