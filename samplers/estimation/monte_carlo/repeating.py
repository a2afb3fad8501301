"""Each design run many times, at the same number of evaluations of h."""

import numpy as np

from samplers.core.error_bars import average
from samplers.core.runs import Floats, Progress
from samplers.core.terms import Terms
from samplers.estimation.monte_carlo.designs import DESIGNS, plain
from samplers.estimation.monte_carlo.exact import antithetic_variance
from samplers.estimation.monte_carlo.problem import Problem
from samplers.estimation.monte_carlo.reductions import Reduction, with_control, with_strata
from samplers.estimation.repeats import Repeats, doubling_sizes, running_means

# Draws that need the slow quantile function are repeated less often.
_RIVAL_REPEATS, _RIVAL_DRAWS = 40, 1_000_000


def repeat_designs(
    problem: Problem,
    control: Problem | None,
    strata: int | None,
    n: int,
    repeats: int,
    rng: np.random.Generator,
    progress: Progress | None,
) -> tuple[dict[str, Repeats], dict[str, Floats]]:
    """The repeats of each design, and the standard errors that they report, if they do."""
    if not repeats:
        return {}, {"plain": np.empty(0)}
    sizes, square = doubling_sizes(n), problem.size * problem.size
    rivals = min(repeats, _RIVAL_REPEATS, max(4, _RIVAL_DRAWS // n))
    counts = {"plain": repeats, "antithetic": rivals, "sobol": rivals}
    counts["stratified"] = 0 if strata is None else repeats if problem.sides else rivals
    estimates: dict[str, list[Floats]] = {}
    errors: dict[str, list[float]] = {}
    pairs = None if n % 2 else antithetic_variance(problem)
    known: dict[str, tuple[float | None, Terms | None]] = {
        "plain": (square * problem.variance().value, problem.terms()),
        "antithetic": (pairs and square * pairs, problem.antithetic_terms()),
        "sobol": (None, None),
    }

    def keep(name: str, reduction: Reduction) -> None:
        estimates.setdefault(name, []).append(reduction.running.estimate[sizes - 1])
        errors.setdefault(name, []).append(reduction.standard_error)
        if name not in known:
            known[name] = reduction.exact_variance_here, reduction.terms

    done = 0
    for (name, count), parent in zip(counts.items(), rng.spawn(len(counts)), strict=True):
        for stream in parent.spawn(count):
            if name in DESIGNS:
                points = DESIGNS[name](problem, n, stream)
                values = problem.values(points)
                estimates.setdefault(name, []).append(running_means(values, sizes))
            elif strata:
                keep(name, with_strata(problem, n, strata, stream))
            if DESIGNS.get(name) is plain:
                errors.setdefault(name, []).append(average(values)[1])
                if control:
                    keep("control", with_control(problem, control, points, values))
            done += 1
            if progress:
                progress(done / sum(counts.values()))
    found = {
        name: Repeats(
            sizes=sizes,
            estimates=np.array(estimates[name]),
            exact=problem.size * problem.mean().value,
            exact_variance=variance,
            _terms=terms,
            _draws_per_term=2 if name == "antithetic" else 1,
        )
        for name, (variance, terms) in known.items()
    }
    return found, {name: np.array(reported) for name, reported in errors.items()}
