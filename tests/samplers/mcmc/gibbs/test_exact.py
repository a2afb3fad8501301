import numpy as np
import pytest

from samplers.densities.plane.target import density_2d
from samplers.mcmc.gibbs.exact import memory
from samplers.mcmc.gibbs.sampler import gibbs

TWO_PEAKS = "exp(-(x^2 y^2 + x^2 + y^2 - 8x - 8y)/2)"


@pytest.mark.parametrize("rho", [0.3, -0.9, 0.99])
def test_a_typed_normal_far_from_the_origin_has_the_closed_form(rho):
    u, v = "((x - 1000)/0.01)", "(y/50)"
    f = density_2d(f"exp(-({u}^2 - 2*({rho})*{u}*{v} + {v}^2)/(2*(1 - ({rho})^2)))")
    times = [decay.time for decay in memory(f, "systematic").values]
    assert times == pytest.approx([(1 + rho**2) / (1 - rho**2)] * 2, rel=2e-3)
    named = memory(density_2d(f"Normal({rho})"), "random")
    assert memory(f, "random").values[0].time == pytest.approx(named.time, rel=2e-3)


def test_a_triangle_has_linear_regressions_and_so_a_geometric_decay():
    run = gibbs("(0 < x < y < 1)", n=10, seed=1)
    assert run.exact_autocorrelation(3) == pytest.approx(0.25 ** np.arange(4), abs=1e-3)
    assert run.exact_ess == pytest.approx(10 * 0.75 / 1.25, rel=2e-3)


def test_two_peaks_against_a_hand_written_sampler():
    rng = np.random.default_rng(1)
    y, path = np.ones(40_000), []
    for _ in range(130):
        x = rng.normal(4 / (1 + y**2), (1 + y**2) ** -0.5)
        y = rng.normal(4 / (1 + x**2), (1 + x**2) ** -0.5)
        path.append(x)
    seen = [np.corrcoef(path[100], path[100 + lag])[0, 1] for lag in range(30)]
    exact = gibbs(TWO_PEAKS, n=1, seed=1).exact_autocorrelation(29)
    assert seen == pytest.approx(exact, abs=4 / np.sqrt(40_000))


def test_a_ridge_thinner_than_the_grid_gets_no_figure():
    assert gibbs("exp(-x^2 - 1e6 (x - y)^2)", n=1, seed=1).exact_ess is None


@pytest.mark.parametrize(("n", "codes"), [(300, ["poor-mixing"]), (1200, [])])
def test_the_verdict_does_not_depend_on_the_seed(n, codes):
    for seed in range(3):
        assert [finding.code for finding in gibbs(TWO_PEAKS, n=n, seed=seed).findings] == codes
