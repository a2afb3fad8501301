"""On runs with no finding, 1.96 standard errors cover the truth in about 95% of seeds."""

import math

import numpy as np
import pytest
from scipy import stats

from samplers import density, gibbs, hamiltonian, high_dimensions, metropolis


def assert_calibrated(scores, *, tight=True):
    """`scores` has a row for each run, of errors over standard errors."""
    scores = np.abs(scores)
    runs = len(scores)
    assert (scores < 1.96).sum(axis=0).min() >= stats.binom.ppf(0.002, runs, 0.95)
    if tight:  # Nor may a ± be twice what it should.
        assert (scores > 0.98).sum(axis=0).min() >= stats.binom.ppf(0.002, runs, 0.25)


@pytest.mark.parametrize(
    ("target", "settings", "mean", "variance"),
    [
        ("LogNormal(0, 1)", {"n": 4000}, math.exp(0.5), math.e * (math.e - 1)),
        ("Normal(0, 1)", {"n": 2000, "delta": 3, "start": 10}, 0, 1),
    ],
)
def test_metropolis(target, settings, mean, variance):
    runs = [metropolis(density(target), seed=seed, **settings) for seed in range(80)]
    scores = [
        (
            (run.acceptance_rate - run.exact_acceptance_rate) / run.acceptance_error,
            (run.mean - mean) / run.mean_error,
            (run.variance - variance) / run.variance_error,
        )
        for run in runs
        if not run.findings
    ]
    assert len(scores) >= 60
    assert_calibrated(scores)


def test_a_variance_has_no_error_without_a_fourth_moment():
    run = metropolis("t(4)", n=2000, seed=1)
    assert run.variance_error is None
    assert run.mean_error > 0


def plane_scores(runs, truth):
    scores = []
    for run in runs:
        if not run.findings:
            found, errors = run.estimates, run.moment_errors
            gaps = np.subtract([*found.mean, *found.variance, found.correlation], truth)
            scores.append(gaps / [*errors.mean, *errors.variance, errors.correlation])
    return scores


def test_gibbs():
    runs = (gibbs("Normal(0.7)", n=150, seed=seed) for seed in range(80))
    scores = plane_scores(runs, [0, 0, 1, 1, 0.7])
    assert len(scores) >= 76
    assert_calibrated(scores)


def test_hmc():
    runs = (hamiltonian("Normal(0.5)", n=200, seed=seed) for seed in range(60))
    scores = plane_scores(runs, [0, 0, 1, 1, 0.5])
    assert len(scores) >= 57
    assert_calibrated(scores)


def test_mala_on_a_banana_whose_arms_a_run_seldom_reaches():
    runs = (hamiltonian("Banana", method="mala", seed=seed) for seed in range(50))
    scores = plane_scores(runs, [0, 0, 1, 0.86, 0])
    assert len(scores) >= 20
    assert_calibrated(scores, tight=False)


def test_the_defaults_of_mala_on_a_normal_are_sound():
    runs = (hamiltonian("Normal", method="mala", seed=seed) for seed in range(40))
    scores = plane_scores(runs, [0, 0, 1, 1, 0.8])
    assert len(scores) >= 39
    assert_calibrated(scores)


def test_the_walk_in_high_dimensions():
    runs = [high_dimensions(10, n=100, seed=seed) for seed in range(100)]
    assert_calibrated(
        [
            [
                (getattr(run, name) - getattr(run, "exact_" + name))[-1]
                / getattr(run, name + "_error")
                for name in ("walk_acceptance", "walk_efficiency")
            ]
            for run in runs
        ]
    )
