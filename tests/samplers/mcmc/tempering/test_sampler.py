"""The moves and swaps are the textbook's, and the cold walker follows the target."""

import math
import pickle

import numpy as np
import pytest
from scipy import stats

import samplers
from samplers import InputError, tempering

PEAKS = "0.3 Normal(0, 1) + 0.7 Normal(10, 1)"


@pytest.mark.parametrize("walls", [False, True])
def test_the_record_replays_by_hand(walls):
    def f(x):
        return stats.cauchy.pdf(x) + stats.cauchy.pdf(x, 8)

    target = "0.5 Cauchy(0, 1) + 0.5 Cauchy(8, 1)"
    run = tempering(target, rungs=3, top=9, delta=40, start=1, walls=walls, n=150, seed=2)
    low, high = run.walls or (-math.inf, math.inf)
    assert run.temperatures == pytest.approx([1, 3, 9])
    x, T, ratios = [1.0] * 3, [1, 3, 9], run.swap_ratios()
    for i in range(150):
        for k in range(3):
            y = x[k] + run.jumps[k, i]
            allowed = k == 0 or low <= y <= high
            moves = allowed and run.move_uniforms[k, i] <= (f(y) / f(x[k])) ** (1 / T[k])
            assert (run.proposals[k, i], run.accepted[k, i]) == (y, moves)
            x[k] = y if moves else x[k]
        for k in (1, 0):
            ratio = (f(x[k + 1]) / f(x[k])) ** (1 / T[k] - 1 / T[k + 1]) * (low <= x[k] <= high)
            assert run.swapped[k, i] == (run.swap_uniforms[k, i] <= ratio)
            if run.swapped[k, i]:
                x[k], x[k + 1] = x[k + 1], x[k]
        assert ratios[i] == pytest.approx(ratio)
        assert run.path[:, i + 1].tolist() == x


def test_each_rung_follows_its_heated_law():
    run = tempering("Gamma(3, 1)", rungs=3, top=9, n=20_000, seed=1)
    for T, states in zip([1, 3, 9], run.path, strict=True):
        assert stats.kstest(states[::20], stats.gamma(2 / T + 1, scale=T).cdf).pvalue > 0.005


def test_walls_hold_the_hot_walkers_and_leave_the_cold_one_its_tails():
    run = tempering("Cauchy(0, 1)", n=30_000, delta=100, start=0, seed=1)
    low, high = run.walls
    assert (low, high) == pytest.approx(stats.cauchy.ppf([0.01, 0.99]))
    assert low <= run.path[1:].min() < run.path[1:].max() <= high
    assert 0.005 < np.mean(np.abs(run.samples) > high) < 0.06


@pytest.mark.parametrize(
    ("target", "cut", "below"),
    [
        (PEAKS, 5, 0.3),
        ("0.3 Normal(0, 1e-6) + 0.7 Normal(6e-5, 1e-6)", 3e-5, 0.3),
        ("exp(-20(x^2 - 1)^2)", 0, 0.5),
        ("0.3 Uniform(0, 1) + 0.7 Uniform(5, 6)", 3, 0.3),
        ("0.5 Beta(2, 60) + 0.5 Beta(60, 2)", 0.5, 0.5),
        ("0.5 Cauchy(0, 1) + 0.5 Cauchy(100, 1)", 50, 0.5),
        ("0.5 Laplace(0, 1) + 0.5 Laplace(100, 1)", 50, 0.5),
        ("0.4 Poisson(3) + 0.6 Poisson(60)", 22, 0.4),
    ],
)
def test_the_automatic_ladder_weighs_the_modes(target, cut, below):
    run = tempering(target, seed=1)
    assert run.findings == ()
    assert abs(np.mean(run.samples < cut) - below) < 3.3 * run.mode_error(0) < 0.11
    for pair, exact in enumerate(run.exact_swap_rates):
        assert abs(run.swap_rates[pair] - exact) < 3.5 * run.swap_error(pair) < 0.05


def test_the_errors_match_the_scatter_where_every_swap_succeeds():
    """The states then go round the ladder in turn, which fools the usual estimate of τ."""
    target = "0.5 Uniform(0, 1) + 0.5 Uniform(3, 4)"
    runs = [tempering(target, rungs=4, top=16, n=2500, seed=seed) for seed in range(30)]
    z = [(run.mean - 2) / run.mean_error for run in runs if not run.findings]
    assert len(z) > 22
    assert 0.7 < np.sqrt(np.mean(np.square(z))) < 1.3


def test_plain_metropolis_gets_the_same_cost_step_and_start():
    run = tempering("Normal(0, 1)", rungs=4, delta=2, start=5, n=5000, seed=1)
    steps = np.diff(run.plain_samples, prepend=5)
    assert steps.size == 20_000
    assert 1.99 < np.abs(steps).max() <= 2
    exact = samplers.metropolis("Normal(0, 1)", delta=2, n=10).exact_acceptance_rate
    assert np.mean(steps != 0) == pytest.approx(exact, abs=0.015)


@pytest.mark.parametrize(
    "change",
    [{"rungs": 5}, {"n": 50}, {"top": 3}, {"delta": 1}, {"start": 1}, {"seed": 2}, {"walls": True}],
)
def test_a_previous_run_changes_no_result(change):
    settings = {"rungs": 3, "start": 0, "n": 200, "seed": 1}
    previous = tempering(PEAKS, **settings)
    assert previous.plain_samples.size == 600
    lent = tempering(PEAKS, **settings | change, previous=previous)
    fresh = tempering(PEAKS, **settings | change)
    np.testing.assert_array_equal(lent.plain_samples, fresh.plain_samples)


def test_a_larger_n_extends_the_run_and_it_survives_pickle():
    shares = []
    short = tempering(PEAKS, n=2100, seed=3)
    long = tempering(PEAKS, n=4200, seed=3, progress=shares.append)
    np.testing.assert_array_equal(short.path, long.path[:, :2101])
    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert repr(pickle.loads(pickle.dumps(short))) == repr(short)


@pytest.mark.parametrize(
    "target", ["Binomial(10, 1)", "Beta(0.5, 0.5)", "Pareto(0.01, 1)", "Normal(0, 1e-100)"]
)
def test_awkward_targets_run_at_the_ends_of_every_setting(target):
    for settings in ({"n": 1}, {"n": 50, "top": 1, "rungs": 16}, {"n": 50, "top": 1e12}):
        run = tempering(target, seed=1, **settings)
        assert np.isfinite(run.target.logpdf(run.path)).all()
        assert "Mean" in repr(run)
        assert "Final x" in repr(run.annealing)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("rungs", 1),
        ("rungs", 17),
        ("rungs", 2.5),
        ("top", 0.5),
        ("top", math.inf),
        ("delta", 0),
        ("start", -1),
        ("start", [1, 2]),
        ("walls", "yes"),
        ("n", 0),
        ("n", 5_000_000),
    ],
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(InputError, match=name) as caught:
        tempering("Gamma(2, 1)", **{name: value})
    assert caught.value.argument == name
