"""Checking draws: sound ones pass, bugs are found and named, and nothing else is."""

import pickle

import numpy as np
import pytest
from scipy import signal, stats

import samplers
from samplers import InputError, check_draws
from samplers.checking import SPECIMENS


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def codes(run):
    return [finding.code for finding in run.findings]


def digits(x, count=4):
    return np.array([float(f"{value:.{count}g}") for value in x])


def walks(law, n, runs, start, propose, seed=1):
    """Metropolis chains with no Hastings factor, as rows."""
    rng, log_f = np.random.default_rng(seed), samplers.density(law).logpdf
    x, path = np.full(runs, float(start)), np.empty((runs, n))
    for t in range(n):
        y = propose(x, rng.standard_normal(runs))
        path[:, t] = x = np.where(np.log(rng.random(runs)) < log_f(y) - log_f(x), y, x)
    return path


def autoregression(rng, n, rho):
    return signal.lfilter([1], [1, -rho], rng.normal(0, (1 - rho**2) ** 0.5, n))


def assert_valid(runs):
    """Few findings, and p-values that are not too small, which shows in far fewer runs."""
    most = lambda chance: stats.binom.isf(1e-3, len(runs), chance)  # noqa: E731
    assert sum(bool(run.findings) for run in runs) <= most(0.01)
    assert sum(run.p_value < 0.2 for run in runs) <= most(0.2)


@pytest.mark.parametrize(
    ("law", "draw"),
    [
        ("Normal(0, 1)", lambda rng: rng.normal(size=25)),
        ("Normal(0, 1)", lambda rng: rng.normal(size=1000).round(2)),
        ("Normal(-1000, 2)", lambda rng: digits(rng.normal(-1000, 2, 1000))),
        ("Normal(0, 0.0001)", lambda rng: rng.normal(0, 1e-4, 1000).round(4)),
        ("Cauchy(0, 1)", lambda rng: digits(rng.standard_cauchy(1000))),
        ("Gamma(0.05, 1)", lambda rng: rng.gamma(0.05, size=1000).round(4)),
        ("Gamma(0.001, 1)", lambda rng: rng.gamma(0.001, size=1000)),
        ("Beta(0.1, 0.1)", lambda rng: rng.beta(0.1, 0.1, 1000).astype(np.float32)),
        ("Uniform(0, 0.00226)", lambda rng: rng.uniform(0, 0.00226, 1000).round(4)),
        ("Uniform(0, 1)", lambda rng: rng.integers(2**15, size=8000) / (2**15 - 1)),
        ("Bernoulli(0.01)", lambda rng: rng.random(1000) < 0.01),
        ("Poisson(20000)", lambda rng: digits(rng.poisson(20000, 1000))),
    ],
)
def test_sound_draws_pass(law, draw, rng):
    assert_valid([check_draws(draw(rng), law) for _ in range(25)])


@pytest.mark.parametrize(
    ("law", "start", "propose"),
    [
        ("Normal(0, 1)", 100, lambda x, z: x + z),
        ("Normal(0, 1)", 0, lambda x, z: x + 25 * z),
        ("Cauchy(0, 1)", 0, lambda x, z: x + 2.5 * z),
        ("Poisson(4)", 30, lambda x, z: x + np.sign(z)),
    ],
)
def test_sound_chains_pass(law, start, propose):
    chains = walks(law, 1500, 30, start, propose).round(4)
    assert_valid([check_draws(chain, law, chain=True) for chain in chains])


def test_the_band_is_simultaneous_and_not_much_wider_than_it_must_be(rng):
    comparison = check_draws(rng.normal(size=1000), "Normal(0, 1)").comparison
    chances = np.diff(stats.norm.cdf(comparison.edges), prepend=0, append=1)
    shares = rng.multinomial(1000, chances, 20_000).cumsum(axis=1)[:, :-1] / 1000
    low, high = comparison.band
    left = ((shares < low - 1e-9) | (shares > high + 1e-9)).any(axis=1).mean()
    assert 0.0004 < left < 0.002


def test_an_error_as_large_as_the_stated_one_does_not_hide(rng):
    run = check_draws(rng.random(1000), "Uniform(0, 1)")
    assert "no proof" in run.verdict
    assert f"{run.hidden_error:.2g}" in run.verdict
    for place in (0.2, 0.5, 0.8):
        x = np.interp(rng.random(1000), [0, place + run.hidden_error, 1], [0, place, 1])
        assert codes(check_draws(x, "Uniform(0, 1)")) == ["wrong-law"]
    longer = check_draws(rng.random(16_000), "Uniform(0, 1)")
    assert longer.hidden_error == pytest.approx(run.hidden_error / 4, rel=0.15)


