import math

import numpy as np
import pytest
from scipy import special, stats

from samplers import InputError, density, inverse_cdf
from samplers.direct import largest_rational_error, rational_error, rational_T

MIXTURE = "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)"
TAILS = 2.0 ** -np.arange(2, 54)
BULK = np.linspace(0, 1, 2001)[1:-1]


def codes(run):
    return {finding.code for finding in run.findings}


def assert_moments(run, mean, variance):
    x = run.samples
    assert x.mean() == pytest.approx(mean, abs=4 * math.sqrt(variance / x.size))
    assert x.var() == pytest.approx(variance, abs=4 * np.std((x - mean) ** 2) / math.sqrt(x.size))


@pytest.mark.parametrize(
    ("target", "truth", "method"),
    [
        ("Exponential(5)", stats.expon(scale=0.2), "closed-form"),
        ("Exponential(1e-6)", stats.expon(scale=1e6), "closed-form"),
        ("2.5 + 3 * Exponential(1)", stats.expon(2.5, 3), "closed-form"),
        ("Cauchy(3, 2)", stats.cauchy(3, 2), "closed-form"),
        ("Triangular(-1, 0, 1)", stats.triang(0.5, -1, 2), "closed-form"),
        ("Triangular(2, 3, 7)", stats.triang(0.2, 2, 5), "closed-form"),
        ("Uniform(-2, 5)", stats.uniform(-2, 7), "closed-form"),
        ("Laplace(1, 2)", stats.laplace(1, 2), "closed-form"),
        ("Logistic(2, 3)", stats.logistic(2, 3), "closed-form"),
        ("Gumbel(2, 3)", stats.gumbel_r(2, 3), "closed-form"),
        ("Rayleigh(3)", stats.rayleigh(scale=3), "closed-form"),
        ("Weibull(0.7, 3)", stats.weibull_min(0.7, scale=3), "closed-form"),
        ("Pareto(3, 2)", stats.pareto(3, scale=2), "closed-form"),
        ("Normal(1e6, 1e-3)", stats.norm(1e6, 1e-3), "numerical"),
        ("Gamma(0.3, 2)", stats.gamma(0.3, scale=0.5), "numerical"),
        ("StudentT(0.5)", stats.t(0.5), "numerical"),
        ("LogNormal(1, 2)", stats.lognorm(2, scale=math.e), "numerical"),
        ("exp(-(x-116)^2/(2*3.81^2))", stats.norm(116, 3.81), "numerical"),
        ("x^1800 (1-x)^1200 on (0, 1)", stats.beta(1801, 1201), "numerical"),
        ("x^(-0.5) (1-x)^(-0.5) on (0, 1)", stats.arcsine(), "numerical"),
        ("exp(-x^2/2) on (10, 11)", stats.truncnorm(10, 11), "numerical"),
        ("Normal(0, 1) on (10, 11)", stats.truncnorm(10, 11), "numerical"),
        ("1/(1+x^2)", stats.cauchy(), "numerical"),
        (lambda x: np.exp(-x - np.exp(-x)), stats.gumbel_r(), "numerical"),
        (stats.logistic(2, 3), stats.logistic(2, 3), "numerical"),
    ],
)
def test_each_draw_is_the_quantile_of_its_uniform(target, truth, method):
    run = inverse_cdf(target, n=3000, seed=1)
    assert (run.method, run.findings) == (method, ())
    spread = truth.ppf(0.75) - truth.ppf(0.25)
    exact = truth.ppf(run.uniforms)
    np.testing.assert_allclose(
        run.samples,
        exact,
        rtol=2e-8 if spread > 0.01 * abs(exact[0]) else 1e-10,
        atol=1e-8 * spread,
    )
    assert stats.kstest(run.samples, truth.cdf).pvalue > 0.001
    if run.numpy_samples is not None:
        assert stats.kstest(run.numpy_samples, truth.cdf).pvalue > 0.001
        assert not np.array_equal(run.numpy_samples, run.samples)
    assert run.levels_fit.p_value > 0.001


