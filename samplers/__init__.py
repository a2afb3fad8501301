"""Monte Carlo samplers as pure functions, each with its exact answers."""

from samplers.densities.base import Density
from samplers.densities.reading import density
from samplers.estimation.importance import importance_sampling
from samplers.findings import Finding, InputError
from samplers.mcmc.metropolis import metropolis
from samplers.rejection.accept_reject import accept_reject

__all__ = [
    "Density",
    "Finding",
    "InputError",
    "accept_reject",
    "density",
    "importance_sampling",
    "metropolis",
]
