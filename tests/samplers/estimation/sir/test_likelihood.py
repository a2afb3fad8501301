import numpy as np
import pytest
from scipy import stats

from samplers.core.findings import InputError
from samplers.estimation.sir.likelihood import LogLikelihood, read_likelihood
from samplers.estimation.sir.sampler import sir
from samplers.estimation.sir.sufficient_statistics import summed

RNG = np.random.default_rng(1)
POSITIVE, SHARES = RNG.gamma(2, size=500), RNG.beta(2, 3, size=500)
COUNTS = RNG.integers(400, size=2000).astype(float)
THETA = np.array([1e-3, 0.3, 0.9, 2.0, 17.0, 1e4])
SEPARABLE = [
    ("Normal(theta, 2)", POSITIVE, lambda x, t: stats.norm.logpdf(x, t, 2)),
    ("Normal(1, theta)", POSITIVE, lambda x, t: stats.norm.logpdf(x, 1, t)),
    ("dnorm(x, 2t + 1, sqrt(t))", POSITIVE, lambda x, t: stats.norm.logpdf(x, 2 * t + 1, t**0.5)),
    ("dlnorm(x, theta, 1)", POSITIVE, lambda x, t: stats.norm.logpdf(np.log(x), t) - np.log(x)),
    ("Poisson(theta)", COUNTS, stats.poisson.logpmf),
    ("Poisson(theta)", COUNTS + 0.5, stats.poisson.logpmf),
    ("dbinom(x, 400, p)", COUNTS, lambda x, t: stats.binom.logpmf(x, 400, t)),
    ("dgeom(x, p)", COUNTS, lambda x, t: stats.geom.logpmf(x + 1, t)),
    ("Exp(theta)", POSITIVE, lambda x, t: stats.expon.logpdf(x, scale=1 / t)),
    ("Gamma(theta, 2)", POSITIVE, lambda x, t: stats.gamma.logpdf(x, t, scale=0.5)),
    ("Beta(theta, 2)", SHARES, lambda x, t: stats.beta.logpdf(x, t, 2)),
    ("dweibull(x, 2, t)", POSITIVE, lambda x, t: stats.weibull_min.logpdf(x, 2, scale=t)),
    ("dunif(x, 0, theta)", SHARES, lambda x, t: stats.uniform.logpdf(x, 0, t)),
    ("dunif(x, -theta, 2)", SHARES - 1, lambda x, t: stats.uniform.logpdf(x, -t, 2 + t)),
]
INSEPARABLE = [
    ("Cauchy(theta, 1)", POSITIVE, stats.cauchy.logpdf),
    ("exp(-|x - theta|)/2", POSITIVE, lambda x, t: np.log(0.5) - abs(x - t)),
    ("dweibull(x, t, 9)", SHARES + 8, lambda x, t: stats.weibull_min.logpdf(x, t, scale=9)),
]


@pytest.mark.parametrize(("text", "data", "log_p"), SEPARABLE + INSEPARABLE)
def test_the_sum_is_scipys(text, data, log_p):
    likelihood = LogLikelihood(read_likelihood(text), data)
    right = np.nan_to_num([log_p(data, t).sum() for t in THETA], nan=-np.inf, neginf=-np.inf)
    for chosen in ([4, 1, 1], slice(None), [5, 0]):
        np.testing.assert_allclose(likelihood(THETA[chosen]), right[chosen], rtol=1e-10)
    short_cut = summed(likelihood.formula, likelihood.values, likelihood.counts)
    assert (short_cut is None) == (text in [case[0] for case in INSEPARABLE])


@pytest.mark.parametrize("text", [case[0] for case in SEPARABLE] + ["(x theta)^2", "theta^x"])
@pytest.mark.parametrize("data", [COUNTS, SHARES, -SHARES, 1e-160 * SHARES])
def test_the_short_cut_agrees_at_zeros_poles_and_negative_values(text, data):
    formula, theta = read_likelihood(text), np.array([-2, -0.5, 0, 1e-160, 0.5, 1, 3, 1e100])
    with np.errstate(all="ignore"):
        right = formula.log_values(data, theta[:, None]).sum(axis=1)
    right[np.isnan(right)] = -np.inf
    np.testing.assert_allclose(LogLikelihood(formula, data)(theta), right, rtol=1e-9, atol=1e-12)


def test_no_digits_are_lost_far_from_zero():
    data = 1e6 + 1e-6 * POSITIVE
    theta = data.mean() + 1e-8 * np.arange(-5, 6)
    right = stats.norm.logpdf(data, theta[:, None], 1e-6).sum(axis=1)
    found = LogLikelihood(read_likelihood("Normal(theta, 1e-6)"), data)(theta)
    np.testing.assert_allclose(found, right, rtol=0, atol=1e-9)


MODEL = {"prior": "Normal(0, 3)", "likelihood": "Cauchy(theta, 1)", "data": POSITIVE[:120]}


@pytest.fixture(scope="module")
def previous():
    return sir(**MODEL, seed=1)


@pytest.mark.parametrize(
    ("change", "kept"),
    [
        ({"m": 3000, "seed": 2}, True),
        ({"proposal": "Cauchy(2, 1)"}, True),
        ({"prior": "Normal(0, 2)"}, False),
        ({"likelihood": "Cauchy(theta, 2)"}, False),
        ({"data": POSITIVE[1:121]}, False),
    ],
)
def test_a_previous_run_changes_no_result(previous, change, kept):
    arguments = {**MODEL, "seed": 1, **change}
    again, fresh = sir(**arguments, previous=previous), sir(**arguments)
    assert (again.target is previous.target) == kept
    np.testing.assert_array_equal(again.weights, fresh.weights)
    assert (again.target.mean, again.findings) == (fresh.target.mean, fresh.findings)


def test_a_new_n_sums_nothing_again():
    told = []
    previous = sir(**MODEL, seed=1, progress=told.append)
    assert told == sorted(told) != []
    told.clear()
    sir(**MODEL, n=50, seed=1, previous=previous, progress=told.append)
    assert told == []


def test_previous_must_be_a_run():
    with pytest.raises(InputError, match="previous"):
        sir(**MODEL, previous="last")
