"""SciPy's objects are checked against their own density before they are believed."""

import math
import pickle

import numpy as np
import pytest
from scipy import special, stats

from samplers import density, inverse_cdf
from samplers.core.findings import InputError


def subclass(base=stats.rv_continuous, ends=(), **methods):
    return type("Mine", (base,), methods)(**dict(zip("ab", ends, strict=False)), name="mine")


def never(*_):
    pytest.fail("SciPy was left to integrate or search")


class Lopsided:
    """For `make_distribution`: Beta(2, 4) without its constant."""

    __make_distribution_version__ = "1.16.0"
    parameters = ()
    support = (0, 1)

    def pdf(self, x):
        return x * (1 - x) ** 3


@pytest.fixture
def no_generic_methods(monkeypatch):
    for name in ("_cdf_single", "_ppf_single", "_mom0_sc", "_mom1_sc"):
        monkeypatch.setattr(stats.rv_continuous, name, never)


def assert_same_law(law, truth, rel=1e-6):
    u = np.array([1e-4, 0.21, 0.52, 0.9, 0.9999])
    x = truth.ppf(u)
    assert law.findings == ()
    assert law.ppf(u) == pytest.approx(x, rel=rel)
    assert law.isf(1 - u) == pytest.approx(x, rel=rel)
    assert law.cdf(x) == pytest.approx(truth.cdf(x), rel=rel)
    assert law.sf(x) == pytest.approx(truth.sf(x), rel=rel)
    assert law.pdf(x) == pytest.approx(truth.pmf(x) if law.discrete else truth.pdf(x), rel=rel)
    assert law.scalar_log_typed(float(x[2])) == pytest.approx(law.log_typed(x[2]))
    assert (law.mean, law.variance) == pytest.approx(truth.stats(), rel=rel)


SUBCLASSES = {
    "no constant": (
        lambda: subclass(ends=(0, 1), _pdf=lambda _, x: x * (1 - x) ** 3),
        stats.beta(2, 4),
    ),
    "no constant, newer style": (lambda: stats.make_distribution(Lopsided())(), stats.beta(2, 4)),
    "a shape": (
        lambda: subclass(ends=[0], _pdf=lambda _, x, k: x**k * np.exp(-x))(2, scale=3),
        stats.gamma(3, scale=3),
    ),
    "no ends": (
        lambda: subclass(_pdf=lambda _, x: np.where(x >= 0, np.exp(-x / 2) / 2, 0)),
        stats.expon(scale=2),
    ),
    "no arrays": (
        lambda: subclass(_pdf=lambda _, x: math.exp(-x / 2) / 2 if x >= 0 else 0),
        stats.expon(scale=2),
    ),
    "logs, far away": (
        lambda: subclass(ends=[0], _logpdf=lambda _, x: 299 * np.log(x) - x)(1e6, 1e-3),
        stats.gamma(300, 1e6, 1e-3),
    ),
    "another law's cdf and moments": (
        lambda: subclass(
            ends=(0, 1),
            _pdf=lambda _, x: 3 * x**2,
            _cdf=lambda _, x: x**2,
            _ppf=lambda _, u: u**0.5,
            _stats=lambda _: (0.5, 0.1, None, None),
        ),
        stats.beta(3, 1),
    ),
    "a wrong quantile function": (
        lambda: subclass(
            ends=(0, 1), _pdf=lambda _, x: 2 * x, _cdf=lambda _, x: x**2, _ppf=lambda _, u: u**2
        ),
        stats.beta(2, 1),
    ),
    "an inherited cdf": (
        lambda: subclass(type(stats.expon), [0], _pdf=lambda _, x: x * np.exp(-x)),
        stats.gamma(2),
    ),
    "only a cdf": (lambda: subclass(ends=[1], _cdf=lambda _, x: 1 - x**-5.0), stats.pareto(5)),
    "counts with no constant": (
        lambda: subclass(stats.rv_discrete, _pmf=lambda _, k: 3**k / math.factorial(k))(loc=2),
        stats.poisson(3, loc=2),
    ),
    "counts with only a cdf": (
        lambda: subclass(stats.rv_discrete, [1], _cdf=lambda _, k: 1 - 0.7 ** np.floor(k)),
        stats.geom(0.3),
    ),
}


@pytest.mark.usefixtures("no_generic_methods")
@pytest.mark.parametrize("case", SUBCLASSES)
def test_a_subclass_is_the_law_of_its_density(case):
    make, truth = SUBCLASSES[case]
    law = density(make())
    assert_same_law(law, truth)
    assert law.support == truth.support()


def test_a_missing_constant_is_said():
    law = density(SUBCLASSES["no constant"][0]())
    assert law.cdf(0.5) == pytest.approx(0.8125)
    assert law.log_normalizer == pytest.approx(math.log(0.05))
    assert "total of 0.05" in law.convention
    assert density(law, (0, 0.5)).pdf(0.25) == pytest.approx(stats.beta.pdf(0.25, 2, 4) / 0.8125)