@pytest.mark.parametrize(
    ("target", "truth"),
    [
        ("Normal(0, 1)", stats.norm()),
        ("exp(-x^2/2)", stats.norm()),
        ("Cauchy(0, 1)", stats.cauchy()),
        ("1/(1+x^2)", stats.cauchy()),
        ("x^1.5 exp(-x) on (0, inf)", stats.gamma(2.5)),
        ("Exponential(3)", stats.expon(scale=1 / 3)),
    ],
)
def test_the_far_tails_keep_their_relative_accuracy(target, truth):
    run = inverse_cdf(target, n=1, seed=1)
    np.testing.assert_allclose(truth.cdf(run.quantile(TAILS)), TAILS, rtol=1e-8)
    np.testing.assert_allclose(truth.sf(run.quantile(1 - TAILS)), TAILS, rtol=1e-8)


def test_valleys_gaps_and_spikes_are_not_interpolated_over():
    x = inverse_cdf(MIXTURE, 1, 1).quantile(BULK)
    reached = special.ndtr((x + 3) / 2) / 3 + 2 / 3 * special.ndtr((x - 5) / 2)
    assert np.abs(reached - BULK).max() < 2e-10
    near = 0.3 + np.linspace(-1e-3, 1e-3, 1000)
    x = inverse_cdf("0.3 Uniform(0, 1) + 0.7 Uniform(2, 3)", 1, 1).quantile(near)
    np.testing.assert_allclose(x, np.where(near <= 0.3, near / 0.3, 2 + (near - 0.3) / 0.7))
    near = special.ndtr(0.3) + np.linspace(-1e-3, 1e-3, 5000)
    x = inverse_cdf("0.9999 Normal(0, 1) + 0.0001 Normal(0.3, 1e-6)", 1, 1).quantile(near)
    reached = 0.9999 * special.ndtr(x) + 0.0001 * special.ndtr((x - 0.3) / 1e-6)
    assert np.abs(reached - near).max() < 1e-9


def test_a_far_slice_of_the_normal_gives_finite_draws():
    run = inverse_cdf(density("exp(-x^2/2)", support=(10, 11)), n=20_000, seed=1)
    assert 10 <= run.samples.min() < run.samples.max() <= 11
    assert_moments(run, 10.098068, stats.truncnorm(10, 11).var())


@pytest.mark.parametrize(
    ("target", "mean", "variance"),
    [
        ("Exponential(1)", 1, 1),
        ("Exponential(5)", 0.2, 0.04),
        ("Exponential(scale=2)", 2, 4),
        ("Triangular(-1, 0, 1)", 0, 1 / 6),
        ("DiscreteUniform(1, 6)", 3.5, 35 / 12),
        ("Bernoulli(0.3)", 0.3, 0.21),
        ("Binomial(4, 5/8)", 2.5, 0.9375),
        ("Binomial(10, 0.3)", 3, 2.1),
        ("Poisson(4)", 4, 4),
        ("Poisson(1000)", 1000, 1000),
        ("Table(1: 0.2, 2: 0.5, 5: 0.3)", 2.7, 2.41),
    ],
)
def test_moments(target, mean, variance):
    run = inverse_cdf(target, n=20_000, seed=1)
    assert not run.findings
    assert_moments(run, mean, variance)
    assert run.numpy_samples.mean() == pytest.approx(mean, abs=4 * math.sqrt(variance / 20_000))


def test_known_quantiles():
    assert inverse_cdf("Cauchy(3, 2)", 1).quantile([0.25, 0.75]) == pytest.approx([1, 5])
    assert inverse_cdf("Cauchy(0, 1)", 1).quantile(0.9) == pytest.approx(3.077684, abs=1e-6)
    triangle = inverse_cdf("Triangular(-1, 0, 1)", 1)
    assert triangle.quantile(0.875) == pytest.approx(0.5)
    folded = np.sign(BULK - 0.5) * (1 - np.sqrt(1 - np.abs(2 * BULK - 1)))
    np.testing.assert_allclose(triangle.quantile(BULK), folded, atol=1e-14)
    assert inverse_cdf("DiscreteUniform(1, 6)", 1).quantile([2.0**-54, 1 - 2.0**-53]).tolist() == [
        1,
        6,
    ]


