"""Markov chain Monte Carlo."""

from samplers.mcmc.compare_chains.record import ComparisonRun, Contestant
from samplers.mcmc.gibbs.conditionals import has_exact_conditionals
from samplers.mcmc.gibbs.record import GibbsRun
from samplers.mcmc.hamiltonian.leapfrog import DIVERGENCE
from samplers.mcmc.hamiltonian.record import HamiltonianRun
from samplers.mcmc.high_dimensions.arguments import MAX_DIMENSION, MAX_DRAWS
from samplers.mcmc.high_dimensions.exact import best_step
from samplers.mcmc.high_dimensions.record import DimensionsRun
from samplers.mcmc.metropolis.arguments import read_setup, read_starts
from samplers.mcmc.metropolis.contrasts import contrasting_chains, independent_draws
from samplers.mcmc.metropolis.record import MetropolisRun
from samplers.mcmc.metropolis.tuning import Tuning, tuning
from samplers.mcmc.plane.arguments import MAX_CHAINS, default_path_length, default_step, two_digits
from samplers.mcmc.plane.estimates import Estimates
from samplers.mcmc.plane.findings import FEW_DRAWS
from samplers.mcmc.plane.methods import GOALS, TITLES
from samplers.mcmc.tempering.annealing import AnnealingRun
from samplers.mcmc.tempering.findings import LONGEST_ADVISED
from samplers.mcmc.tempering.ladder import MAX_RUNGS
from samplers.mcmc.tempering.modes import local_step
from samplers.mcmc.tempering.record import TemperingRun

__all__ = [
    "DIVERGENCE",
    "FEW_DRAWS",
    "GOALS",
    "LONGEST_ADVISED",
    "MAX_CHAINS",
    "MAX_DIMENSION",
    "MAX_DRAWS",
    "MAX_RUNGS",
    "TITLES",
    "AnnealingRun",
    "ComparisonRun",
    "Contestant",
    "DimensionsRun",
    "Estimates",
    "GibbsRun",
    "HamiltonianRun",
    "MetropolisRun",
    "TemperingRun",
    "Tuning",
    "best_step",
    "contrasting_chains",
    "default_path_length",
    "default_step",
    "has_exact_conditionals",
    "independent_draws",
    "local_step",
    "read_setup",
    "read_starts",
    "tuning",
    "two_digits",
]
