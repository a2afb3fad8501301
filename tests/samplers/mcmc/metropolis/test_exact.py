import math

import numpy as np
import pytest
from scipy import integrate, stats

from samplers.densities.sources.dispatch import density
from samplers.mcmc.metropolis.exact import acceptance_rate
from samplers.mcmc.metropolis.moves import Independent, Walk


def rate(target, kind, delta):
    f = density(target)
    return acceptance_rate(f, Walk(kind, delta, f.discrete))


@pytest.mark.parametrize(
    ("delta", "six"), [(10, "0.500285"), (0.5, "0.956441"), (150, "0.0381412")]
)
def test_the_mixture_to_six_digits_named_or_typed(delta, six):
    named = rate("1/3 Normal(-3, 2) + 2/3 Normal(5, 2)", "uniform", delta)
    assert f"{named:.6g}" == six
    typed = rate("exp(-(x+3)^2/8) + 2exp(-(x-5)^2/8)", "uniform", delta)
    assert typed == pytest.approx(named, rel=5e-7)


@pytest.mark.parametrize(("mean", "sd"), [(0, 1), (116, 3.81), (0, 1e-6), (-1e6, 1e6), (1e6, 0.01)])
def test_a_normal_walk_on_a_normal_at_any_place_and_scale(mean, sd):
    for delta in np.geomspace(1e-5, 1e5, 11):
        exact = 2 / math.pi * math.atan(2 / delta)
        assert rate(f"N({mean}, {sd})", "normal", delta * sd) == pytest.approx(exact, rel=5e-7)
    assert rate(f"LogNormal(2, {min(sd, 5)})", "lognormal", min(sd, 5)) == pytest.approx(
        2 / math.pi * math.atan(2), rel=5e-7
    )


@pytest.mark.parametrize("delta", [1e-3, 0.3, 1, 40])
@pytest.mark.parametrize(
    ("target", "overlap"),
    [
        # The overlap of f with itself shifted by s is 2·P(X > s/2) if f is symmetric about its
        # one peak, and P(X > s) if f falls from 0.
        ("Cauchy(7, 1)", lambda s: 2 * stats.cauchy.sf(s / 2)),
        ("t(0.5)", lambda s: 2 * stats.t.sf(s / 2, 0.5)),
        ("Laplace(0, 1)", lambda s: math.exp(-s / 2)),
        ("Exponential(1)", lambda s: math.exp(-s)),
        ("Gamma(0.2, 1)", lambda s: stats.gamma.sf(s, 0.2)),
        ("5 - Gamma(0.5, 1)", lambda s: stats.gamma.sf(s, 0.5)),
        ("abs(x-2)^(-0.5) exp(-abs(x-2))", lambda s: stats.gamma.sf(s / 2, 0.5)),
        ("Pareto(0.5, 1)", lambda s: (1 + s) ** -0.5),
        ("Uniform(0, 1)", lambda s: max(1 - s, 0)),
        ("sin(x)^2 + cos(x)^2 on (0, 1)", lambda s: max(1 - s, 0)),
        (
            "0.25 Uniform(0, 1) + 0.75 Uniform(3, 4)",
            lambda s: max(1 - s, 0) + max(1 - abs(s - 3), 0) / 4,
        ),
    ],
)
def test_poles_jumps_gaps_and_heavy_tails(target, overlap, delta):
    kinks = [s for s in (1, 2, 3, 4) if s < delta]
    exact = integrate.quad(overlap, 0, delta, points=kinks, epsabs=1e-11, limit=200)[0] / delta
    assert rate(target, "uniform", delta) == pytest.approx(exact, rel=5e-7)


@pytest.mark.parametrize(
    ("target", "proposal", "exact"),
    [
        ("Gamma(5.3, 1.4)", "Gamma(5, 1.4)", 2 * stats.beta.cdf(0.5, 5.3, 5)),
        ("N(0, 1)", "N(0, 0.01)", 4 / math.pi * math.atan(0.01)),
        ("N(0, 1)", "N(0, 300)", 4 / math.pi * math.atan(1 / 300)),
        ("N(0, 1)", "N(1, 1)", 2 * stats.norm.sf(0.5**0.5)),
        ("exp(-x^2/2)", "N(0, 1)", 1),
        ("Beta(0.5, 1)", "Uniform(0, 1)", 2 / 3),
        ("Uniform(0, 1)", "Uniform(-1, 3)", 1 / 4),
    ],
)
def test_independence_chains(target, proposal, exact):
    found = acceptance_rate(density(target), Independent(density(proposal)))
    assert found == pytest.approx(exact, rel=5e-7)


@pytest.mark.parametrize(
    "target", ["Poisson(4)", "Table(1: 0.2, 2: 0.5, 5: 0.3)", "DiscreteUniform(0, 9)"]
)
def test_discrete_chains_against_the_double_sum(target):
    f, k = density(target), np.arange(60.0)
    p, distance = f.pdf(k), np.abs(k[:, None] - k)
    overlap = np.minimum.outer(p, p) * (distance > 0)
    assert rate(target, "uniform", 3) == pytest.approx(overlap[distance <= 3].sum() / 6)
    q = stats.norm.cdf(distance / 2.5) - stats.norm.cdf((distance - 1) / 2.5)
    assert rate(target, "normal", 2.5) == pytest.approx((overlap * q).sum())
    flow = np.outer(p, 0.25 * 0.75**k)
    found = acceptance_rate(f, Independent(density("Geometric(0.25)")))
    assert found == pytest.approx(np.minimum(flow, flow.T).sum())


def test_a_discrete_law_too_wide_to_list():
    steps = np.arange(1, 1_000_001)
    exact = np.mean((1 - 1e-6) ** steps)
    assert rate("Geometric(1e-6)", "uniform", 1e6) == pytest.approx(exact, rel=2e-6)