def test_a_chain_is_worth_what_theory_says_after_its_burn_in(rng):
    x = autoregression(rng, 50_000, 0.8)
    x[:15_000] += np.linspace(300, 0, 15_000)
    run = check_draws(x, "Normal(0, 1)", chain=True)
    assert not run.findings
    assert 14_500 < run.burn_in <= 15_000
    assert run.ess == pytest.approx(35_000 * 0.2 / 1.8, rel=0.25)
    assert run.autocorrelation[1] == pytest.approx(6 / np.pi * np.arcsin(0.4), abs=0.02)
    np.testing.assert_array_equal(run.samples, x[run.burn_in :])


def cut(law, low, high):
    return lambda rng, n: law.ppf(rng.uniform(law.cdf(low), law.cdf(high), n))


def under_cauchy(rng, n):
    x = rng.standard_cauchy(4 * n)
    return x[rng.random(4 * n) * 0.7 * stats.cauchy.pdf(x) < stats.norm.pdf(x)][:n]


def mixture(rng, n):
    return np.where(rng.random(n) < 0.3, rng.normal(-3, 4, n), rng.normal(5, 9, n))


@pytest.mark.parametrize(
    ("bug", "law", "draw"),
    [
        ("rate-for-scale", "Exponential(scale=5)", lambda rng, n: rng.exponential(0.2, n)),
        ("rate-for-scale", "x exp(-3x) for x > 0", lambda rng, n: rng.gamma(2, 3, n)),
        ("rate-for-scale", stats.gamma(2.5, scale=4), lambda rng, n: rng.gamma(2.5, 0.25, n)),
        ("variance-for-sd", "exp(-x^2/8)", lambda rng, n: rng.normal(0, 4, n).round(4)),
        ("variance-for-sd", "LogNormal(1, 0.25)", lambda rng, n: rng.lognormal(1, 0.5, n)),
        ("variance-for-sd", "0.3 Normal(-3, 2) + 0.7 Normal(5, 3)", mixture),
        ("parameters-swapped", "Weibull(2, 3)", lambda rng, n: 2 * rng.weibull(3, n)),
        ("parameters-swapped", "Binomial(10, 0.3)", lambda rng, n: rng.binomial(10, 0.7, n)),
        ("off-by-one", "Geometric(0.3)", lambda rng, n: rng.geometric(0.3, n)),
        ("off-by-one", "DiscreteUniform(1, 6)", lambda rng, n: rng.integers(1, 6, n)),
        ("off-by-one", "ChiSquare(5)", lambda rng, n: rng.chisquare(4, n)),
        ("envelope-too-low", "Normal(0, 1)", under_cauchy),
        ("tail-cut-off", "Cauchy(0, 1)", cut(stats.cauchy, -10, 10)),
        ("tail-cut-off", "Poisson(4)", cut(stats.poisson(4), -1, 7)),
        ("tail-cut-off", "Normal(0, 1)", lambda rng, n: rng.normal(size=n).clip(-2, 2)),
        ("rounding", "Normal(0, 1)", lambda rng, n: rng.normal(size=n).round(1)),
        ("rounding", "Normal(0, 3)", lambda rng, n: rng.normal(0, 3, n).astype(int)),
    ],
)
def test_a_bug_is_named_and_its_law_is_that_of_the_buggy_sampler(bug, law, draw, rng):
    run = check_draws(draw(rng, 4000), law)
    assert codes(run) == ["wrong-law"]
    assert run.bug.code == bug
    assert run.bug.explanation in run.verdict
    fresh = np.sort(draw(rng, 20_000))
    x = fresh[::500]
    shares = np.searchsorted(fresh, x, side="right") / fresh.size
    np.testing.assert_allclose(run.bug.law.cdf(x), shares, atol=2 / np.sqrt(fresh.size))


@pytest.mark.parametrize(
    ("law", "draw"),
    [
        ("Normal(0, 1)", lambda rng: rng.normal(0, 1.15, 1500)),
        ("Normal(0, 2)", lambda rng: rng.normal(0, 3.5, 1500)),
        ("Normal(0, 1)", lambda rng: rng.standard_t(4, 1500)),
        ("Normal(0, 1)", lambda rng: rng.normal(size=1500) * (rng.random(1500) > 0.02)),
        ("Normal(0, 1)", lambda rng: np.append(rng.normal(size=1500), 9)),
        ("Poisson(4)", lambda rng: rng.poisson(4.9, 1500)),
    ],
)
def test_other_errors_are_found_but_not_named(law, draw, rng):
    run = check_draws(draw(rng), law)
    assert codes(run) == ["wrong-law"]
    assert run.bug is None
    assert "cannot tell why" in run.verdict


