"""The record of a run of one recipe."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.error_bars import Estimate, share
from samplers.core.runs import Floats, Ints, Run
from samplers.core.summary import Figure
from samplers.core.wording import counted
from samplers.densities.base import Density
from samplers.densities.draw_estimates import errors_of_quantiles, sample_moments
from samplers.densities.families.catalogue import family
from samplers.densities.fit_tests import Fit, goodness_of_fit
from samplers.direct.transformation import summary
from samplers.direct.transformation.recipes import component_of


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

    @property
    def cost_error(self) -> float:
        """Only a Poisson draw's cost is random: it is the draw plus 1. inf if too lumpy for a ±."""
        if not self.recipe.startswith("poisson") or not self.target.variance:
            return 0.0
        return sample_moments(self.samples, self.target, self.target)[0].error or math.inf

    def share_at(self, k: float) -> Estimate:
        """P(X = k), for a discrete target."""
        x = self.samples
        return share(float(np.mean(x == k)), float(self.target.pdf(k)), x.size)

    def share_up_to(self, place: float) -> Estimate:
        """P(X ≤ place)."""
        x = self.samples
        return share(float(np.mean(x <= place)), float(self.target.cdf(place)), x.size)

    def sample_quantile(self, level: float) -> Estimate:
        """That of the draws, beside a continuous target's."""
        n, levels = self.samples.size, np.array([level])
        (error,) = errors_of_quantiles(levels, levels * (n - 1) + 1, self.target, n)
        found, point = np.quantile(self.samples, level), self.target.ppf(level)
        return Estimate(float(found), float(point), error)

    @property
    def components(self) -> Ints:
        """For a mixture, the component of each recorded draw, counted from 0."""
        return component_of(self.ingredients[:, 0], self.parameters["shares"])

    def scale_density(self, w: Floats) -> Floats:
        """For Student's t, the density of the scale W = √(df/χ²) that it should have."""
        df = self.parameters["df"]
        return np.asarray(family("chi-square", df).pdf(df / w**2) * 2 * df / w**3)

    def coordinate_mean(self, i: int) -> Estimate:
        """For a multivariate normal, with coordinates counted from 0."""
        x, variance = self.samples[:, i], self.parameters["covariance"][i, i]
        mean = float(self.parameters["mean"][i])
        return Estimate(float(x.mean()), mean, math.sqrt(variance / x.size))

    def covariance(self, i: int, j: int) -> Estimate:
        """For a multivariate normal, with coordinates counted from 0."""
        exact, n = self.parameters["covariance"], len(self.samples)
        if n < 2:
            return Estimate(None, float(exact[i, j]))
        found = np.cov(self.samples[:, i], self.samples[:, j])[0, 1]
        spread = math.hypot(math.sqrt(exact[i, i]) * math.sqrt(exact[j, j]), exact[i, j])
        return Estimate(float(found), float(exact[i, j]), spread / math.sqrt(n - 1))

    @cached_property
    def distances(self) -> Floats | None:
        """(x − μ)ᵀ Σ⁻¹ (x − μ) for a multivariate normal. They should be chi-square."""
        if self.samples.ndim == 1:
            return None
        centred = (self.samples - self.parameters["mean"]).T
        return np.sum(
            scipy.linalg.solve_triangular(self.parameters["L"], centred, lower=True) ** 2, 0
        )

    @cached_property
    def fit(self) -> Fit | None:
        """A test of the draws, or of their `distances`. None if there are too few."""
        if self.distances is None:
            return goodness_of_fit(self.samples, self.target)
        return goodness_of_fit(self.distances, family("chi-square", self.samples.shape[1]))

    def heading(self) -> str:
        law = f" of {self.target.text}" if self.samples.ndim == 1 else ""
        return f"The {self.recipe} recipe: {counted(len(self.samples), 'draw')}{law}"

    def figures(self) -> list[Figure]:
        return summary.figures_of(self)

    def table(self) -> dict[str, NDArray[Any]]:
        """The ingredients are included if they were recorded for every draw."""
        if self.samples.ndim == 1:
            drawn = {"x": self.samples}
        else:
            drawn = {f"x{i}": column for i, column in enumerate(self.samples.T, 1)}
        if len(self.ingredients) < len(self.samples):
            return drawn
        return drawn | {f"ingredient{i}": column for i, column in enumerate(self.ingredients.T, 1)}
