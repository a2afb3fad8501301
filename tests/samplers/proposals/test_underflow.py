"""Densities given as plain functions, which are 0 in doubles from some point on."""

import math

import numpy as np
import pytest

from samplers.densities.sources.dispatch import density
from samplers.estimation.importance_sampling.sampler import importance_sampling
from samplers.proposals.ratio import peak


def bell(x):
    return np.exp(-x * x / 2)


@pytest.mark.parametrize(
    ("target", "proposal", "M"),
    [
        (bell, "Normal(0, 0.99)", math.inf),
        ("Cauchy(0, 1)", bell, math.inf),
        (lambda x: np.abs(x) ** 0.3 * bell(x), "Normal(0, 1)", math.inf),
        (bell, "Normal(0, 1)", math.sqrt(2 * math.pi)),
        (bell, "Normal(0, 1.01)", 1.01 * math.sqrt(2 * math.pi)),
        (lambda x: bell(x) * x**2 / (1 + x**2), "Normal(0, 1)", math.sqrt(2 * math.pi)),
    ],
)
def test_the_ratio_is_judged_before_the_underflow(target, proposal, M):
    top = peak(density(target), density(proposal))
    assert top.log_value == pytest.approx(math.log(M), abs=1e-3)


@pytest.mark.parametrize(("sd", "finite"), [(0.6, False), (0.7, False), (0.72, True), (2, True)])
def test_so_is_the_variance(sd, finite):
    run = importance_sampling(bell, f"Normal(0, {sd})", n=10)
    assert (run.exact_log_variance < math.inf) == finite
