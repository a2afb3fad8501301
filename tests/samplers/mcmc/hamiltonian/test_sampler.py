from dataclasses import astuple

import numpy as np
import pytest

from samplers.core.findings import InputError
from samplers.densities.plane.target import density_2d
from samplers.mcmc.hamiltonian.arguments import METHODS
from samplers.mcmc.hamiltonian.leapfrog import launch, leapfrog
from samplers.mcmc.hamiltonian.nuts import turned
from samplers.mcmc.hamiltonian.sampler import hamiltonian


def codes(run):
    return [finding.code for finding in run.findings]


def test_the_leapfrog_is_reversible_and_of_second_order():
    surface = density_2d("Banana").surface
    start, errors = launch(surface, 1 + 1j, 0.5 - 1j), []
    for steps in (50, 100):
        state = start
        for _ in range(steps):
            state = leapfrog(surface, state, 1 / steps)
        errors.append(state.energy - start.energy)
        for _ in range(steps):
            state = leapfrog(surface, state, -1 / steps)
        assert astuple(state) == pytest.approx(astuple(start))
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.01)


def test_hmc_follows_the_exact_orbit_of_a_round_normal():
    move = hamiltonian("Normal(0)", step_size=0.01, path_length=2, n=1, seed=1).chain.moves[0]
    t = np.linspace(0, 2, 201)
    orbit = move.trail[0] * np.cos(t) + move.momentum * np.sin(t)
    assert move.trail == pytest.approx(orbit, abs=1e-3)


def test_mala_is_one_leapfrog_step():
    shared = {"step_size": 0.6, "n": 200, "seed": 1}
    mala = hamiltonian("Banana", method="mala", **shared)
    hmc = hamiltonian("Banana", path_length=0.6, **shared)
    assert mala.samples == pytest.approx(hmc.samples)
    assert mala.energy_errors == pytest.approx(hmc.energy_errors)


def test_nuts_doubles_until_the_first_u_turn():
    for move in hamiltonian("Banana", method="nuts", step_size=0.1, n=50, seed=1).chain.moves:
        *earlier, last = move.detail
        assert [d.leapfrogs for d in earlier] == [2**i for i in range(len(earlier))]
        assert not any(turned(*d.ends) for d in earlier)
        assert turned(*last.ends)
        eligible = len(move.trail) - (0 if last.kept else last.leapfrogs)
        assert move.position in move.trail[:eligible]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("step_size", [0.02, 30.0])
def test_dual_averaging_finds_the_acceptance_asked_for(method, step_size):
    run = hamiltonian(
        "Normal", method=method, step_size=step_size, warm_up=500, target_acceptance=0.9, seed=1
    )
    assert run.acceptance_rate == pytest.approx(0.9, abs=0.07)
    assert set(run.chain.step_sizes[500:]) == {run.step_size}
    assert run.samples.shape == (1000, 2)


@pytest.mark.parametrize("method", ["hmc", "nuts"])
def test_the_funnel_is_flagged_even_if_the_chain_keeps_out_of_its_neck(method):
    for seed in range(4):
        run = hamiltonian("Funnel", method=method, step_size=0.4, n=100, seed=seed)
        assert "divergences" in codes(run)
    run = hamiltonian("Funnel", method=method, step_size=0.4, start=(0.01, -6), n=20, seed=1)
    assert run.divergences == (run.energy_errors > 1000).sum() > 0


def test_the_fix_for_divergences_ends_them():
    run = hamiltonian("Normal", step_size=1.5, path_length=6, seed=1)
    assert codes(run)[0] == "divergences"
    mended = hamiltonian("Normal", path_length=6, seed=1, **run.findings[0].fix.arguments)
    assert mended.divergences == 0


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("Modes(offset=4, weight=0.01)", "1.0% of the mass and 39% of a variance"),
        ("Modes(offset=20, weight=0.001)", "0.1% of the mass and 61% of a variance"),
    ],
)
def test_a_light_mode_that_holds_much_of_the_variance_is_missed(target, words):
    run = hamiltonian(target, n=500, seed=0)
    assert codes(run) == ["missed-mode"]
    assert words in run.findings[0].message
    assert run.estimates.standard_error == run.moment_errors.mean == (None, None)


def test_ten_draws_give_no_error():
    for seed in range(10):
        run = hamiltonian("Normal", n=10, seed=seed)
        assert astuple(run.moment_errors) == ((None, None), (None, None), None)
        assert run.estimates.standard_error == (None, None)


def test_a_wall_is_not_a_divergence():
    run = hamiltonian("(x^2 + y^2 < 1)", n=2000, seed=1)
    assert "left the support" in {move.outcome for move in run.chain.moves}
    assert codes(run) == []


def test_half_an_orbit_only_flips_the_sign_and_is_flagged():
    run = hamiltonian("Normal(0)", step_size=np.pi / 30, path_length=np.pi, seed=1)
    assert codes(run) == ["poor-mixing"]


@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
@pytest.mark.parametrize("method", METHODS)
def test_the_defaults_suit_any_scale(method, scale):
    text = f"exp(-((x - {50 * scale})^2 + y^2)/{2 * scale**2})"
    run = hamiltonian(text, method=method, seed=1)
    assert codes(run) == []
    assert run.estimates.mean[0] == pytest.approx(
        50 * scale, abs=4 * run.estimates.standard_error[0]
    )


@pytest.mark.parametrize("method", METHODS)
def test_an_absurd_step_gives_a_finding_and_no_nan(method):
    run = hamiltonian("Funnel", method=method, step_size=1e40, n=50, seed=1)
    assert "poor-mixing" in codes(run)
    assert not np.isnan(run.energy_errors).any()


@pytest.mark.parametrize(
    ("setting", "argument"),
    [
        ({"method": "euler"}, "method"),
        ({"step_size": 0}, "step_size"),
        ({"step_size": 1e-4, "path_length": 1}, "path_length"),
        ({"step_size": 1e-3, "path_length": 1, "n": 10**4}, "n"),
        ({"method": "nuts", "step_size": 1e-6, "n": 10**4}, "n"),
        ({"target_acceptance": 1}, "target_acceptance"),
        ({"warm_up": -1}, "warm_up"),
    ],
)
def test_a_bad_setting_is_named(setting, argument):
    with pytest.raises(InputError) as caught:
        hamiltonian("Normal", **setting)
    assert caught.value.argument == argument


def test_hmc_accepts_by_the_energy_at_the_end_of_the_nearest_whole_number_of_steps():
    step, turn = 0.7, np.array([[1 - 0.7**2 / 2, 0.7], [-0.7 + 0.7**3 / 4, 1 - 0.7**2 / 2]])
    chain = hamiltonian("Normal(0)", step_size=step, path_length=3.8 * step, n=100, seed=1).chain
    # On a round normal a leapfrog step multiplies (q, p) by that matrix.
    start = np.array([(move.trail[0], move.momentum) for move in chain.moves]).T
    end = np.linalg.matrix_power(turn, 4) @ start
    errors = (np.abs(end) ** 2 - np.abs(start) ** 2).sum(axis=0) / 2
    assert [move.proposal for move in chain.moves] == pytest.approx(end[0])
    assert chain.probabilities == pytest.approx(np.minimum(1, np.exp(-errors)))
