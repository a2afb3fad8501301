import itertools
import math
import tracemalloc

import numpy as np
import pytest
from scipy import stats

from samplers.core.findings import InputError
from samplers.estimation.bootstrap.sampler import bootstrap

DATA = np.random.default_rng(3).gamma(2, size=31)
STATISTICS = {
    "mean": ({}, np.mean),
    "median": ({}, np.median),
    "sd": ({}, lambda x, axis=-1: np.std(x, ddof=1, axis=axis)),
    "quantile": ({"q": 0.77}, lambda x, axis=-1: np.quantile(x, 0.77, axis=axis)),
    "variance": ({}, lambda x, axis=-1: np.var(x, ddof=1, axis=axis)),
    "trimmed-mean": ({"trim": 0.2}, lambda x, axis=-1: stats.trim_mean(x, 0.2, axis=axis)),
    "min": ({}, np.min),
    "max": ({}, np.max),
}


def codes(run):
    return [finding.code for finding in run.findings]


@pytest.mark.parametrize("name", STATISTICS)
@pytest.mark.parametrize("size", [30, 31])
def test_agrees_with_scipy_on_the_same_resamples(name, size):
    options, function = STATISTICS[name]
    data = DATA[:size]
    run = bootstrap(data, name, 999, confidence=0.9, seed=1, **options)
    np.testing.assert_allclose(run.replicates, function(data[run.picks], axis=-1), rtol=1e-12)

    earlier = stats.bootstrap((data,), function, n_resamples=2, method="percentile", rng=1)
    earlier.bootstrap_distribution = function(data[run.picks], axis=-1)
    ours = {"percentile": run.percentile_interval, "basic": run.basic_interval}
    for method, interval in {**ours, "bca": run.bca_interval}.items():
        theirs = stats.bootstrap(
            (data,),
            function,
            n_resamples=0,
            bootstrap_result=earlier,
            method=method,
            confidence_level=0.9,
        )
        assert interval == pytest.approx(tuple(theirs.confidence_interval), rel=1e-9)
    assert run.standard_error == pytest.approx(theirs.standard_error)


@pytest.mark.parametrize(
    "name", ["mean", "median", "variance", "trimmed-mean", "quantile", "min", "max"]
)
@pytest.mark.parametrize("data", [(1, 2, 4, 7, 9), (3, 1, 1, 8)])
def test_exact_figures_match_every_possible_resample(name, data):
    options, function = STATISTICS[name]
    every = function(np.array(list(itertools.product(data, repeat=len(data)))), axis=-1)
    run = bootstrap(data, name, 20_000, seed=1, **options)
    assert run.exact_bias == pytest.approx(every.mean() - function(data), abs=1e-12)
    assert run.exact_standard_error in (None, pytest.approx(every.std()))
    assert abs(run.bias - run.exact_bias) < 4 * every.std() / math.sqrt(20_000)


def test_the_maximum():
    run = bootstrap([1, 2, 4, 7, 9], statistic="max", n=2000, law="Uniform(0, 12)", seed=1)
    assert run.exact_bias == pytest.approx(-0.90944)
    assert run.truth.bias == pytest.approx(-12 / 6)
    assert run.truth.standard_error == pytest.approx(12 * math.sqrt(5 / (36 * 7)))
    assert stats.kstest(run.truth.statistics, lambda x: (x / 12) ** 5).pvalue > 1e-3
    assert codes(run) == ["bootstrap-inconsistent"]
    assert run.extreme.share_of_bias_found(10) == pytest.approx(0.491434, abs=1e-6)
    assert run.extreme.share_of_bias_found(10**6) == pytest.approx(1 / (math.e - 1), abs=1e-5)
    assert run.extreme.chance_of_repeat(10**7) == pytest.approx(0.632121, abs=1e-6)


@pytest.mark.parametrize(
    ("law", "name", "size", "bias", "error"),
    [
        ("Normal(5, 2)", "mean", 16, 0, 0.5),
        ("Exponential(2)", "min", 10, 1 / 20, 1 / 20),
        ("Exponential(1)", "median", 3, 5 / 6 - math.log(2), math.sqrt(13 / 36)),
        ("Uniform(1e6, 1000001)", "max", 999, -1e-3, math.sqrt(999 / 1001) / 1000),
        ("Bernoulli(0.5)", "max", 3, -1 / 8, math.sqrt(7) / 8),
        ("Normal(0, 1)", "max", 2, None, math.sqrt(1 - 1 / math.pi)),
        ("Normal(5, 2)", "variance", 9, 0, 2),
        ("Exponential(1)", "variance", 2, 0, math.sqrt(5)),
        ("StudentT(4)", "variance", 10, 0, None),
        ("Cauchy(0, 1)", "trimmed-mean", 9, None, None),
        ("Cauchy(0, 1)", "mean", 10, None, None),
        ("Cauchy(0, 1)", "median", 3, 0, None),
    ],
)
def test_the_truth_under_a_known_law(law, name, size, bias, error):
    truth = bootstrap(statistic=name, law=law, size=size, n=10, seed=1).truth
    for found, expected in ((truth.bias, bias), (truth.standard_error, error)):
        assert found == (expected if expected is None else pytest.approx(expected, abs=1e-8))
    assert truth.simulated == ()


