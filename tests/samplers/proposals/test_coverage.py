from math import inf

import pytest
from scipy import stats

from samplers.core.wording import describe_regions, describe_share
from samplers.densities.sources.dispatch import density
from samplers.proposals.coverage import uncovered


@pytest.mark.parametrize(
    ("target", "proposal", "regions", "share"),
    [
        ("Normal(0, 1)", "Exponential(1)", ((-inf, 0),), 0.5),
        ("Normal(0, 1)", "Uniform(-9, 9)", ((-inf, -9), (9, inf)), 2 * stats.norm.sf(9)),
        ("Uniform(0, 3)", "0.5 Uniform(0, 1) + 0.5 Uniform(2, 3)", ((1, 2),), 1 / 3),
        ("Poisson(4)", "Binomial(6, 0.5)", ((7, inf),), stats.poisson.sf(6, 4)),
        ("Binomial(10, 0.25)", "1 + Geometric(0.25)", ((0, 0),), 0.75**10),
        ("DiscreteUniform(1, 5)", "Table(1: 0.2, 2: 0.5, 5: 0.3)", ((3, 4),), 0.4),
        ("Table(1: 0.5, 9: 0.5)", "Table(1: 0.1, 9: 0.9)", (), 0),
        ("sqrt(1 - x^2)", "Uniform(-1, 1)", (), 0),
        ("Normal(0, 1)", "exp(-x^4)", (), 0),
        ("Exponential(1)", "Gamma(2, 1)", (), 0),
    ],
)
def test_gaps_and_their_share(target, proposal, regions, share):
    gap = uncovered(density(target), density(proposal))
    assert gap.regions == regions
    assert gap.share == pytest.approx(share, rel=1e-9, abs=0)


def test_words():
    assert describe_regions([(-inf, 0), (2, 3)]) == "x < 0 and 2 < x < 3"
    assert describe_regions([(3, 3), (7, inf)], discrete=True) == "x = 3 and x ≥ 7"
    assert describe_regions([(1e6, 1e6 + 0.5)]) == "1000000 < x < 1000000.5"
    assert [describe_share(p) for p in (0.5, 0.99999, 2e-19)] == ["50%", "more than 99.9%", "2e-19"]
