import numpy as np
import pytest
from scipy import stats

from samplers import InputError, compare_chains, density_2d, gibbs, hamiltonian
from samplers.mcmc.gibbs.conditionals import conditionals_of

BETA_BINOMIAL = "choose(16,x) y^(x+1) (1-y)^(19-x) (0<=x<=16)(0<y<1)"
POISSON_GAMMA = "exp(-y) y^x/x! * y exp(-y) (x>=0)(y>0)"
TWO_COUNTS = "dpois(y, 10) dbinom(x, y, 0.3)"


@pytest.mark.parametrize(
    ("text", "axis", "other", "law", "slack"),
    [
        (BETA_BINOMIAL, 0, 0.3, stats.binom(16, 0.3), 0),
        ("BetaBinomial", 0, 0.999, stats.binom(16, 0.999), 0),
        ("BetaBinomial", 1, 3.0, stats.beta(5, 17), 1e-9),
        (BETA_BINOMIAL, 1, 3.0, stats.beta(5, 17), 1e-3),
        ("PoissonGamma", 0, 1e-9, stats.poisson(1e-9), 0),
        ("PoissonGamma", 0, 40.0, stats.poisson(40), 0),
        ("PoissonGamma", 1, 3.0, stats.gamma(5, scale=0.5), 1e-9),
        (POISSON_GAMMA, 0, 400.0, stats.poisson(400), 0),
        (POISSON_GAMMA, 0, 1e7, stats.poisson(1e7), 1e-3),
        (TWO_COUNTS, 1, 4.0, stats.poisson(7, loc=4), 0),
    ],
)
def test_a_conditional_draw_is_the_quantile_of_its_law(text, axis, other, law, slack):
    conditionals, levels = conditionals_of(density_2d(text)), np.linspace(0.003, 0.997, 23)
    draws = np.array([conditionals.draw(axis, other, u)[0] for u in levels])
    assert law.cdf(draws) == pytest.approx(law.cdf(law.ppf(levels)), abs=slack)
    assert hasattr(law, "pdf") or not (draws % 1).any()


@pytest.mark.parametrize(
    ("text", "share"), [(BETA_BINOMIAL, 8 / 11), ("BetaBinomial", 8 / 11), (TWO_COUNTS, 0.3)]
)
def test_the_exact_memory_is_that_of_an_autoregression(text, share):
    run = gibbs(text, n=50, seed=1)
    assert run.exact_lag1 == pytest.approx((share, share), abs=1e-6)
    time = (1 + share) / (1 - share)
    assert run.exact_autocorrelation_time == pytest.approx((time, time), rel=1e-3)


@pytest.mark.parametrize(
    ("text", "x", "correlation"),
    [
        ("BetaBinomial", stats.betabinom(16, 2, 4), (8 / 11) ** 0.5),
        ("PoissonGamma", stats.nbinom(2, 0.5), 0.5**0.5),
        (TWO_COUNTS, stats.poisson(3), 0.3**0.5),
    ],
)
def test_the_draws_follow_the_joint_law(text, x, correlation):
    run = gibbs(text, n=8000, seed=2)
    draws, top = run.samples[::10, 0], int(x.ppf(0.95))
    expected = np.append(x.pmf(np.arange(top)), x.sf(top - 1)) * len(draws)
    assert stats.chisquare(np.bincount(np.minimum(draws, top).astype(int)), expected).pvalue > 1e-3
    assert abs(run.estimates.correlation - correlation) < 4 * run.moment_errors.correlation
    assert run.findings == ()


def test_a_conditional_is_outlined_at_its_whole_numbers():
    run = gibbs("BetaBinomial", n=5, seed=1)
    (along,), (height,) = run.conditional_curves(2)
    exact = stats.binom.pmf(along, 16, run.chain.path[2, 1])
    assert height == pytest.approx(exact / exact.max())
    assert set(np.diff(along)) == {0, 1}


@pytest.mark.parametrize("text", ["PoissonGamma(0.5, 1000)", "BetaBinomial(1, 2, 2)"])
def test_a_count_with_one_or_two_usual_values_is_no_sign_of_poor_mixing(text):
    for seed in range(6):
        assert "poor-mixing" not in {f.code for f in gibbs(text, n=300, seed=seed).findings}


def test_a_chain_that_can_never_move_is_told_so():
    (finding,) = gibbs("dpois(x, 5) dpois(y, 5) (x == y)", n=100, seed=1).findings
    assert finding.code == "poor-mixing"
    assert "no run is long enough" in finding.message


def test_a_start_must_be_whole():
    with pytest.raises(InputError, match=r"x is a whole number.*\(3, 0.5\)"):
        gibbs("BetaBinomial", start=(2.7, 0.5))
    assert gibbs("BetaBinomial", start=(16, 0.5), n=1).chain.start == 16 + 0.5j


@pytest.mark.parametrize(("first", "second"), [("random-walk", "slice"), ("adaptive", "gibbs")])
def test_samplers_without_a_gradient_keep_a_count(first, second):
    run = compare_chains("PoissonGamma(2, 2)", first, second, n=1500, seed=1)
    for side in (run.first, run.second):
        x, y = side.samples.reshape(-1, 2).T
        assert not (x % 1).any()
        error = 4 / np.sqrt(min(side.ess))
        assert (x == 0).mean() == pytest.approx(4 / 9, abs=error / 2)
        assert y[x == 0].mean() == pytest.approx(2 / 3, abs=error)
    assert run.findings == ()


@pytest.mark.parametrize("method", ["mala", "hmc", "nuts"])
def test_samplers_with_a_gradient_refuse_a_count(method):
    with pytest.raises(InputError, match="x is a whole number, and there is no slope"):
        hamiltonian(BETA_BINOMIAL, method=method)
    with pytest.raises(InputError, match="x and y are whole numbers") as caught:
        compare_chains(TWO_COUNTS, "slice", method)
    assert (caught.value.code, caught.value.argument) == ("no-gradient", "second")
    assert compare_chains(TWO_COUNTS, "slice", n=5, **caught.value.fix.arguments).second.ess
