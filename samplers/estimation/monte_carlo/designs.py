"""Five ways to spend n evaluations of h: four choose the points, and one corrects the average."""

import math

import numpy as np

from samplers.core.error_bars import Running
from samplers.core.randomness import open_uniforms
from samplers.core.runs import Floats, Ints
from samplers.estimation.monte_carlo.problem import Problem


def plain(problem: Problem, n: int, rng: np.random.Generator) -> Floats:
    """Independent draws."""
    return problem.sample(n, rng)


def antithetic(problem: Problem, n: int, rng: np.random.Generator) -> Floats:
    """Pairs F⁻¹(u), F⁻¹(1 − u), whose errors partly cancel if h is monotone."""
    u = open_uniforms(rng, ((n + 1) // 2, problem.dimension))
    pairs = np.stack([problem.at(u), problem.at(u, mirrored=True)], axis=1)
    return pairs.reshape(-1, *pairs.shape[2:])[:n]


def sobol(problem: Problem, n: int, rng: np.random.Generator) -> Floats:
    """Scrambled Sobol points: the first 2ᵏ put one point in each of 2ᵏ equally likely cells."""
    from scipy.stats import qmc  # Slow to import.

    u = qmc.Sobol(problem.dimension, bits=30, rng=rng).random_base2(math.ceil(math.log2(n)))[:n]
    return problem.at(u + 2.0**-31)  # The middle of its cell, so that u is never 0.


DESIGNS = {"plain": plain, "antithetic": antithetic, "sobol": sobol}


def stratified(
    problem: Problem, n: int, strata: int, rng: np.random.Generator
) -> tuple[Floats, Ints]:
    """Draws that take the strata in turn, round after round, and each one's place on each axis.

    The order is shuffled once, so that a last, unfinished round favours no stratum.
    """
    shape = (strata,) * problem.dimension
    order = np.column_stack(np.unravel_index(rng.permutation(math.prod(shape)), shape))
    places = order[np.arange(n) % len(order)]
    u = (places + open_uniforms(rng, places.shape)) / strata
    return problem.at(np.minimum(u, 1 - 2.0**-53)), places


def stratified_average(values: Floats, strata: int) -> Running:
    """After each draw, the mean of the strata's own means. It needs a draw in every stratum.

    Its standard error comes from the spread within each stratum, and needs two in each.
    """
    rounds = np.append(values, np.zeros(-values.size % strata)).reshape(-1, strata)
    count = np.arange(1.0, len(rounds) + 1)[:, None]

    def over_strata(latest: Floats) -> Floats:
        """At each draw, the sum of this round's figures so far and the last round's others."""
        waiting = np.zeros_like(latest)
        waiting[0, :-1] = np.nan
        waiting[1:, :-1] = np.cumsum(latest[:-1, :0:-1], axis=1)[:, ::-1]
        return (np.cumsum(latest, axis=1) + waiting).ravel()[: values.size]

    with np.errstate(all="ignore"):
        offsets = rounds - rounds[0]  # Sums of squares keep their digits about a stratum's first.
        means = np.cumsum(offsets, axis=0) / count
        squares = np.maximum(np.cumsum(offsets**2, axis=0) - count * means**2, 0)
        estimate = over_strata(rounds[0] + means) / strata
        return Running(estimate, np.sqrt(over_strata(squares / (count * (count - 1)))) / strata)


def controlled_average(values: Floats, controls: Floats, mean: float) -> tuple[Running, Floats]:
    """After each draw, mean(h) − β·(mean(g) − `mean`), and β: the slope of h against g so far.

    That is the fitted line's height where g has its exact mean. It needs three draws.
    """
    n = np.arange(1.0, values.size + 1)
    with np.errstate(all="ignore"):
        h, g = values - values[0], controls - controls[0]
        mean_h, mean_g = np.cumsum(h) / n, np.cumsum(g) / n
        hh = np.cumsum(h * h) - n * mean_h * mean_h
        gg = np.cumsum(g * g) - n * mean_g * mean_g
        hg = np.cumsum(h * g) - n * mean_h * mean_g
        fitted = gg > 0
        slope = np.where(fitted, hg / gg, 0.0)
        off = controls[0] - mean + mean_g
        estimate = values[0] + mean_h - slope * off
        scatter = np.maximum(hh - slope * hg, 0) / (n - 1 - fitted)
        error = np.sqrt(scatter * (1 / n + np.where(fitted, off * off / gg, 0.0)))
    estimate[:2] = error[:2] = slope[:2] = np.nan
    return Running(estimate, error), slope
