"""Monte Carlo samplers as pure functions, each with its exact answers."""

from samplers.densities.base import Density
from samplers.densities.reading import density
from samplers.estimation.importance import importance_sampling
from samplers.findings import Finding, InputError
from samplers.mcmc.metropolis import metropolis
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
    "density",
    "importance_sampling",
    "metropolis",
    "ratio_of_uniforms",
    "squeezed_rejection",
    "tailored_gamma",
    "tailored_von_mises",
]