@pytest.mark.parametrize(
    ("law", "value"),
    [
        ("Exponential(1)", (0.75 * (1 - math.log(0.75)) - 0.25 * (1 - math.log(0.25))) / 0.5),
        ("Cauchy(3, 1)", 3),
        ("Table(0: 0.4, 1: 0.4, 9: 0.2)", 0.35 / 0.5),
    ],
)
def test_the_trimmed_mean_of_a_law(law, value):
    run = bootstrap(statistic="trimmed_mean", trim=0.25, law=law, size=20, n=10, seed=1)
    assert run.truth.value == pytest.approx(value)
    assert run.truth.standard_error > 0


def test_a_truth_without_a_closed_form_is_simulated_and_says_so():
    truth = bootstrap(statistic="sd", law="Normal(0, 1)", size=2, seed=1).truth
    assert truth.simulated == ("bias", "standard_error")
    error = truth.standard_error / math.sqrt(truth.statistics.size)
    assert truth.monte_carlo_errors["bias"] == pytest.approx(error)
    assert abs(truth.bias - (math.sqrt(2 / math.pi) - 1)) < 4 * error


@pytest.mark.parametrize("name", STATISTICS)
@pytest.mark.parametrize("value", [0.1, 7.0, 1e6 / 3])
def test_equal_values(name, value):
    run = bootstrap([value] * 10, name, seed=1, **STATISTICS[name][0])
    assert (run.standard_error, run.bias, run.bca_interval) == (0, 0, None)
    assert run.percentile_interval == (run.estimate, run.estimate)
    assert codes(run) == ["bca-undefined"]


@pytest.mark.parametrize("name", ["mean", "median", "sd"])
def test_scale_does_not_matter(name):
    plain, tiny = (bootstrap(DATA * scale, name, seed=1) for scale in (1, 2.0**-400))
    assert np.array(tiny.bca_interval) * 2.0**400 == pytest.approx(plain.bca_interval)
    assert plain.findings == tiny.findings == ()


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ({"law": "Gamma(2, 1)", "size": 40, "statistic": "sd"}, []),
        ({"law": "Cauchy(0, 1)", "size": 40, "statistic": "median"}, []),
        ({"law": "Cauchy(0, 1)", "size": 40}, ["infinite-variance"]),
        ({"law": "t(3)", "size": 40, "statistic": "sd"}, ["infinite-variance"]),
        ({"data": DATA, "statistic": "quantile", "q": 0.99}, ["too-few-data"]),
        ({"data": DATA, "law": "Uniform(0, 1)"}, ["data-outside-law"]),
        ({"data": [1, 2, 2, 2, 3], "statistic": "median"}, ["bca-undefined"]),
    ],
)
def test_findings(arguments, expected):
    assert codes(bootstrap(**arguments, seed=1)) == expected


def test_raising_n_extends_the_run():
    short, long = (bootstrap(DATA, n=n, seed=4).replicates for n in (777, 5000))
    assert short.tolist() == long[:777].tolist()


def test_memory_does_not_grow_with_the_resamples():
    tracemalloc.start()
    shares = []
    bootstrap(np.arange(10_000.0), n=2000, seed=1, progress=shares.append)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 40e6
    assert shares == sorted(shares) != []


@pytest.mark.parametrize(
    ("arguments", "argument"),
    [
        ({"data": [1.0]}, "data"),
        ({"data": [1, math.nan]}, "data"),
        ({"data": [[1, 2], [3, 4]]}, "data"),
        ({"data": ["a", "b"]}, "data"),
        ({"data": [1e-200, 3e-200]}, "data"),
        ({}, "data"),
        ({"law": "Normal(0, 1)"}, "size"),
        ({"data": DATA, "statistic": "mode"}, "statistic"),
        ({"data": DATA, "statistic": "quantile"}, "q"),
        ({"data": DATA, "q": 0.5}, "q"),
        ({"data": DATA, "confidence": 95}, "confidence"),
        ({"data": np.arange(1e4), "n": 10**6}, "n"),
    ],
)
def test_bad_settings_are_named(arguments, argument):
    with pytest.raises(InputError) as error:
        bootstrap(**arguments)
    assert error.value.argument == argument