def test_the_rational_approximation():
    assert rational_T(np.array([0.025, 0.975])) == pytest.approx([1.960448, -1.707504], abs=1e-6)
    assert rational_error(np.array([0.025])) == pytest.approx(1.960448 - 1.959964, abs=1e-6)
    error, at = largest_rational_error()
    assert (error, at) == (pytest.approx(0.00281753, abs=1e-8), pytest.approx(1.92e-5, rel=0.005))
    run = inverse_cdf("Normal(5, 2)", n=50_000, seed=1, method="rational")
    assert 0.002 < np.abs((run.samples - 5) / 2 - special.ndtri(run.uniforms)).max() <= error
    assert not run.findings
    assert codes(inverse_cdf("Normal(0, 1)", 10**6, 1, method="rational")) == {"too-coarse"}


def test_the_misprinted_approximation():
    run = inverse_cdf("Normal(0, 1)", n=50_000, seed=1, mistake="misprinted-quantile")
    assert (run.law.mean, run.law.variance) == pytest.approx((0.0288105, 0.902364), rel=2e-6)
    assert run.samples.min() > run.law.support[0] == -2.30753
    assert_moments(run, 0.0288105, 0.902364)
    assert run.fit.p_value < 1e-6
    assert codes(run) == {"wrong-law"}


def test_a_rate_taken_for_a_scale():
    run = inverse_cdf("Exponential(5)", n=5000, seed=1, mistake="rate-as-scale")
    assert_moments(run, 5, 25)
    assert (codes(run), run.law.mean) == ({"wrong-law"}, pytest.approx(5))
    assert not inverse_cdf("Exponential(1)", 10, mistake="rate-as-scale").findings


@pytest.mark.parametrize(
    ("target", "cuts"),
    [
        ("Binomial(4, 5/8)", np.array([81, 621, 1971, 3471, 4096]) / 4096),
        ("Binomial(10, 0.3)", [0.0282475, 0.149308, 0.382783, 0.649611]),
        ("Poisson(4)", [0.0183156, 0.0915782, 0.238103, 0.433470, 0.628837]),
    ],
)
def test_cut_points(target, cuts):
    run = inverse_cdf(target, n=1, seed=1)
    table = run.cut_points
    assert table.cuts[: len(cuts)] == pytest.approx(cuts, rel=3e-6)
    assert run.quantile([table.cuts[1], np.nextafter(table.cuts[1], 1)]).tolist() == [1, 2]


def searched(u, cdf, start, lowest):
    """The search as it is written on the page, counting its comparisons."""
    k, count = start, 1
    while u > cdf(k):
        k, count = k + 1, count + 1
    while lowest < k <= start:
        count += 1
        if u > cdf(k - 1):
            break
        k -= 1
    return k, count


@pytest.mark.parametrize("method", ["upward", "outward"])
@pytest.mark.parametrize(
    ("target", "truth"),
    [
        ("Poisson(4)", stats.poisson(4)),
        ("Poisson(1000)", stats.poisson(1000)),
        ("Binomial(3, 0.4)", stats.binom(3, 0.4)),
        ("1/x^4 on 1..inf", stats.zipf(4)),
    ],
)
def test_the_search_and_its_cost(target, truth, method):
    run = inverse_cdf(target, n=1000, seed=1, method=method)
    cuts, lowest = truth.cdf(np.arange(1500)).tolist(), int(truth.support()[0])
    start = lowest if method == "upward" else int(truth.median())
    steps = np.array([searched(u, cuts.__getitem__, start, lowest) for u in run.uniforms.tolist()])
    np.testing.assert_array_equal(steps.T, [run.samples, run.comparisons])
    error = steps[:, 1].std() / math.sqrt(1000)
    assert run.exact_comparisons == pytest.approx(steps[:, 1].mean(), abs=4 * error)
    assert run.cost[:2] == pytest.approx((steps[:, 1].mean(), run.exact_comparisons))
    chances = np.diff(cuts, prepend=0)
    middles = (np.array(cuts) - chances / 2)[chances > 1e-14]
    costs = [searched(u, cuts.__getitem__, start, lowest)[1] for u in middles.tolist()]
    variance = np.cov(costs, aweights=chances[chances > 1e-14], bias=True)
    assert run.cost.error == pytest.approx(math.sqrt(variance / 1000), rel=0.01)
    if method == "upward":
        assert run.exact_comparisons == pytest.approx(truth.mean() - lowest + 1)


