"""Checking the arguments of `high_dimensions`."""

import numpy as np

from samplers.core import checks
from samplers.core.findings import Fix, InputError
from samplers.core.runs import Floats, Ints
from samplers.mcmc.high_dimensions.exact import best_step

MAX_DIMENSION = 100
MAX_DRAWS = 50_000


def read_proposal_sd(value: object) -> float:
    sd = checks.real("proposal_sd", checks.positive("proposal_sd", value), high=100)
    if sd < 1:
        message = (
            f"A proposal_sd of {sd:g} is narrower than the target, so f/g is unbounded and "
            "rejection is impossible in any dimension. Choose a proposal_sd of 1 or more."
        )
        fix = Fix("Use a proposal sd of 1.2", {"proposal_sd": 1.2})
        raise InputError("unbounded-ratio", message, argument="proposal_sd", fix=fix)
    return sd


def read_steps(step_scale: object, d: Ints) -> Floats:
    """The walk's sd along each axis, in each dimension."""
    if step_scale is None:
        return np.array([best_step(k) for k in d.tolist()])
    return checks.real("step_scale", step_scale, low=1e-3, high=1e3) / np.sqrt(d)
