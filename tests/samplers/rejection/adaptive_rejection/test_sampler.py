import numpy as np
import pytest
from scipy import stats

from samplers.core.findings import InputError
from samplers.densities.sources.dispatch import density
from samplers.rejection.adaptive_rejection import concavity
from samplers.rejection.adaptive_rejection.hull import Hull
from samplers.rejection.adaptive_rejection.sampler import adaptive_rejection

LAWS = [
    ("Normal(0, 1)", stats.norm()),
    ("Normal(1e6, 1e-3)", stats.norm(1e6, 1e-3)),
    ("Normal(-3e-6, 1e-6)", stats.norm(-3e-6, 1e-6)),
    ("Normal(5, 1e6)", stats.norm(5, 1e6)),
    ("Uniform(2, 5)", stats.uniform(2, 3)),
    ("Exponential(1e6)", stats.expon(scale=1e-6)),
    ("Laplace(1000, 0.01)", stats.laplace(1000, 0.01)),
    ("Gamma(1.01, 1)", stats.gamma(1.01)),
    ("Gamma(1e6, 1)", stats.gamma(1e6)),
    ("Beta(2, 1)", stats.beta(2, 1)),
    ("Triangular(0, 1, 4)", stats.triang(0.25, 0, 4)),
    ("Normal(0, 1) on (10, 11)", stats.truncnorm(10, 11)),
    ("exp(-(x-116)^2/(2*3.81^2))", stats.norm(116, 3.81)),
    ("x^1800 (1-x)^1200 on (0, 1)", stats.beta(1801, 1201)),
    ("exp(x) on (-inf, 0)", stats.weibull_max(1)),
    ("exp(-x - exp(-x))", stats.gumbel_r()),
    ("ifelse(x < 0, exp(1e8 x), exp(-x/1000))", stats.expon(scale=1000)),
    ("sqrt(1-x^2)", stats.semicircular()),
    ("1 - tanh(x)^2", stats.logistic(scale=0.5)),
    (lambda x: np.exp(-np.abs(x - 3)), stats.laplace(3)),
    (lambda x: 1e9 * np.exp(-(x**2) / 2), stats.norm()),
    (stats.logistic(4, 2), stats.logistic(4, 2)),
    (stats.laplace_asymmetric(0.2), stats.laplace_asymmetric(0.2)),
]


