"""Estimating expectations, and resampling."""

from samplers.estimation.bootstrap.exact import Truth
from samplers.estimation.bootstrap.findings import chance_of_repeat, share_of_bias_found
from samplers.estimation.bootstrap.record import BootstrapRun
from samplers.estimation.bootstrap.statistics import (
    Quantile,
    StandardDeviation,
    error_of_spread,
    spread,
)
from samplers.estimation.compare_estimators.arguments import (
    MAX_PROPOSALS,
    letters_of,
    split_proposals,
    within,
)
from samplers.estimation.compare_estimators.record import ComparisonRun, Estimator
from samplers.estimation.importance_sampling.optimal_proposal import optimal_proposal
from samplers.estimation.importance_sampling.record import ImportanceRun
from samplers.estimation.importance_sampling.variance_sweep import Sweep
from samplers.estimation.monte_carlo.record import MonteCarloRun
from samplers.estimation.repeats import MAX_REPEATS, Repeats
from samplers.estimation.sir.exact import mode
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
    "Quantile",
    "Repeats",
    "SIRRun",
    "StandardDeviation",
    "Sweep",
    "Truth",
    "chance_of_repeat",
    "error_of_spread",
    "letters_of",
    "mode",
    "optimal_proposal",
    "read_likelihood",
    "share_of_bias_found",
    "split_proposals",
    "spread",
    "within",
]
