import math
import pickle

import numpy as np
import pytest
from scipy import special, stats

from samplers import InputError, density_2d
from samplers.densities.plane.sums import Sums

BETA_BINOMIAL = "choose(16,x) y^(x+1) (1-y)^(19-x) (0<=x<=16)(0<y<1)"
POISSON_GAMMA = "exp(-y) y^x/x! * y exp(-y) (x>=0)(y>0)"


@pytest.mark.parametrize(
    ("text", "x", "y"),
    [
        (BETA_BINOMIAL, stats.betabinom(16, 2, 4), stats.beta(2, 4)),
        ("beta-binomial(300, 3, 1.5)", stats.betabinom(300, 3, 1.5), stats.beta(3, 1.5)),
        (POISSON_GAMMA, stats.nbinom(2, 0.5), stats.gamma(2)),
        ("PoissonGamma(20, 0.05)", stats.nbinom(20, 1 / 21), stats.gamma(20, scale=20)),
        ("dpois(y, x) dgamma(x, 3, 0.01)", stats.gamma(3, scale=100), stats.nbinom(3, 1 / 101)),
        ("dpois(y, 10) dbinom(x, y, 0.3)", stats.poisson(3), stats.poisson(10)),
        ("0.2^x 0.3^y 0.5^(9-x-y)/(x! y! (9-x-y)!)", stats.binom(9, 0.2), stats.binom(9, 0.3)),
        ("dpois(x, 1e6) dnorm(y)", stats.poisson(1e6), stats.norm()),
    ],
)
def test_marginals_and_moments_are_those_of_the_closed_form(text, x, y):
    target = density_2d(text)
    assert target.findings == ()
    levels = np.array([0.003, 0.11, 0.47, 0.81, 0.997])
    for law, truth, whole in zip(target.marginals, (x, y), target.discrete, strict=True):
        assert whole == hasattr(truth, "pmf")
        assert law.mean == pytest.approx(truth.mean(), abs=2e-5 * truth.std())
        assert law.variance == pytest.approx(truth.var(), rel=5e-5)
        at = truth.ppf(levels)
        assert law.cdf(at) == pytest.approx(truth.cdf(at), abs=2e-5 if whole else 2e-4)
        if whole:
            assert law.pdf(at) == pytest.approx(truth.pmf(at), rel=2e-4)
            assert law.ppf(levels) == pytest.approx(at, abs=1e-4 * truth.std())
            assert not law.pdf(at + 0.5).any()
            assert (law.cdf(-1), law.cdf(1e30)) == (0, 1)


def test_the_joint_law_is_normalised_and_zero_between_whole_numbers():
    target = density_2d(BETA_BINOMIAL)
    exact = stats.binom.pmf(5, 16, 0.3) * stats.beta.pdf(0.3, 2, 4)
    assert target.pdf([5, 5.2, -1], 0.3) == pytest.approx([exact, 0, 0])
    assert target.correlation == pytest.approx(math.sqrt(8 / 11))
    assert np.isnan(target.gradient(5, 0.3)).tolist() == [True, False]


@pytest.mark.parametrize("count", [0, 1, 9, 10, 12, 13, 57, 2048, 2049, 100_000])
def test_a_panel_sums_its_whole_numbers(count):
    low, high = np.arcsinh(np.array([3.0, 3.0 + count + 0.01]) / 1e6)
    layout = Sums(0.0, 1e6)(np.array([low]), np.array([high - low]))
    t = layout.probes[0, 1:-1]
    terms = np.round(1e6 * np.sinh(t)) * 1e6 * np.cosh(t) * (high - low)
    assert layout.weights.min() >= 0
    assert layout.weights[0] @ terms == pytest.approx(np.arange(3, 3 + count).sum(), rel=2e-4)


