"""What every method is built on: runs, findings, checks, randomness and error bars."""

from samplers.core import checks, numerals
from samplers.core.caching import cached_property, forget_all, remembered
from samplers.core.error_bars import (
    Z95,
    Estimate,
    Running,
    log_draws_needed,
    share,
)
from samplers.core.figures import moment, moment_rows, needed_figure, rate_figure
from samplers.core.findings import Finding, Fix, InputError
from samplers.core.logs import exp
from samplers.core.runs import Floats, Interval, Progress, Run
from samplers.core.summary import Figure, Summary
from samplers.core.weights import relative_weights

__all__ = [
    "Z95",
    "Estimate",
    "Figure",
    "Finding",
    "Fix",
    "Floats",
    "InputError",
    "Interval",
    "Progress",
    "Run",
    "Running",
    "Summary",
    "cached_property",
    "checks",
    "exp",
    "forget_all",
    "log_draws_needed",
    "moment",
    "moment_rows",
    "needed_figure",
    "numerals",
    "rate_figure",
    "relative_weights",
    "remembered",
    "share",
]
