"""Monte Carlo samplers as pure functions, each with its exact answers."""

from samplers.data.reading import read_numbers
from samplers.densities.base import Density
from samplers.densities.reading import density
from samplers.direct.box_muller import box_muller
from samplers.direct.generators import uniform_generator
from samplers.direct.inverse_cdf import inverse_cdf
from samplers.direct.transformation import transformation
from samplers.estimation.bootstrap import bootstrap
from samplers.estimation.comparison import compare_estimators
from samplers.estimation.importance import importance_sampling
from samplers.estimation.monte_carlo import monte_carlo
from samplers.estimation.sir import sir
from samplers.findings import Finding, InputError
from samplers.mcmc.high_dimensions import high_dimensions
from samplers.mcmc.metropolis import metropolis
from samplers.mcmc.plane.compare import compare_chains
from samplers.mcmc.plane.gibbs import gibbs
from samplers.mcmc.plane.hamiltonian import hamiltonian
from samplers.mcmc.plane.target import density_2d
from samplers.rejection.accept_reject import accept_reject
from samplers.rejection.adaptive import adaptive_rejection
from samplers.rejection.gamma import tailored_gamma
from samplers.rejection.ratio_of_uniforms import ratio_of_uniforms
from samplers.rejection.squeezed import squeezed_rejection
from samplers.rejection.von_mises import tailored_von_mises

__all__ = [
    "Density",
    "Finding",
    "InputError",
    "accept_reject",
    "adaptive_rejection",
    "bootstrap",
    "box_muller",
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
    "transformation",
    "uniform_generator",
]
