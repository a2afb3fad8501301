import itertools
import pickle

import numpy as np
import pytest
from scipy import stats

from samplers.core.findings import InputError
from samplers.estimation.bootstrap.sampler import bootstrap

# Efron and Tibshirani (1993), An Introduction to the Bootstrap.
LSAT = [576, 635, 558, 578, 666, 580, 555, 661, 651, 605, 653, 575, 545, 572, 594]
GPA = [3.39, 3.30, 2.81, 3.03, 3.44, 3.07, 3, 3.43, 3.36, 3.13, 3.12, 2.74, 2.76, 2.88, 2.96]


def slope(x, y, axis=-1):
    return ((x * y).mean(axis) - x.mean(axis) * y.mean(axis)) / x.var(axis)


STATISTICS = {
    "correlation": lambda x, y, axis=-1: slope(x, y, axis) * x.std(axis) / y.std(axis),
    "slope": slope,
    "ratio": lambda x, y, axis=-1: y.mean(axis) / x.mean(axis),
    "difference": lambda x, y, axis=-1: y.mean(axis) - x.mean(axis),
}
every_statistic = pytest.mark.parametrize("name", STATISTICS)


def codes(run):
    return [finding.code for finding in run.findings]


@every_statistic
def test_agrees_with_scipy_on_the_same_resamples(name):
    run = bootstrap((LSAT, GPA), name, 999, confidence=0.9, seed=1)
    common = {"data": (LSAT, GPA), "statistic": STATISTICS[name], "paired": True}
    earlier = stats.bootstrap(**common, n_resamples=2, method="percentile", rng=1)
    earlier.bootstrap_distribution = STATISTICS[name](*np.array([LSAT, GPA])[:, run.picks])
    np.testing.assert_allclose(run.replicates, earlier.bootstrap_distribution, rtol=1e-9)
    for method, interval in run.intervals.items():
        theirs = stats.bootstrap(
            **common, n_resamples=0, bootstrap_result=earlier, method=method, confidence_level=0.9
        )
        assert interval == pytest.approx(tuple(theirs.confidence_interval), rel=1e-9)
    assert run.standard_error == pytest.approx(theirs.standard_error)
    assert run.findings == ()


def test_the_law_schools():
    run = bootstrap((LSAT, GPA), statistic="correlation", n=50_000, seed=1)
    assert run.estimate == pytest.approx(stats.pearsonr(LSAT, GPA).statistic)
    assert abs(run.standard_error - 0.1336) < 4 * run.monte_carlo_errors["standard_error"] < 0.003
    assert repr(pickle.loads(pickle.dumps(run))) == repr(run)


@every_statistic
def test_exact_figures_match_every_possible_resample(name):
    data = np.array([[1.0, 2, 2, 7, 9], [4, 1, 3, 8, 8]])
    x, y = data[:, list(itertools.product(range(5), repeat=5))]
    varied = {"slope": x.std(1) > 0, "correlation": x.std(1) * y.std(1) > 0}.get(name, slice(None))
    every = STATISTICS[name](x[varied], y[varied])
    run = bootstrap(data, name, 20, seed=1)
    assert run.exact_bias == pytest.approx(every.mean() - STATISTICS[name](*data), abs=1e-12)
    assert run.exact_standard_error == pytest.approx(every.std())


@every_statistic
def test_the_jackknife_survives_an_outlier(name):
    data = np.array([[1.0, 2, 4, 7, 1e17], [2, 3e17, 3, 8, 5]])
    statistic = bootstrap(data, name, 20, seed=1).statistic
    direct = [statistic(np.delete(data, i, axis=1)) for i in range(5)]
    np.testing.assert_allclose(statistic.leave_one_out(data), direct, rtol=1e-9)


def test_resamples_with_no_correlation_are_counted_and_said():
    run = bootstrap(([0.1, 0.1, 0.1, 0.7], [1, 2, 4, 9]), "correlation", 4000, seed=1)
    lost = np.ptp(run.data[:, run.picks], axis=-1).min(axis=0) == 0
    np.testing.assert_array_equal(np.isnan(run.replicates), lost)
    assert codes(run) == ["undefined-resamples", "bca-undefined"]
    assert run.findings[0].message.startswith(f"{lost.sum():,} of the 4,000")
    assert run.standard_error == pytest.approx(np.nanstd(run.replicates, ddof=1))
    assert np.isfinite([run.bias, *run.percentile_interval]).all()


def test_a_denominator_near_0():
    run = bootstrap(([0.1, 0.2, -0.3, 0.4, 0.1, 0.2], [1, 2, 3, 4, 5, 6]), "ratio", seed=1)
    assert codes(run)[:2] == ["unstable-ratio", "undefined-resamples"]
    assert np.abs(run.samples).max() <= 360, "a sum that rounds to 1e-17 is 0"
    assert bootstrap((np.arange(-1, 30), np.arange(31) ** 2), "ratio", seed=1).findings == ()


@pytest.mark.parametrize(
    ("name", "intercept", "factor"),
    [("correlation", 0.7, -0.3), ("slope", 0.7, 0.3), ("ratio", 0, 0.3), ("difference", 0.7, 1)],
)
def test_points_on_a_line_have_no_error_made_of_rounding(name, intercept, factor):
    x = np.array(GPA)
    run = bootstrap((x, intercept + factor * x), name, seed=1)
    assert (run.standard_error, run.bias, run.bca_interval) == (0, 0, None)
    assert codes(run) == ["bca-undefined"]


@every_statistic
@pytest.mark.parametrize("unit", [1e-130, 1e140])
def test_any_unit(name, unit):
    usual = bootstrap((LSAT, GPA), name, 200, seed=1)
    run = bootstrap(unit * np.array([LSAT, GPA]), name, 200, seed=1)
    scale = unit if name == "difference" else 1
    assert np.divide(run.bca_interval, scale) == pytest.approx(usual.bca_interval)


@pytest.mark.parametrize(
    "data",
    [
        ([1, 2, 4], [5, 3, 9]),
        [(1, 5), (2, 3), (4, 9)],
        np.array([[1, 2, 4], [5, 3, 9]]),
        "x,y\n1,5\n7,\n2,3\n4,9",
        np.ma.masked_invalid([[1, 5], [np.nan, 0], [2, 3], [0, np.nan], [4, 9]]),
    ],
)
def test_ways_to_give_pairs(data):
    assert bootstrap(data, "difference", 10).data.tolist() == [[1, 2, 4], [5, 3, 9]]


@pytest.mark.parametrize(
    ("data", "name", "options", "words"),
    [
        ([1, 2, 4], "slope", {}, "two columns"),
        (None, "slope", {}, "two columns"),
        (([1, 2, 4], [1, 2]), "slope", {}, "3 values of x but 2 of y"),
        (([1, 2, 4], [1, np.nan, 3]), "slope", {}, "Value 2 of y"),
        (([1, 2], [1, 3]), "slope", {}, "at least 3 pairs"),
        (([0.1] * 3, [1, 2, 4]), "correlation", {}, "are equal"),
        (([0.1, 0.2, -0.3], [1, 2, 4]), "ratio", {}, "mean 0"),
        ((LSAT, GPA), "mean", {}, "of one column"),
        ((LSAT, GPA), "slope", {"law": "Normal(0, 1)"}, "Leave the law out"),
        (LSAT, "trimmed-mean", {"trim": 0.5}, "below 0.5"),
        (LSAT, "mean", {"trim": 0.1}, "left out unless"),
    ],
)
def test_refusals(data, name, options, words):
    with pytest.raises(InputError, match=words):
        bootstrap(data, name, **options)
