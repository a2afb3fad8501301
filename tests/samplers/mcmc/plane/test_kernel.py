import numpy as np
import pytest

from samplers.densities.plane.target import density_2d
from samplers.mcmc.gibbs import exact as gibbs
from samplers.mcmc.plane.kernel import spectrum


def test_an_exact_orbit_of_a_round_normal_has_the_autoregressions_times():
    # A path of length t turns x into x cos t + p sin t, so a product of two decays by cos² t.
    rates = np.cos(0.8) ** np.array([1, 1, 2, 2, 2])
    times = spectrum(density_2d("Normal(0)"), 0.05, 16, 10**5).times(10**5)
    assert times == pytest.approx((1 + rates) / (1 - rates), rel=0.05)


@pytest.mark.parametrize("scan", ["systematic", "random"])
def test_the_grid_gives_gibbs_the_times_that_the_normal_has_in_closed_form(scan):
    typed = density_2d("exp(-(x^2 + 1.4 x y + y^2) / (2 * 0.51))")
    on_grid, closed = (gibbs.spectrum_of(f, scan) for f in (typed, density_2d("Normal(-0.7)")))
    assert on_grid.times(100) == pytest.approx(closed.times(100), rel=0.01)


def test_a_small_peak_behind_a_shallow_saddle_is_a_mode_and_slows_the_chain():
    target = density_2d("Modes(2, 0.05)")
    shares = sorted(mode.share for mode in target.truth.modes)
    assert shares == pytest.approx([0.05, 0.95], abs=0.003)
    assert spectrum(target, 0.6, 2, 1000).times(1000)[0] > 20
