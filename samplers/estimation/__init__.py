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
from samplers.estimation.compare_estimators.summary import (
    error_figures,
    proposal_names,
    ratio_figures,
)
from samplers.estimation.importance_sampling.record import ImportanceRun
from samplers.estimation.importance_sampling.summary import (
    estimate_figures,
    variance_figures,
    weight_figures,
)
from samplers.estimation.importance_sampling.variance_sweep import VarianceSweep
from samplers.estimation.monte_carlo.arguments import most_strata, read_problem, uses_y
from samplers.estimation.monte_carlo.integrand_2d import Integrand2D
from samplers.estimation.monte_carlo.record import MonteCarloRun
from samplers.estimation.monte_carlo.reductions import Controlled, Stratified
from samplers.estimation.repeats import MAX_REPEATS, Repeats
from samplers.estimation.sir.likelihood import read_likelihood
from samplers.estimation.sir.priors import read_prior
from samplers.estimation.sir.record import SIRRun

__all__ = [
    "MAX_PROPOSALS",
    "MAX_REPEATS",
    "BootstrapRun",
    "ComparisonRun",
    "Controlled",
    "Estimator",
    "ImportanceRun",
    "Integrand2D",
    "MonteCarloRun",
    "Repeats",
    "SIRRun",
    "Stratified",
    "Truth",
    "VarianceSweep",
    "error_figures",
    "error_in_whole_text",
    "estimate_figures",
    "free_letters",
    "most_strata",
    "proposal_names",
    "ratio_figures",
    "read_likelihood",
    "read_prior",
    "read_problem",
    "split_proposals",
    "uses_y",
    "variance_figures",
    "weight_figures",
]
