"""Markov chain Monte Carlo."""

from samplers.mcmc import diagnostics
from samplers.mcmc.compare_chains.sampler import ComparisonRun, Contestant
from samplers.mcmc.diagnostics import far_moment, mcse
from samplers.mcmc.gibbs.conditionals import EXACT
from samplers.mcmc.gibbs.sampler import GibbsRun
from samplers.mcmc.hamiltonian.leapfrog import DIVERGENCE
from samplers.mcmc.hamiltonian.sampler import HamiltonianRun
from samplers.mcmc.high_dimensions.sampler import (
    MAX_DIMENSION,
    MAX_DRAWS,
    DimensionsRun,
    best_step,
    efficiency,
    walk_acceptance,
)
from samplers.mcmc.metropolis.arguments import read_setup, read_starts
from samplers.mcmc.metropolis.kernel import kernel
from samplers.mcmc.metropolis.record import MetropolisRun
from samplers.mcmc.metropolis.tuning import Tuning, tuning
from samplers.mcmc.plane import arguments as settings
from samplers.mcmc.plane.arguments import MAX_CHAINS
from samplers.mcmc.plane.chain import Move
from samplers.mcmc.plane.findings import FEW_DRAWS, Estimates
from samplers.mcmc.plane.methods import GOALS, TITLES

__all__ = [
    "DIVERGENCE",
    "EXACT",
    "FEW_DRAWS",
    "GOALS",
    "MAX_CHAINS",
    "MAX_DIMENSION",
    "MAX_DRAWS",
    "TITLES",
    "ComparisonRun",
    "Contestant",
    "DimensionsRun",
    "Estimates",
    "GibbsRun",
    "HamiltonianRun",
    "MetropolisRun",
    "Move",
    "Tuning",
    "best_step",
    "diagnostics",
    "efficiency",
    "far_moment",
    "kernel",
    "mcse",
    "read_setup",
    "read_starts",
    "settings",
    "tuning",
    "walk_acceptance",
]
