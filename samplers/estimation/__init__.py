"""Estimating expectations, and resampling."""

from samplers.estimation.bootstrap.exact import Truth
from samplers.estimation.bootstrap.record import BootstrapRun
from samplers.estimation.compare_estimators.arguments import (
    MAX_PROPOSALS,
    error_in_whole_text,
    free_letters,
    split_proposals,
)
from samplers.estimation.compare_estimators.record import ComparisonRun, Estimator
from samplers.estimation.importance_sampling.record import ImportanceRun
from samplers.estimation.importance_sampling.variance_sweep import VarianceSweep
from samplers.estimation.monte_carlo.record import MonteCarloRun
from samplers.estimation.repeats import MAX_REPEATS, Repeats
from samplers.estimation.sir.likelihood import read_likelihood
from samplers.estimation.sir.record import SIRRun

__all__ = [
    "MAX_PROPOSALS",
    "MAX_REPEATS",
    "BootstrapRun",
    "ComparisonRun",
    "Estimator",
    "ImportanceRun",
    "MonteCarloRun",
    "Repeats",
    "SIRRun",
    "Truth",
    "VarianceSweep",
    "error_in_whole_text",
    "free_letters",
    "read_likelihood",
    "split_proposals",
]
