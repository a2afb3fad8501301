"""Monte Carlo samplers as pure functions, each with its exact answers."""

from samplers.checking.sampler import check_draws
from samplers.core.findings import Finding, Fix, InputError
from samplers.core.runs import Run
from samplers.data.reader import read_numbers
from samplers.densities.base import Density
from samplers.densities.plane.target import Density2D, density_2d
from samplers.densities.sources.dispatch import density
from samplers.direct.box_muller.sampler import box_muller
from samplers.direct.inverse_cdf.sampler import inverse_cdf
from samplers.direct.transformation.sampler import transformation
from samplers.direct.uniform_generator.sampler import uniform_generator
from samplers.estimation.bootstrap.sampler import bootstrap
from samplers.estimation.compare_estimators.sampler import compare_estimators
from samplers.estimation.importance_sampling.sampler import importance_sampling
from samplers.estimation.monte_carlo.sampler import monte_carlo
from samplers.estimation.sir.sampler import sir
from samplers.mcmc.compare_chains.sampler import compare_chains
from samplers.mcmc.gibbs.sampler import gibbs
from samplers.mcmc.hamiltonian.sampler import hamiltonian
from samplers.mcmc.high_dimensions.sampler import high_dimensions
from samplers.mcmc.metropolis.sampler import metropolis
from samplers.mcmc.tempering.sampler import tempering
from samplers.rejection.accept_reject.sampler import accept_reject
from samplers.rejection.adaptive_rejection.sampler import adaptive_rejection
from samplers.rejection.ratio_of_uniforms.sampler import ratio_of_uniforms
from samplers.rejection.squeezed_rejection.sampler import squeezed_rejection
from samplers.rejection.tailored_gamma.sampler import tailored_gamma
from samplers.rejection.tailored_von_mises.sampler import tailored_von_mises

__version__ = "1.0.0"

__all__ = [
    "Density",
    "Density2D",
    "Finding",
    "Fix",
    "InputError",
    "Run",
    "__version__",
    "accept_reject",
    "adaptive_rejection",
    "bootstrap",
    "box_muller",
    "check_draws",
    "compare_chains",
    "compare_estimators",
    "density",
    "density_2d",
    "gibbs",
    "hamiltonian",
    "high_dimensions",
    "importance_sampling",
    "inverse_cdf",
    "metropolis",
    "monte_carlo",
    "ratio_of_uniforms",
    "read_numbers",
    "sir",
    "squeezed_rejection",
    "tailored_gamma",
    "tailored_von_mises",
    "tempering",
    "transformation",
    "uniform_generator",
]
