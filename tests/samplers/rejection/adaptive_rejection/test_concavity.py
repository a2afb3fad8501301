import numpy as np
import pytest
from scipy import stats

from samplers.core.findings import InputError
from samplers.densities.sources.dispatch import density
from samplers.rejection.adaptive_rejection.concavity import log_concave


def refusal(target):
    with pytest.raises(InputError) as caught:
        log_concave(density(target))
    assert caught.value.code == "not-log-concave"
    return caught.value


@pytest.mark.parametrize(
    ("target", "place"),
    [
        ("1/3 Normal(-3, 2) + 2/3 Normal(5, 2)", 0.7),
        ("0.5 Normal(-1.001, 1) + 0.5 Normal(1.001, 1)", 0),
        ("0.5 Normal(1e6, 1e-3) + 0.5 Normal(1000000.0021, 1e-3)", 1e6 + 1.05e-3),
        ("exp(-x^2/2) + 1e-12 exp(-(x-30)^2/2)", 15.92),
        ("0.5 Normal(0, 1) + 0.5 Normal(10000, 1)", 5000),
        ("0.999 Normal(0, 1) + 0.001 Normal(0, 1.3)", 6.2),
        ("0.5 Uniform(0, 1) + 0.5 Uniform(2, 3)", 1.5),
        ("1 + (x > 0.3) on (0, 1)", 0.3),
        ("x^2 exp(-x^2)", 0),
        ("StudentT(1000)", 40),
        ("LogNormal(0, 0.1)", 3),
        ("Gamma(0.999, 1)", 0.5),
        ("Pareto(3, 1)", 2),
        ("VonMises(0, 2)", 3),
        (stats.t(5), -4),
        (lambda x: np.exp(-(x**2) / 2) + np.exp(-((x - 2.1) ** 2) / 2), 1.05),
    ],
)
def test_the_place_is_shown(target, place):
    assert any(low <= place <= high for low, high in refusal(target).regions)


@pytest.mark.parametrize(
    ("target", "regions"),
    [
        ("Cauchy(0, 1)", [(-np.inf, -1), (1, np.inf)]),
        ("StudentT(3)", [(-np.inf, -(3**0.5)), (3**0.5, np.inf)]),
        ("LogNormal(0, 0.5)", [(np.exp(0.75), np.inf)]),
        ("Beta(0.5, 0.5)", [(0, 1)]),
        ("exp(-x^4 + 6x^2)", [(-1, 1)]),
    ],
)
def test_regions_end_at_the_inflections(target, regions):
    assert np.array(refusal(target).regions) == pytest.approx(np.array(regions), abs=0.03)


@pytest.mark.parametrize(
    "target",
    [
        "0.5 Normal(-1, 1) + 0.5 Normal(1, 1)",
        "Cauchy(0, 1) on (-1, 1)",
        "Laplace(0, 1) on (-1, 30)",
        "Exponential(1) on (700, inf)",
        "Normal(0, 1) on (-8, 8)",
        "Normal(1e6, 1e-6)",
        "1e6 + Exponential(1000)",
        "Weibull(1, 3)",
        "Weibull(40, 1)",
        "Beta(1, 1)",
        "ChiSquare(2)",
        "cos(x) on (-pi/2, pi/2)",
        "min(1, exp(2 - abs(x)))",
        "exp(-x^2 + 2000x - 1e6)",
        "exp(-x)/(1 + exp(-x))^2",
        "x^249 exp(-0.9(x + 1/x)) on (0, inf)",
        "1 + cos(x) on (-pi, pi)",
        "1 - 4x + 6x^2 - 4x^3 + x^4 on (0, 0.9999)",
        "exp(-x) - exp(-2x) on (0, inf)",
        "exp(-2x) - 2exp(-3x) + exp(-4x) on (0, inf)",
        stats.pearson3(-2),
        stats.skewnorm(5),
        stats.hypsecant(),
        stats.trapezoid(0.2, 0.7),
        lambda x: np.where(x > 0, x**5 * np.exp(-np.abs(x)), 0),
    ],
)
def test_no_false_alarm(target):
    shape = log_concave(density(target))
    assert all(shape.tangent(x) is not None for x in shape.starting_points())


def test_a_tangent_at_a_kink_stays_above():
    f = density("ifelse(x < 0, exp(5x), exp(-x))")
    x = np.concatenate([np.linspace(-1e-3, 1e-3, 2001), np.linspace(-5, 5, 101)])
    for at in (0.0, 3e-5, -6e-5):
        line = log_concave(f).tangent(at)
        assert (line.log_f + line.lift + line.slope * (x - at) >= f.log_typed(x) - 1e-12).all()
