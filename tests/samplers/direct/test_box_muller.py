import math

import numpy as np
import pytest
from scipy import stats

from samplers import InputError, box_muller
from samplers.direct import radius_holding


def joint_p_value(pairs):
    """Chi-square over cells that two independent standard normals fill equally."""
    counts = np.histogram2d(*stats.norm.cdf(pairs).T, bins=12, range=[(0, 1), (0, 1)])[0]
    return stats.chisquare(counts.ravel()).pvalue


@pytest.mark.parametrize("polar", [False, True])
def test_the_pairs_are_independent_normals(polar):
    run = box_muller(40_000, seed=1, polar=polar)
    assert joint_p_value(run.samples) > 0.001
    assert abs(run.correlation) < 4 / math.sqrt(len(run.samples))
    assert run.correlation_error == pytest.approx((len(run.samples) - 1) ** -0.5)
    assert min(run.fit.p_value, run.pairs_fit.p_value) > 0.001
    assert not run.findings


def test_the_joint_test_sees_dependence_behind_right_marginals():
    x, y = box_muller(40_000, seed=1).samples.T
    assert joint_p_value(np.column_stack([x, np.sign(y) * np.abs(x)])) < 1e-10


def test_a_pair_by_hand():
    assert box_muller(1, first=(1 / 4, 1 / 8)).samples[0] == pytest.approx([1.177410] * 2, abs=1e-6)
    polar = box_muller(1, first=(0.75, 0.5), polar=True)
    assert polar.samples[0] == pytest.approx([math.sqrt(-2 * math.log(0.25)), 0])


def test_a_uniform_of_exactly_zero_gives_a_finite_draw():
    assert box_muller(1, first=(0, 0)).samples[0] == pytest.approx(
        [math.sqrt(108 * math.log(2)), 0]
    )
    centre = box_muller(1, first=(0.5, 0.5), polar=True)
    assert centre.samples.shape == (0, 2)
    assert centre.fit is centre.correlation is centre.table()["x"][0] is None


def test_the_polar_variant_keeps_the_disc():
    run = box_muller(40_000, seed=2, polar=True)
    assert run.exact_acceptance_rate == math.pi / 4
    assert stats.binomtest(len(run.samples), 40_000, math.pi / 4).pvalue > 0.001


@pytest.mark.parametrize(("mean", "sd"), [(5, 2), (1e6, 1e-3), (0, 1e6)])
def test_mean_and_sd_move_the_same_draws(mean, sd):
    run = box_muller(5000, seed=1, mean=mean, sd=sd)
    np.testing.assert_array_equal(run.normals[:100], box_muller(100, seed=1).samples)
    assert stats.kstest(run.samples.ravel(), stats.norm(mean, sd).cdf).pvalue > 0.001


@pytest.mark.parametrize(
    "settings", [{"sd": 0}, {"mean": math.nan}, {"first": (0.5,)}, {"first": (2, 0)}, {"polar": 1}]
)
def test_a_bad_setting_is_named(settings):
    with pytest.raises(InputError, match=next(iter(settings))):
        box_muller(**settings)


def test_a_point_on_the_circle_is_rejected():
    assert box_muller(1, first=(0, 0.5), polar=True).accepted.tolist() == [False]


def test_the_radius_is_rayleigh():
    assert radius_holding(0.95) == pytest.approx(stats.rayleigh.ppf(0.95))
