"""Every sampler keeps its target, and the test notices when one is broken."""

import numpy as np
import pytest

from samplers.core.randomness import streams
from samplers.densities.plane.target import density_2d
from samplers.mcmc.compare_chains import adaptive_metropolis, random_walk
from samplers.mcmc.gibbs import conditionals
from samplers.mcmc.hamiltonian import hmc, mala, nuts
from samplers.mcmc.plane.arguments import Settings
from samplers.mcmc.plane.chain import Budget, Noise
from samplers.mcmc.plane.methods import TITLES, run_chain

# Means, variances and the covariance, then E[x²y], which sees the banana's bend.
MOMENTS = {"Normal(0.8)": (0, 0, 1, 1, 0.8, 0), "Banana(0.5, 0.6)": (0, 0, 1, 0.86, 0, 1)}

# The leapfrog steps are long, so that a sampler that ignored the energy would be well off.
SETTINGS = {
    "random-walk": (1.2, 40_000),
    "adaptive": (1.0, 40_000),
    "slice": (2.0, 8000),
    "gibbs": (1.0, 4000),
    "mala": (0.65, 30_000),
    "hmc": (0.5, 8000),
    "nuts": (0.5, 8000),
}


def worst_z(text, method, seed=1):
    """The largest error among the moments, in standard errors from 40 batch means."""
    step, n = SETTINGS[method]
    noise = Noise(streams(seed, Noise.STREAMS))
    settings = Settings(method, step, path_length=3 * step)
    chain = run_chain(density_2d(text), settings, 0.5j, noise, 100, n, Budget(n + 100, None))
    x, y = chain.samples.T
    batches = np.stack([x, y, x * x, y * y, x * y, x * x * y]).reshape(6, 40, -1).mean(axis=2)
    errors = batches.std(axis=1, ddof=1) / np.sqrt(40)
    return np.abs((batches.mean(axis=1) - MOMENTS[text]) / errors).max()


@pytest.mark.parametrize("text", MOMENTS)
@pytest.mark.parametrize("method", TITLES)
def test_moments(text, method):
    assert worst_z(text, method) < 4


def break_sampler(monkeypatch, method):
    if method in ("random-walk", "adaptive"):  # accepts by the square root of the ratio
        module = random_walk if method == "random-walk" else adaptive_metropolis
        monkeypatch.setattr(module, "chance", lambda r: np.exp(min(r / 2, 0)))
    elif method == "mala":  # drops the Hastings factor
        monkeypatch.setattr(mala, "dot", lambda a, b: 0.0)
    elif method == "hmc":  # accepts whatever has not blown up
        monkeypatch.setattr(hmc, "chance", lambda r: float(r > -20))
    elif method == "nuts":  # takes the end of the trajectory, whatever its energy
        monkeypatch.setattr(nuts, "_choose", lambda states, energy, u: (states[-1], 50.0))
    elif method == "slice":  # always slices at half the height
        real = Noise.__init__

        def half_height(self, generators):
            real(self, generators)
            self.coin = lambda: 0.5

        monkeypatch.setattr(Noise, "__init__", half_height)
    else:  # conditions on the other coordinate's value from before its last update
        for kind in (conditionals.ExactConditionals, conditionals.NumericalConditionals):

            def stale(self, axis, other, u, draw=kind.draw, seen={}):  # noqa: B006
                old, seen[axis] = seen.get(axis, other), other
                return draw(self, axis, old if axis else other, u)

            monkeypatch.setattr(kind, "draw", stale)


@pytest.mark.parametrize("text", MOMENTS)
@pytest.mark.parametrize("method", TITLES)
def test_a_broken_sampler_fails(monkeypatch, text, method):
    break_sampler(monkeypatch, method)
    assert worst_z(text, method) > 4