@pytest.mark.parametrize(
    ("text", "discrete", "whole", "mean", "said"),
    [
        ("exp(-x^2 - y^2) / y!", None, (False, True), 0, "y is taken as a whole number, since"),
        ("x + y, x = 1, 2, 3, y = 1, 2", None, (True, True), 46 / 21, "0 between them"),
        ("2^(-x-y) for x, y = 0, 1, 2, ...", None, (True, True), 1, "Each of x and y"),
        ("exp(-x y), x in {1, 2, 5} and y > 0", None, (True, False), 3 / 1.7, "0 between"),
        ("P(X=x, Y=y) = (x + y)(1<=x<=3)(1<=y<=2)", None, (True, True), 46 / 21, "whole number"),
        ("x (0 < x <= 3) exp(-y^2)", "x", (True, False), 14 / 6, "x is taken as a whole number."),
        ("x! (0 < x < 2) exp(-y^2) / x!", False, (False, False), 1, "a real number, although"),
        ("dpois(x, y) exp(-y)", False, (True, False), 1, "0 between them"),
        ("gamma(x + 1) (1 < x < 2) exp(-y^2) / gamma(x + 1)", None, (False, False), 1.5, ""),
    ],
)
def test_which_coordinate_is_whole_is_recognised_said_and_can_be_overruled(
    text, discrete, whole, mean, said
):
    target = density_2d(text, discrete=discrete)
    assert target.discrete == whole
    assert target.mean[0] == pytest.approx(mean, abs=1e-4)
    assert said in " ".join(target.notes)
    assert bool(said) == bool(target.notes)
    assert discrete is None or repr(target).endswith(f"discrete={discrete!r})")


def test_a_choice_outlasts_a_change_of_parameters():
    target = density_2d("(0 <= x <= k) exp(-y^2)", discrete="x", parameters={"k": 2})
    assert target.with_parameters(k=4).variance[0] == pytest.approx(2)


def test_a_list_may_end_at_a_letter_and_a_log_density_may_count():
    assert density_2d("exp(-y^2), x = 0, 1, ..., n").mean[0] == pytest.approx(5)
    assert density_2d("x log(3) - lfactorial(x) - y^2", log=True).mean[0] == pytest.approx(3)


def test_a_heavy_tail_is_summed_or_has_no_moment():
    zeta = density_2d("(x >= 1) x^-4 exp(-y^2)", discrete="x")
    assert zeta.mean[0] == pytest.approx(special.zeta(3) / special.zeta(4), rel=1e-6)
    assert density_2d("dpois(x, y) / (1 + y)^4 (y > 0)").variance[0] == pytest.approx(1.25, 1e-3)
    assert density_2d("(x >= 1) x^-2 exp(-y^2)", discrete="x").mean[0] == math.inf


def test_skipped_numbers_are_no_valleys_but_a_gap_is():
    assert len(density_2d("dpois(x, 30) (x % 2 == 0) dnorm(y)").truth.modes) == 1
    modes = density_2d("(dpois(x, 3) + 3 dpois(x, 60)) dnorm(y)").truth.modes
    assert sorted(mode.share for mode in modes) == pytest.approx([0.25, 0.75], abs=1e-4)


def test_a_window_that_ends_on_a_whole_number_includes_it():
    assert density_2d("BetaBinomial", window=((0, 16), (0, 1))).findings == ()


@pytest.mark.parametrize(
    ("text", "discrete", "code", "words"),
    [
        ("dpois(x, y)", None, "not-integrable", "x → +∞"),
        ("choose(9,x) y^(x-1) (1-y)^(9-x) (0<y<1)", None, "not-integrable", "y = 0 where x = 0"),
        ("dpois(x, 3) dnorm(y) / x", None, "not-integrable", "infinite at x = 0"),
        ("(x - 3) dpois(x, 3) dnorm(y)", None, "negative-density", "negative"),
        ("(0 <= x < 1)(0 < y < 1)", "x", "bad-setting", "only the value 0"),
        ("dnorm(y) 2^-x, x = 0, 2, 4, ...", None, "bad-formula", "count up in ones"),
        ("Banana", "x", "bad-setting", "named target"),
        ("BetaBinomial(2.5)", None, "bad-setting", "trials must be a whole number"),
        ("exp(-x^2 - y^2)", "z", "bad-setting", "True for both"),
    ],
)
def test_a_refusal_names_its_cause(text, discrete, code, words):
    with pytest.raises(InputError) as caught:
        density_2d(text, discrete=discrete)
    assert (caught.value.code, words in caught.value.message) == (code, True)


def test_a_z_with_no_value_is_pointed_out():
    (finding,) = density_2d("exp(-x^2 - y^2 - z^2)").findings
    assert finding.code == "unsampled-variable"
    assert "third variable" in finding.message
    assert density_2d("exp(-x^2 - y^2 - z^2)", parameters={"z": 1}).findings == ()
    assert density_2d("exp(-x^2 - k y^2)").findings == ()


def test_a_target_that_has_been_used_survives_pickle():
    target = density_2d(BETA_BINOMIAL)
    assert target.surface.log_at(5 + 0.3j) == pytest.approx(target.surface.log_values(5, 0.3))
    copy = pickle.loads(pickle.dumps(target))
    assert (copy, copy.mean) == (target, target.mean)