@pytest.mark.parametrize(
    ("target", "truth"),
    [
        ("Geometric(1e-7)", stats.geom(1e-7, loc=-1)),
        ("Poisson(1e9)", stats.poisson(1e9)),
        ("exp(-|x|/2) on integers", stats.dlaplace(0.5)),
        (stats.yulesimon(2), stats.yulesimon(2)),
    ],
)
def test_laws_too_long_for_a_table(target, truth):
    run = inverse_cdf(target, n=500, seed=1)
    assert (truth.cdf(run.samples - 1) < run.uniforms).all()
    assert (run.uniforms <= truth.cdf(run.samples)).all()
    assert not run.findings


def test_a_table_is_searched_by_its_rows():
    run = inverse_cdf("Table(-5: 0.25, 3: 0, 1000000000: 0.75)", n=100, seed=1)
    assert set(zip(run.samples, run.comparisons, strict=True)) == {(-5, 1), (1e9, 2)}
    assert run.exact_comparisons == pytest.approx(1.75)
    assert inverse_cdf("1/x^2 on 1..inf", 5, 1).exact_comparisons == math.inf


@pytest.mark.parametrize(("leftover", "hangs"), [(1000, 0.981611), (4, 0.946888)])
def test_the_poisson_loop_with_a_stale_counter(leftover, hangs):
    def loop(u):
        k, p = leftover, math.exp(-4)
        total = p
        while u > total and p > 1e-30:
            k += 1
            p *= 4 / k
            total += p
        return k if u <= total else math.inf

    run = inverse_cdf("Poisson(4)", n=2000, seed=1, mistake="stale-counter", leftover=leftover)
    assert run.exact_hang_rate == pytest.approx(hangs, abs=1e-6)
    assert run.draws.tolist() == [loop(u) for u in run.uniforms.tolist()]
    assert np.isfinite(run.samples).all()
    assert run.law.support[0] == leftover
    assert codes(run) == {"never-ends"}


def test_sums_from_index_one_stop_short():
    run = inverse_cdf("Binomial(10, 0.3)", n=20_000, seed=1, mistake="sum-from-one")
    assert run.exact_hang_rate == pytest.approx(0.7**10)
    assert stats.binomtest(20_000 - run.samples.size, 20_000, 0.7**10).pvalue > 0.001
    assert run.samples.min() == 1
    assert (run.comparisons == run.draws).all()
    assert run.law.mean == pytest.approx(3 / (1 - 0.7**10))
    assert codes(run) == {"never-ends"}


def test_f_of_x_is_uniform_only_if_f_is_continuous():
    assert not inverse_cdf("Gamma(2, 1)", 100, 1, reverse=True).findings
    run = inverse_cdf("Binomial(4, 5/8)", 2000, 1, reverse=True)
    assert codes(run) == {"not-uniform"}
    assert np.unique(run.levels) * 4096 == pytest.approx([81, 621, 1971, 3471, 4096])
    assert run.levels_fit.p_value < 1e-10


@pytest.mark.parametrize("target", ["Gamma(0.001, 1)", "Beta(2, 0.01)", "Pareto(0.001, 1)"])
def test_mass_that_doubles_cannot_hold_is_reported(target):
    run = inverse_cdf(target, n=500, seed=1)
    assert codes(run) == {"rounded-draws"}
    assert np.isfinite(run.samples).all()


@pytest.mark.parametrize(
    "target", ["Beta(0.5, 0.5)", "Uniform(1e6, 1000000.000001)", "Gamma(0.1, 1e6)"]
)
def test_ordinary_rounding_is_no_finding(target):
    assert not inverse_cdf(target, n=100_000, seed=1).findings


