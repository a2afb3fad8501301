"""Markov chain Monte Carlo."""

from samplers.mcmc.compare_chains.sampler import ComparisonRun, Contestant
from samplers.mcmc.diagnostics import autocorrelation, ess, far_moment, mcse
from samplers.mcmc.gibbs.conditionals import has_exact_conditionals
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
from samplers.mcmc.plane.arguments import MAX_CHAINS, default_path_length, default_step, two_digits
from samplers.mcmc.plane.chain import Move
from samplers.mcmc.plane.findings import FEW_DRAWS, Estimates
from samplers.mcmc.plane.methods import GOALS, TITLES

__all__ = [
    "DIVERGENCE",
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
    "autocorrelation",
    "best_step",
    "default_path_length",
    "default_step",
    "efficiency",
    "ess",
    "far_moment",
    "has_exact_conditionals",
    "kernel",
    "mcse",
    "read_setup",
    "read_starts",
    "tuning",
    "two_digits",
    "walk_acceptance",
]