def test_the_verdict_says_where(rng):
    x = rng.random(20_000)
    x = x[(np.abs(x - 0.65) > 0.05) | (rng.random(x.size) < 0.5)]
    (finding,) = check_draws(x, "Uniform(0, 1)").findings
    ((low, high),) = finding.regions
    assert (low, high) == pytest.approx((0.6, 0.7), abs=0.015)
    assert finding.message.startswith(f"{100 * np.mean((x > low) & (x <= high)):.3g}% of the")


def test_a_log_walk_without_its_hastings_factor():
    (x,) = walks("LogNormal(0, 0.7)", 4000, 1, 1, lambda x, z: x * np.exp(z))
    bug = check_draws(x, "LogNormal(0, 0.7)", chain=True).bug
    assert bug.code == "no-hastings-factor"
    at = np.geomspace(0.05, 5, 9)
    np.testing.assert_allclose(bug.law.cdf(at), stats.norm.cdf(np.log(at), -0.49, 0.7), atol=2e-3)
    (x,) = walks("Exponential(1)", 3000, 1, 1, lambda x, z: x * np.exp(z))
    assert "sinks towards 0" in check_draws(x, "Exponential(1)", chain=True).verdict


@pytest.mark.parametrize(
    ("law", "propose"),
    [("Normal(0, 1)", lambda x, z: x + 3 * z), ("Geometric(0.4)", lambda x, z: x + np.sign(z))],
)
def test_a_chain_that_records_only_its_moves(law, propose):
    x = walks(law, 1000, 30, 0, propose).ravel()
    assert not check_draws(x, law, chain=True).findings
    moves = x[1:][np.diff(x) != 0]
    assert check_draws(moves, law, chain=True).bug.code == "rejections-not-repeated"


@pytest.mark.parametrize(
    ("law", "chain", "draw"),
    [
        ("Normal(0, 1)", False, lambda rng: np.tile(rng.normal(size=500).round(4), 2)),
        ("Normal(0, 1)", False, lambda rng: np.full(100, rng.normal())),
        ("Bernoulli(0.5)", False, lambda rng: np.tile(rng.integers(2, size=200), 5)),
        ("Gamma(3, 1)", True, lambda rng: np.tile(SPECIMENS["sound-chain"].draw(900, 1)[99:], 3)),
    ],
)
def test_a_reused_seed_is_not_blamed_on_the_law(law, chain, draw, rng):
    run = check_draws(draw(rng), law, chain)
    assert (codes(run), run.bug.code) == (["dependent-draws"], "seed-reused")


def test_dependence_is_not_blamed_on_the_law(rng):
    z = rng.normal(size=1000)
    shared_radius = np.sqrt(rng.chisquare(2, (500, 1))) * np.cos(2 * np.pi * rng.random((500, 2)))
    for x, words in [
        (autoregression(rng, 1000, 0.9), "Neighbouring draws"),
        (np.append(z, -z), "1,000 apart"),
        (shared_radius.ravel(), "distances from the median"),
        (np.repeat(z, rng.integers(1, 4, 1000)), "equal the one before"),
        (np.sort(z), "sorted"),
    ]:
        run = check_draws(x, "Normal(0, 1)")
        assert (codes(run), run.bug) == (["dependent-draws"], None)
        assert words in run.verdict
    x = autoregression(rng, 1000, 0.9)
    fix = check_draws(x, "Normal(0, 1)").findings[0].fix
    assert not check_draws(x, "Normal(0, 1)", **fix.arguments).findings


@pytest.mark.parametrize(
    ("law", "stray"),
    [("Exponential(1)", -0.001), ("Poisson(4)", 2.5), ("Table(1: 0.5, 5: 0.5)", 3)],
)
def test_one_impossible_draw_is_enough(law, stray, rng):
    x = np.insert(samplers.density(law).sample(500, rng), 7, stray)
    assert check_draws(x, law).verdict.startswith("1 of 501 draws is outside the law's support")


def test_too_few_draws(rng):
    for n in (1, 2, 19):
        assert codes(check_draws(rng.normal(size=n), "Normal(0, 1)")) == ["too-few-draws"]
    for start, words in ((0, "moves so slowly"), (500, "never reached")):
        (x,) = walks("Normal(0, 1)", 500, 1, start, lambda x, z: x + 0.01 * z)
        run = check_draws(x, "Normal(0, 1)", chain=True)
        assert codes(run) == ["too-few-draws"]
        assert words in run.verdict