@pytest.mark.parametrize("target", ["Cauchy(0, 1)", MIXTURE, "x(1-x)^3 on (0, 1)", "Poisson(4)"])
def test_raising_n_extends_the_run(target):
    short, long = (inverse_cdf(target, n, seed=5).samples for n in (50, 20_000))
    np.testing.assert_array_equal(short, long[:50])


@pytest.mark.parametrize(
    ("target", "settings"),
    [
        ("Gamma(2, 1)", {"method": "closed-form"}),
        ("Gamma(2, 1)", {"method": "rational"}),
        ("Poisson(4)", {"method": "numerical"}),
        ("3 - Poisson(4)", {"method": "upward"}),
        ("Binomial(4, 0.5)", {"mistake": "stale-counter"}),
        ("Normal(0, 1)", {"mistake": "misprinted-quantile", "method": "numerical"}),
    ],
)
def test_a_method_or_mistake_that_does_not_suit_is_refused_with_a_fix(target, settings):
    with pytest.raises(InputError, match="needs") as error:
        inverse_cdf(target, 10, 1, **settings)
    assert error.value.argument == next(iter(settings))
    assert not inverse_cdf(target, 10, 1, **settings | error.value.fix.arguments).findings


@pytest.mark.parametrize(
    ("target", "truth"),
    [
        ("Bernoulli(0.3)", stats.bernoulli(0.3)),
        ("DiscreteUniform(1, 6)", stats.randint(1, 7)),
        ("1 - 2 * Exponential(1)", stats.weibull_max(1, 1, 2)),
    ],
)
def test_a_larger_uniform_never_gives_a_smaller_draw(target, truth):
    run = inverse_cdf(target, n=500, seed=1)
    np.testing.assert_allclose(run.samples, truth.ppf(run.uniforms), atol=1e-8)


def test_the_quantiles_of_the_draws():
    run = inverse_cdf("Exponential(2)", n=1000, seed=1)
    ordered, truth = np.sort(run.samples), stats.expon(scale=1 / 2)
    # An order statistic of exponentials is a sum of independent ones (Rényi).
    error = math.sqrt(np.sum(1 / (2 * np.arange(251, 1001)) ** 2))
    (quartile,) = run.sample_quantiles(np.array([0.75]))
    assert quartile[:2] == pytest.approx((ordered[749], truth.ppf(0.75)))
    assert quartile.error == pytest.approx(error, rel=0.01)
    exact, found = run.qq_points(run.draws, np.array([1, 5]))
    np.testing.assert_allclose(np.concatenate(exact), truth.ppf([0.5, 0.1, 0.3, 0.5, 0.7, 0.9]))
    np.testing.assert_array_equal(found[1], np.sort(run.draws[:5]))
    assert run.shares_up_to(ordered[[0, 499]]).tolist() == [0.001, 0.5]
    theirs = stats.kstest(run.numpy_samples, truth.cdf)
    assert run.numpy_fit.statistic == pytest.approx(theirs.statistic)


def test_the_error_in_a_tail_is_a_share_of_that_tail():
    run = inverse_cdf("Normal(0, 1)", n=1, method="rational")
    errors, steps = run.tail_errors(np.array([0.025, 0.975]))
    assert errors == pytest.approx(1 - stats.norm.sf(1.960448) / 0.025, rel=0.01)
    assert steps / 2.0**-52 == pytest.approx(stats.norm.pdf(1.960448) / 0.025, rel=1e-4)


@pytest.mark.parametrize(
    ("target", "mean", "variance"),
    [("Exponential(1)", 1 / 2, 1 / 12), ("Bernoulli(0.3)", 0.7 * 0.7 + 0.3, 0.3**2 * 0.21)],
)
def test_the_moments_of_f_of_x(target, mean, variance):
    run = inverse_cdf(target, n=400, seed=1, reverse=True)
    first, second = run.level_moments
    assert first == pytest.approx((run.levels.mean(), mean, math.sqrt(variance) / 20))
    assert second[:2] == pytest.approx((run.levels.var(), variance))
