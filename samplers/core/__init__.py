"""What every method is built on: runs, findings, checks, randomness and error bars."""

from samplers.core import checks
from samplers.core.caching import cached_property, forget_all, remembered
from samplers.core.error_bars import Z95, Running, kurtosis, moment_errors, share
from samplers.core.findings import Finding, Fix, InputError
from samplers.core.logs import exp
from samplers.core.runs import Floats, Interval, Progress, Run
from samplers.core.weights import relative_weights, running_effective_size

__all__ = [
    "Z95",
    "Finding",
    "Fix",
    "Floats",
    "InputError",
    "Interval",
    "Progress",
    "Run",
    "Running",
    "cached_property",
    "checks",
    "exp",
    "forget_all",
    "kurtosis",
    "moment_errors",
    "relative_weights",
    "remembered",
    "running_effective_size",
    "share",
]