@pytest.mark.parametrize(
    ("law", "statistic", "code"),
    [
        ("1/2 Uniform(0, 1) + 1/2 Uniform(3, 4)", "median", "bootstrap-inconsistent"),
        ("abs(x) on (-1, 1)", "median", "bootstrap-inconsistent"),
        ("DiscreteUniform(1, 6)", "median", "bootstrap-inconsistent"),
        ("1/3 Uniform(0, 1) + 2/3 Uniform(3, 4)", "median", None),
        ("Normal(1e6, 1e-6)", "median", None),
        ("Gamma(0.1, 1)", "median", None),
        ("Poisson(4)", "median", None),
        ("LogNormal(0, 3)", "mean", "too-few-data"),
        ("0.999 Normal(0, 1) + 0.001 Normal(5000, 1)", "sd", "too-few-data"),
        ("0.9 Normal(0, 1) + 0.1 Normal(100, 1)", "trimmed-mean", "bootstrap-inconsistent"),
        ("0.95 Normal(0, 1) + 0.05 Normal(100, 1)", "trimmed-mean", None),
        ("Cauchy(0, 1)", "trimmed-mean", None),
        ("StudentT(4)", "variance", "infinite-variance"),
        ("Gamma(2, 1)", "variance", None),
        ("LogNormal(0, 1)", "mean", None),
        ("Exponential(1e-6)", "sd", None),
        ("Bernoulli(0.1)", "mean", None),
        ("StudentT(3)", "mean", None),
    ],
)
def test_a_law_that_defeats_the_bootstrap_is_told_from_one_that_does_not(law, statistic, code):
    run = bootstrap(law=law, size=30, statistic=statistic, n=50, seed=1)
    assert {finding.code for finding in run.findings} - {"bca-undefined"} == {code} - {None}


def test_a_symmetric_median_has_no_true_bias_at_all():
    truth = bootstrap(law="sqrt(1 - x^2)", size=30, statistic="median", n=50, seed=1).truth
    assert (truth.value, truth.bias) == (0, 0)


@pytest.mark.parametrize(("size", "n"), [(2, 20_001), (31, 2001), (16_001, 5)])
def test_the_picks_are_those_that_were_used(size, n):
    data = np.sqrt(np.arange(size))
    run = bootstrap(data, "mean", n)
    np.testing.assert_allclose(data[run.picks].mean(axis=1), run.replicates, rtol=1e-12)
    np.testing.assert_array_equal(run.picks[-1], run.last_picks)


def test_the_seed_decides_the_resamples_and_the_fresh_samples():
    first, again, other = (bootstrap(DATA[:5], n=50, law="Gamma(2, 1)", seed=s) for s in (1, 1, 2))
    assert np.mean(first.picks == other.picks) < 1 / 5 + 4 * math.sqrt(0.16 / 250)
    assert not np.any(first.truth.statistics == other.truth.statistics)
    fresh = first.truth.statistics.copy()
    first.truth.statistics[:] = 0  # A caller's change must not reach the next run.
    np.testing.assert_array_equal(again.truth.statistics, fresh)
    np.testing.assert_array_equal(again.picks, first.picks)


def test_monte_carlo_errors_match_the_moments_of_a_binomial_mean():
    run, law = bootstrap([0, 0, 0, 1], n=50_000, seed=1), stats.binom(4, 1 / 4)
    sd, kurtosis = law.std() / 4, law.stats("k") + 3
    expected = {"bias": sd, "standard_error": sd / 2 * math.sqrt(kurtosis - 1)}
    found = {name: error * math.sqrt(50_000) for name, error in run.monte_carlo_errors.items()}
    assert found == pytest.approx(expected, rel=0.03)
    assert (run.largest_variance_share, run.extreme) == (pytest.approx(3 / 4), None)


@pytest.mark.parametrize(
    ("name", "chance", "unbiased"), [("max", 0.92224, 10.6), ("min", 0.67232, 0)]
)
def test_the_closed_forms_of_an_extreme(name, chance, unbiased):
    run = bootstrap([2, 3, 4, 9, 9], name, law="Uniform(1, 12)", seed=1)
    assert run.extreme.exact_repeated_share == pytest.approx(chance)
    assert abs(run.extreme.repeated_share - chance) < 4 * math.sqrt(chance * (1 - chance) / 2000)
    assert run.extreme.unbiased(run.law) == pytest.approx(unbiased)
