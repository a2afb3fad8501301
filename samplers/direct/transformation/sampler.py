"""Transformations: draw simple ingredients, and combine them into the law that is wanted."""

from typing import Any

from samplers.core import checks
from samplers.core.randomness import Seed
from samplers.core.runs import Progress
from samplers.densities.rare_parts import missed_part
from samplers.direct.findings import of_rounding
from samplers.direct.transformation.arguments import plan_for
from samplers.direct.transformation.ingredients import Ingredients
from samplers.direct.transformation.record import TransformationRun

#: Limits on n × the ingredients of a draw, and on n × the dimension.
MAX_WORK, MAX_COORDINATES = 200_000_000, 20_000_000


def transformation(
    recipe: str,
    n: int = 10_000,
    seed: Seed = None,
    *,
    progress: Progress | None = None,
    **parameters: Any,
) -> TransformationRun:
    """n draws by one of these recipes, each made from uniforms alone.

    - "gamma" (shape; scale or rate) and "chi-square-logs" (even df): a sum of exponentials.
    - "beta" (a, b): the first a of a + b exponentials, over their total.
    - "chi-square" (df): a sum of squared normals.
    - "student-t" (df): Z·√(df/χ²). `mistake="no-root"` leaves the root out.
    - "binomial" (trials, p): a sum of Bernoullis. `mistake="library-call"` asks NumPy instead.
    - "poisson" (rate): the arrivals by time 1. "poisson-product" multiplies uniforms instead.
    - "mixture" (target): choose a component, then draw from it.
    - "multivariate-normal" (covariance, mean): mean + Lz, where L·Lᵀ is the covariance.

    A recipe fails where its identity does. A parameter that counts terms must be whole, and a
    covariance positive definite; `inverse_cdf` takes the other values of a parameter. The product
    of uniforms underflows at a rate above 741.

    Source: Robert and Casella (2004), "Monte Carlo Statistical Methods", chapter 2.

    >>> import numpy as np
    >>> run = transformation("gamma", n=100, seed=1, shape=3, scale=2)
    >>> np.allclose(run.samples, 2 * run.ingredients.sum(axis=1))
    True
    """
    n = checks.whole("n", n)
    plan = plan_for(recipe, parameters)
    budget = MAX_COORDINATES if recipe == "multivariate-normal" else MAX_WORK
    checks.within_budget("n × the ingredients of a draw", n * plan.count, budget, argument="n")

    draw = Ingredients(n, plan.most, seed, progress)
    samples = plan.make(draw)

    found = plan.target.findings + plan.findings + of_rounding(plan.target, n)
    return TransformationRun(
        recipe=recipe,
        parameters=plan.parameters,
        mistake=parameters.get("mistake", "none"),
        target=plan.target,
        samples=samples,
        ingredients=draw.record(),
        exact_cost=plan.count,
        findings=found or missed_part(plan.target, n, lambda: samples, n),
    )
