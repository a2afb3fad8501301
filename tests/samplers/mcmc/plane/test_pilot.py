import numpy as np
import pytest

from samplers.mcmc.compare_chains.sampler import compare_chains
from samplers.mcmc.gibbs.sampler import gibbs
from samplers.mcmc.hamiltonian.sampler import hamiltonian
from samplers.mcmc.high_dimensions.sampler import high_dimensions


@pytest.mark.parametrize("sampler", [gibbs, hamiltonian])
def test_a_run_that_is_far_from_the_truth_always_says_so(sampler):
    far = 0
    for seed in range(25):
        run = sampler("Banana", n=25, seed=seed)
        variances = np.array([1, 0.86])
        ratios = run.samples.var(axis=0) / variances
        gaps = np.abs(run.samples.mean(axis=0)) / np.sqrt(variances)
        if gaps.max() > 0.5 or ratios.min() < 0.5 or ratios.max() > 2:
            far += 1
            assert run.findings
    assert 0 < far < 25


def test_a_far_start_spoils_even_a_chain_that_mixes_well():
    (finding,) = gibbs("Normal(0.8)", n=500, start=(100, 100), seed=1).findings
    assert finding.code == "too-few-draws"


def test_chains_that_err_on_opposite_sides_do_not_cancel():
    run = compare_chains("Normal(0.999999)", "nuts", "adaptive", n=1, warm_up=0, chains=2, seed=1)
    assert np.abs(run.first.estimates.mean).max() < 0.1
    assert [finding.code for finding in run.findings] == ["too-few-draws"]


@pytest.mark.parametrize(
    ("sampler", "settings"),
    [
        (gibbs, {"target": "Modes(2.5)", "n": 400}),
        (hamiltonian, {"target": "Banana", "method": "mala", "n": 200}),
        (hamiltonian, {"target": "Normal(0)", "step_size": np.pi / 20, "path_length": 2 * np.pi}),
        (compare_chains, {"target": "Ring", "first": "mala", "second": "hmc", "n": 200}),
        (compare_chains, {"target": "Normal", "first_step_size": 0.01, "warm_up": 0}),
        (high_dimensions, {"proposal_sd": 2, "n": 100}),
        (high_dimensions, {"dimension": 2, "proposal_sd": 90, "n": 100}),
    ],
)
def test_a_fix_cures(sampler, settings):
    fix = sampler(**settings, seed=1).findings[0].fix
    assert sampler(**settings | fix.arguments, seed=1).findings == ()


def test_tuning_is_not_offered_where_it_would_not_help():
    (finding,) = hamiltonian("exp(-1e6 x^2 - y^2)", method="mala", seed=1).findings
    assert "rescale" in finding.message
    assert finding.fix is None
