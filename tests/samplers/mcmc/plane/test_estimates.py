import numpy as np
import pytest

from samplers.densities.plane.target import density_2d
from samplers.mcmc.gibbs.sampler import gibbs
from samplers.mcmc.hamiltonian.sampler import hamiltonian
from samplers.mcmc.plane.estimates import MomentErrors, estimate, moment_errors


def test_independent_normal_pairs_have_the_textbook_errors():
    target, n = density_2d("Normal(0.6)"), 20_000
    draws = np.random.default_rng(1).multivariate_normal([0, 0], [[1, 0.6], [0.6, 1]], n)
    errors = moment_errors(target, draws, estimate(target, draws[None]), ())
    # An error estimated from this many draws is itself off by about 1.5%.
    assert errors.mean == pytest.approx([n**-0.5] * 2, rel=0.06)
    assert errors.variance == pytest.approx([(2 / n) ** 0.5] * 2, rel=0.06)
    assert errors.correlation == pytest.approx((1 - 0.6**2) / n**0.5, rel=0.06)


def test_a_chain_that_has_not_got_round_the_target_has_no_errors():
    assert gibbs("Normal(0.99)", n=300, seed=1).moment_errors == MomentErrors()
    assert hamiltonian("Normal", n=300, seed=1).moment_errors.correlation > 0
