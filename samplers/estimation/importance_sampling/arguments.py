"""Reading the set-up of an importance sampler."""

from collections.abc import Mapping

from samplers.core import checks
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand, IntegrandLike, integrand
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.estimation.importance_sampling.findings import better_proposal
from samplers.estimation.importance_sampling.optimal_proposal import optimal_proposal
from samplers.estimation.integrand_checks import require_defined, require_in_range
from samplers.proposals.candidates import read_proposal
from samplers.proposals.coverage import require_same_kind


def read_setup(
    target: DensityLike,
    proposal: DensityLike,
    h: IntegrandLike,
    h_parameters: Mapping[str, float] | None,
    self_normalized: bool,
    n: int,
) -> tuple[Density, Density, Integrand]:
    """f, g and h."""
    with checks.blaming("target"):
        f = density(target)
    h = integrand(h, h_parameters)
    require_defined(f, h)
    require_in_range(f, h)
    with checks.blaming("proposal"):
        optimal = asks_for_optimal(proposal)
        g = optimal_proposal(f, h, self_normalized) if optimal else read_proposal(proposal, f)
    require_same_kind(f, g, lambda: better_proposal(f, h, self_normalized, n))
    return f, g, h


def asks_for_optimal(proposal: object) -> bool:
    return isinstance(proposal, str) and proposal.strip().lower() == "optimal"