@pytest.mark.parametrize(
    ("draws", "words"),
    [
        ([1, np.nan, 2, np.nan], "2 of the 4 draws are NaN, and the first is draw 2"),
        ("0.5\n1.5\nNaN\n2.5", "1 of the 4 draws is NaN, and the first is on line 3"),
        ([1, -np.inf], "infinite"),
        ([], "no draws"),
        (np.zeros((50, 2)), r"shape \(50, 2\)"),
        (None, "one list of numbers"),
    ],
)
def test_bad_draws_are_refused(draws, words):
    with pytest.raises(InputError, match=words) as refusal:
        check_draws(draws, "Normal(0, 1)")
    assert refusal.value.argument == "draws"


def test_the_figures_are_those_that_their_labels_name(rng):
    x = rng.normal(size=2000).round(2)
    run = pickle.loads(pickle.dumps(check_draws(x, "Normal(0, 1)")))
    row = run.summary()["P(X > 1.965)"]
    assert (row.simulated, row.exact) == pytest.approx((np.mean(x > 1.965), stats.norm.sf(1.965)))
    counts = rng.poisson(4, 2000)
    row = check_draws(counts, "Poisson(4)").summary()["P(X ≤ 1)"]
    assert (row.simulated, row.exact) == pytest.approx((np.mean(counts <= 1), 5 * np.exp(-4)))


@pytest.mark.parametrize(
    ("law", "draw", "n"),
    [
        ("Gamma(5, 2)", lambda rng, n: rng.lognormal(0.825, 0.427, n), 1000),
        ("Laplace(0, 1)", lambda rng, n: rng.normal(0, 1.41, n), 600),
        ("StudentT(5)", lambda rng, n: rng.normal(size=n), 2000),
    ],
)
def test_a_law_of_another_family_is_not_taken_for_a_cut_tail_or_an_envelope(law, draw, n, rng):
    runs = [check_draws(draw(rng, n), law) for _ in range(8)]
    assert sum(codes(run) == ["wrong-law"] for run in runs) >= 5
    assert [run.bug for run in runs] == [None] * 8


@pytest.mark.parametrize(
    ("bug", "law", "drawn"),
    [
        ("rate-for-scale", "exp(-2x) on (0, 3)", stats.truncexpon(1.5, scale=2)),
        ("variance-for-sd", "exp(-x^2/8) for x > 0", stats.halfnorm(scale=4)),
        ("variance-for-sd", "x exp(-x^2/8) for x > 0", stats.rayleigh(scale=4)),
        ("variance-for-sd", "exp(-2(log(x) - 1)^2)/x", stats.lognorm(0.25, scale=np.e)),
        ("rate-for-scale", "x^-5 exp(-2/x) for x > 0", stats.invgamma(4, scale=0.5)),
        ("off-by-one", "x (1 - x)^4 on (0, 1)", stats.beta(1, 4)),
        ("off-by-one", "x^2.5 exp(-x) for x > 0", stats.gamma(2.5)),
        ("off-by-one", "NegativeBinomial(3, 0.4)", stats.nbinom(2, 0.4)),
    ],
)
def test_slips_are_found_in_the_laws_that_formulas_spell_out(bug, law, drawn, rng):
    found = check_draws(drawn.rvs(2000, random_state=rng), law).bug
    assert found.code == bug
    x = drawn.ppf([0.1, 0.5, 0.9])
    np.testing.assert_allclose(found.law.cdf(x), drawn.cdf(x), atol=1e-5)


@pytest.mark.parametrize(
    ("cell", "what"),
    [("NA", "“NA”"), ("None", "“None”"), ("-Inf", "infinite"), ("-nan(ind)", "NaN")],
)
def test_a_failed_draw_in_a_paste_is_not_skipped(cell, what):
    with pytest.raises(InputError, match=f"1 of the 4 draws is {what}, and the first is on line 3"):
        check_draws(f"0.5\n1.5\n{cell}\n2.5", "Normal(0, 1)")


def test_other_ways_to_hand_over_draws(rng):
    x = rng.normal(size=50)
    np.testing.assert_array_equal(check_draws(iter(x), "Normal(0, 1)").draws, x)
    with pytest.raises(InputError, match=r"column=.*samplers\.read_numbers"):
        check_draws("a,b\n0.1,0.7\n0.5,0.2\n0.3,0.4", "Normal(0, 1)")
    with pytest.raises(InputError, match=r"run\.samples"):
        check_draws(samplers.inverse_cdf("Normal(0, 1)", n=50, seed=1), "Normal(0, 1)")


@pytest.mark.parametrize("start", [0.1, 5.0])
def test_a_chain_that_never_moves_is_told_so(start):
    assert "never moved" in check_draws([start] * 500, "Normal(0, 1)", chain=True).verdict
