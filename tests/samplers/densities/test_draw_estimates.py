"""The errors of independent draws, and the finding for a part that a run can miss."""

import numpy as np
import pytest

import samplers
from samplers.densities import sample_moments
from samplers.densities.draw_estimates import errors_of_quantiles

FAR_MODE = "0.999 N(0,1) + 0.001 N(1000,1)"


@pytest.mark.parametrize(
    "text", ["LogNormal(0, 1)", "Bernoulli(0.2)", "Poisson(0.04)", "0.96 N(0,1) + 0.04 N(-30,1)"]
)
def test_a_bar_that_is_given_covers(text):
    law, given = samplers.density(text), 0
    pool = law.sample(10_000, np.random.default_rng(1))
    for n in (3, 4, 10, 14, 50, 200):
        x = np.random.default_rng(n).choice(pool, (3000, n))
        figures = x.mean(axis=1), x.var(axis=1, ddof=1)
        for found, (_, exact, error) in zip(figures, sample_moments(x[0], law, law), strict=True):
            assert error or n < 50
            if error:
                given += 1
                assert np.mean(np.abs(found - exact) <= 1.96 * error) > 0.9, n
    assert given >= 6


def test_a_far_quantile_of_few_draws_has_no_bar():
    cauchy, level = samplers.density("Cauchy(0, 1)"), np.array([0.9])
    few = np.sort(np.random.default_rng(1).standard_cauchy((4000, 15)))[:, 13]
    error = (0.09 / 15) ** 0.5 / cauchy.pdf(cauchy.ppf(0.9))
    assert np.mean(np.abs(few - cauchy.ppf(0.9)) <= 1.96 * error) < 0.92
    assert errors_of_quantiles(level, np.array([14]), cauchy, 15) == [None]
    assert errors_of_quantiles(level, np.array([1350]), cauchy, 1500) == pytest.approx([error / 10])


@pytest.mark.parametrize(
    "sampler",
    [
        lambda n: samplers.inverse_cdf(FAR_MODE, n=n, seed=1),
        lambda n: samplers.inverse_cdf("0.999 N(0,1) + 0.001 N(-30,1)", n=n, seed=1),
        lambda n: samplers.inverse_cdf("0.999 N(0,1) + 0.001 N(0,1000)", n=n, seed=1),
        lambda n: samplers.inverse_cdf("0.998 Poisson(2) + 0.002 Poisson(90)", n=n, seed=1),
        lambda n: samplers.transformation("mixture", n, 1, target=FAR_MODE),
        lambda n: samplers.accept_reject(FAR_MODE, "0.9 N(0,2) + 0.1 N(1000,2)", n=n, seed=1),
        lambda n: samplers.sir(FAR_MODE, "0.9 N(0,2) + 0.1 N(1000,2)", n=n, seed=1),
    ],
)
def test_a_rare_part_that_makes_the_variance_is_a_finding_until_n_is_enough(sampler):
    (finding,) = sampler(500).findings
    assert finding.code == "too-few-draws"
    assert not any(low < 0 < high for low, high in finding.regions)
    assert sampler(finding.fix.arguments["n"]).findings == ()


@pytest.mark.parametrize(
    "text", ["LogNormal(0, 1)", "StudentT(3)", "Cauchy(0, 1)", "0.9 N(0,1) + 0.1 N(50,1)"]
)
def test_an_ordinary_tail_or_mode_is_no_finding(text):
    assert [samplers.inverse_cdf(text, n=n, seed=1).findings for n in (1, 20, 500)] == [()] * 3
