"""One walker, cooled."""

import numpy as np
import pytest

from samplers import tempering

BUMPY = "exp(-(x - 1)^2/8 + 2 cos(3(x - 1)))"


def annealed(target, **settings):
    return tempering(target, rungs=2, **settings).annealing


def test_the_record_replays_by_hand():
    run = annealed(BUMPY, top=10, start=5, n=300, seed=1)
    np.testing.assert_allclose(run.temperatures, np.geomspace(10, 0.001, 300))
    log_fx, log_fy = (
        -((x - 1) ** 2) / 8 + 2 * np.cos(3 * (x - 1)) for x in (run.path[:-1], run.proposals)
    )
    ratios = np.exp(np.minimum(log_fy - log_fx, 0) / run.temperatures)
    moves = run.uniforms <= ratios
    np.testing.assert_allclose(np.minimum(run.ratios, 1), ratios, atol=1e-9)
    np.testing.assert_array_equal(run.path[1:], np.where(moves, run.proposals, run.path[:-1]))
    assert (moves & (log_fy < log_fx)).any()


def test_slow_cooling_finds_the_top_and_a_quench_says_when_it_does_not():
    slow = [annealed(BUMPY, start=5, n=3000, seed=seed) for seed in range(10)]
    fast = [annealed(BUMPY, start=5, top=1, n=100, seed=seed) for seed in range(20)]
    assert sum(not run.findings for run in slow) >= 8
    assert sum(not run.findings for run in fast) <= 8
    for run in slow + fast:
        assert run.exact_best == pytest.approx(1, abs=1e-6)
        assert all(f.regions == ((run.end, run.end),) for f in run.findings)
        assert [f.code for f in run.findings] == ["local-maximum"] * (abs(run.end - 1) > 0.0471)


def test_equal_peaks_are_all_right_answers():
    target = "0.5 Normal(0, 1) + 0.5 Normal(10, 1)"
    runs = [annealed(target, n=1000, seed=seed) for seed in range(8)]
    assert {round(run.end) for run in runs} == {0, 10}
    for run in runs:
        exact = run.summary()["Final x"].exact
        assert run.findings == ()
        assert exact == "one of several" or abs(exact - run.end) < 0.2


def test_counts_stay_whole_and_a_pole_is_no_maximum():
    assert annealed("Poisson(7.5)", n=500, start=30, seed=1).end == 7
    pole = annealed("Gamma(0.5, 1)", n=100, seed=1)
    assert [finding.code for finding in pole.findings] == ["no-maximum"]
    assert pole.exact_best is None
