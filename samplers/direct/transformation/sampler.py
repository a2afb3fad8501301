"""Transformations: draw simple ingredients, and combine them into the law that is wanted."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import linalg

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.randomness import Seed
from samplers.core.runs import Floats, Progress, Run
from samplers.densities.base import Density
from samplers.densities.families.catalogue import family
from samplers.densities.fit_tests import Fit, goodness_of_fit
from samplers.direct.inverse_cdf.findings import of_rounding
from samplers.direct.transformation.arguments import plan_for
from samplers.direct.transformation.ingredients import Ingredients

#: Limits on n × the ingredients of a draw, and on n × the dimension.
MAX_WORK, MAX_COORDINATES = 200_000_000, 20_000_000


@dataclass(frozen=True, kw_only=True, eq=False)
class TransformationRun(Run):
    """The draws of one recipe, and what the first of them were made from."""

    recipe: str
    #: As checked. A mixture has `shares` and `laws`; a multivariate normal also its factor `L`.
    parameters: Mapping[str, Any]
    mistake: str
    #: For a multivariate normal, the law of the first coordinate.
    target: Density
    #: Shape (n,), or (n, dimension) for a multivariate normal.
    samples: Floats
    #: A row for each of the first draws, up to a million numbers, in the order they were drawn.
    #: A Poisson row runs on past the arrival that ends its count.
    ingredients: Floats
    #: The expected number of ingredients in a draw.
    exact_cost: float

    @property
    def cost(self) -> float:
        """The average number of ingredients that a draw took."""
        counting = self.recipe.startswith("poisson")
        return float(self.samples.mean()) + 1 if counting else self.exact_cost

    @cached_property
    def distances(self) -> Floats | None:
        """(x − μ)ᵀ Σ⁻¹ (x − μ) for a multivariate normal. They should be chi-square."""
        if self.samples.ndim == 1:
            return None
        centred = (self.samples - self.parameters["mean"]).T
        return np.sum(linalg.solve_triangular(self.parameters["L"], centred, lower=True) ** 2, 0)

    @cached_property
    def fit(self) -> Fit | None:
        """A test of the draws, or of their `distances`. None if there are too few."""
        if self.distances is None:
            return goodness_of_fit(self.samples, self.target)
        return goodness_of_fit(self.distances, family("chi-square", self.samples.shape[1]))

    def table(self) -> dict[str, NDArray[Any]]:
        """The ingredients are included if they were recorded for every draw."""
        if self.samples.ndim == 1:
            drawn = {"x": self.samples}
        else:
            drawn = {f"x{i}": column for i, column in enumerate(self.samples.T, 1)}
        if len(self.ingredients) < len(self.samples):
            return drawn
        return drawn | {f"ingredient{i}": column for i, column in enumerate(self.ingredients.T, 1)}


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

    A parameter that counts terms must be whole; `inverse_cdf` takes the other values.
    """
    n = checks.whole("n", n)
    plan = plan_for(recipe, parameters)
    budget = MAX_COORDINATES if recipe == "multivariate-normal" else MAX_WORK
    checks.within_budget("n × the ingredients of a draw", n * plan.count, budget, argument="n")

    draw = Ingredients(n, plan.most, seed, progress)
    samples = plan.make(draw)

    return TransformationRun(
        recipe=recipe,
        parameters=plan.parameters,
        mistake=parameters.get("mistake", "none"),
        target=plan.target,
        samples=samples,
        ingredients=draw.record(),
        exact_cost=plan.count,
        findings=plan.target.findings + plan.findings + of_rounding(plan.target, n),
    )