@pytest.mark.parametrize(("target", "truth"), LAWS)
def test_draws_follow_the_target_between_squeeze_and_hull(target, truth):
    run = adaptive_rejection(target, n=5000, seed=4)
    assert run.findings == ()
    assert run.samples.shape == (5000,)
    assert stats.kstest(run.samples, truth.cdf).pvalue > 1e-3
    assert run.evaluations < 100
    assert run.hull_acceptance_rates[-1] > 0.99
    x = truth.ppf(np.linspace(1e-5, 1 - 1e-5, 2001))
    log_f = run.target.log_typed(x)
    for hull in (run.hulls[0], run.hulls[len(run.hulls) // 2], run.hulls[-1]):
        assert (hull.lower(x) <= log_f + 1e-6).all()
        assert (log_f <= hull.upper(x) + 1e-6).all()


def first_draws(target, start, runs):
    f = density(target)
    return [adaptive_rejection(f, n=1, start=start, seed=seed).samples[0] for seed in range(runs)]


@pytest.mark.parametrize(
    ("target", "start", "truth"),
    [("Normal(0, 1)", (-0.3, 3), stats.norm()), ("Gamma(3, 1)", None, stats.gamma(3))],
)
def test_the_very_first_draw_is_exact(target, start, truth):
    assert stats.kstest(first_draws(target, start, 1200), truth.cdf).pvalue > 1e-3


def test_first_draws_expose_a_sampler_that_is_right_only_in_the_end(monkeypatch):
    monkeypatch.setattr(Hull, "lower", Hull.upper)
    assert stats.kstest(first_draws("Normal(0, 1)", (-0.3, 3), 300), "norm").pvalue < 1e-6


def test_the_first_hull_of_a_normal():
    run = adaptive_rejection("exp(-x^2/2)", start="-1, 1", n=1, seed=1)
    hull = run.hulls[0]
    assert hull.slopes == pytest.approx([1, -1])
    assert hull.upper(0.0) == pytest.approx(0.5)
    assert run.hull_acceptance_rates[0] == pytest.approx(np.sqrt(np.pi / (2 * np.e)))
    assert hull.squeezed_share == pytest.approx(1 / np.e)


def test_the_hull_is_the_lowest_of_its_tangents():
    hull = adaptive_rejection("Gamma(3, 1)", start=(0.5, 3, 9), n=1).hulls[0]
    x, at = np.linspace(0.01, 12, 200), np.array([[0.5], [3], [9]])
    tangents = stats.gamma.logpdf(at, 3) + (2 / at - 1) * (x - at)
    np.testing.assert_allclose(hull.upper(x), tangents.min(axis=0), atol=1e-6)


def test_the_hull_is_lifted_over_a_kink():
    hull = adaptive_rejection("exp(-abs(x))", start=(-1, 3e-7, 1), n=1).hulls[0]
    x = np.linspace(-1e-5, 1e-5, 2001)
    assert (hull.upper(x) >= -np.abs(x) - 1e-15).all()


def test_each_try_uses_the_hull_left_by_the_tries_before_it():
    run = adaptive_rejection("Gamma(3, 1)", n=1500, seed=2)
    in_force = np.repeat(np.arange(len(run.hulls)), run.tries_per_hull)
    log_f = stats.gamma.logpdf(run.proposals, 3)
    for k, hull in enumerate(run.hulls):
        i = in_force == k
        x = run.proposals[i]
        upper, lower = hull.upper(x), hull.lower(x)
        height = upper + np.log(run.uniforms[i])
        np.testing.assert_array_equal(run.squeezed[i], height <= lower)
        np.testing.assert_array_equal(run.accepted[i], height <= log_f[i])
        np.testing.assert_allclose(run.squeeze_probability[i], np.exp(lower - upper))
        np.testing.assert_allclose(run.accept_probability[i], np.exp(log_f[i] - upper), rtol=1e-6)
    assert (np.diff(run.hull_acceptance_rates) > -1e-7).all()


def test_rejections_are_as_many_as_the_hulls_predict():
    runs = [adaptive_rejection("Normal(0, 1)", n=30, seed=seed) for seed in range(150)]
    expected = sum(run.accepted.size * (1 - run.exact_acceptance_rate) for run in runs)
    assert abs(sum(np.sum(~run.accepted) for run in runs) - expected) < 4 * np.sqrt(expected)
    for figure in ("acceptance", "cost"):
        found, exact, error = np.transpose([getattr(run, figure) for run in runs])
        squares = (found - exact) ** 2
        assert abs(squares.mean() - np.mean(error**2)) < 4 * stats.sem(squares - error**2)


def test_raising_n_extends_the_run():
    short, long = (adaptive_rejection("Beta(2, 4)", n=n, seed=5).samples for n in (700, 20_000))
    assert np.array_equal(short, long[:700])


@pytest.mark.parametrize(
    ("target", "start", "truth"),
    [
        ("Normal(0, 1)", (-1000, 1000), stats.norm()),
        ("Normal(0, 1)", (-1e-6, 1e-6), stats.norm()),
        ("Normal(0, 1)", "(-pi, 0, 0, 1/2)", stats.norm()),
        ("Laplace(0, 1)", (-1e6, 0, 1e6), stats.laplace()),
        ("exp(-x - exp(-x))", (-1e-4, 1e-4), stats.gumbel_r()),
        ("exp(-x - exp(-x))", (-12, 500), stats.gumbel_r()),
        ("1 - tanh(x)^2", (-1e-4, 1e-4), stats.logistic(scale=0.5)),
        ("Exponential(1)", 0, stats.expon()),
        ("Beta(2, 4)", np.array([0.9]), stats.beta(2, 4)),
    ],
)
def test_poor_starting_points_cost_only_evaluations(target, start, truth):
    run = adaptive_rejection(target, start=start, n=4000, seed=1)
    assert stats.kstest(run.samples, truth.cdf).pvalue > 1e-3
    assert run.evaluations < 200


@pytest.mark.parametrize(
    "start",
    [(1, 2), (-2, 0), (), "", "1, two", "-1 2", (-1, np.nan), (-1e9, 1), [[1], [2, 3]], object()],
)
def test_bad_starting_points_are_named(start):
    with pytest.raises(InputError) as caught:
        adaptive_rejection("Normal(0, 1)", start=start)
    assert caught.value.argument == "start"


def test_a_start_outside_the_support_names_it():
    with pytest.raises(InputError, match=r"outside the support \(0, 1\)") as caught:
        adaptive_rejection("Beta(2, 4)", start=(0.5, 2))
    assert adaptive_rejection("Beta(2, 4)", n=3, **caught.value.fix.arguments).samples.size == 3


def test_a_dip_that_the_check_missed_stops_the_run(monkeypatch):
    monkeypatch.setattr(concavity, "_convex_regions", lambda *_: ())
    with pytest.raises(InputError) as caught:
        adaptive_rejection("0.5 Normal(-2.25, 1) + 0.5 Normal(2.25, 1)", start=(-3, 3), seed=1)
    assert caught.value.code == "not-log-concave"


def test_a_discrete_target_is_refused():
    with pytest.raises(InputError, match="continuous"):
        adaptive_rejection("Poisson(4)")