@pytest.mark.parametrize(
    ("source", "code"),
    [
        (subclass(ends=[1], _pdf=lambda _, x: 1 / x), "not-integrable"),
        (subclass(stats.rv_discrete, [1], _pmf=lambda _, k: 1 / k), "not-integrable"),
        (subclass(ends=(0, 2), _pdf=lambda _, x: 1.5 - x), "negative-density"),
        (subclass(ends=(0, 1), _cdf=lambda _, x: x / 2), "bad-density"),
        (subclass(_cdf=lambda _, x: 1 - np.exp(-x)), "bad-density"),
        (subclass(), "bad-density"),
        (stats.truncweibull_min(30, 3, 21), "bad-parameter"),
    ],
)
def test_what_is_no_law_is_refused(source, code):
    with pytest.raises(InputError) as caught:
        density(source)
    assert caught.value.code == code


@pytest.mark.parametrize(
    ("source", "mean", "variance"),
    [
        (stats.invweibull(0.8), math.inf, math.nan),
        (stats.invweibull(1.5), special.gamma(1 / 3), math.inf),
        (stats.gengamma(0.9, -0.6), math.inf, math.nan),
        (stats.levy_l(), -math.inf, math.nan),
        (stats.yulesimon(1.5), 3, math.inf),
        (stats.make_distribution(stats.invweibull)(c=0.8), math.inf, math.nan),
        (1 / stats.Uniform(a=0, b=1), math.inf, math.nan),
        (subclass(ends=[1], _cdf=lambda _, x: 1 - x**-1.5), 3, math.inf),
        (subclass(_cdf=lambda _, x: 0.5 + np.arctan(x) / np.pi), math.nan, math.nan),
        (subclass(stats.rv_discrete, [1], _cdf=lambda _, k: k / (k + 1)), math.inf, math.nan),
    ],
)
def test_moments_that_do_not_exist_are_not_given(source, mean, variance):
    law = density(source)
    assert (law.mean, law.variance) == pytest.approx((mean, variance), nan_ok=True)


def test_a_moment_that_a_cdf_has_too_few_digits_for_is_doubted():
    law = density(subclass(ends=[0], _cdf=lambda _, x: special.ndtr(np.log(x) / 2.5)))
    assert [finding.code for finding in law.findings] == ["moments-unknown"]


def test_sound_formulas_are_used_as_they_are():
    frozen, u = stats.gumbel_r(1, 2), np.linspace(0.01, 0.99, 9)
    assert (density(frozen).ppf(u) == frozen.ppf(u)).all()


def test_a_checked_law_can_be_sent_to_another_process():
    law = pickle.loads(pickle.dumps(density(stats.gumbel_r(1, 2))))
    assert law.mean == pytest.approx(1 + 2 * np.euler_gamma)


def test_a_tail_that_scipy_takes_from_1_keeps_its_digits():
    law = density(
        subclass(
            ends=[0],
            _pdf=lambda _, x: np.exp(-x),
            _cdf=lambda _, x: -np.expm1(-x),
            _ppf=lambda _, u: -np.log1p(-u),
        )
    )
    assert (law.sf(50) / math.exp(-50), law.isf(math.exp(-50))) == pytest.approx((1, 50))


@pytest.mark.usefixtures("no_generic_methods")
def test_scipy_is_not_left_to_search_for_each_draw():
    run = inverse_cdf(stats.norminvgauss(2, 1), n=2000, seed=1)
    mean, variance = 3**-0.5, 4 / 3**1.5
    assert (run.target.mean, run.target.variance) == pytest.approx((mean, variance))
    assert run.samples.mean() == pytest.approx(mean, abs=4 * math.sqrt(variance / 2000))


def test_a_costly_density_is_interpolated_and_keeps_its_power_tail():
    law = density(stats.levy_stable(1.5, 0))
    tail = special.gamma(1.5) * math.sin(0.75 * math.pi) / math.pi
    assert law.sf([500, 1e12]) == pytest.approx(tail * np.array([500, 1e12]) ** -1.5, 1e-3, 0)
    assert law.pdf(0) == pytest.approx(special.gamma(5 / 3) / math.pi, rel=1e-5)
    assert (law.mean, law.variance) == pytest.approx((0, math.inf), abs=1e-6)
    assert law.findings == ()


def test_the_cdf_serves_where_a_density_of_scipys_overflows():
    frozen = stats.jf_skew_t(96, 48)
    law, x = density(frozen), frozen.ppf([0.1, 0.5, 0.9])
    assert law.ppf([0.1, 0.5, 0.9]) == pytest.approx(x)
    assert law.pdf(x) == pytest.approx((frozen.cdf(x + 1e-4) - frozen.cdf(x - 1e-4)) / 2e-4)


def test_a_narrow_far_component_is_found():
    parts = [stats.Normal(), stats.Normal(mu=12345.6, sigma=1e-3)]
    law = density(stats.Mixture(parts, weights=[0.999, 0.001]))
    assert (law.mean, law.sf(100)) == pytest.approx((12.3456, 0.001))
