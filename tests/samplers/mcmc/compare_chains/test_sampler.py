import numpy as np
import pytest

from samplers.core.findings import InputError
from samplers.densities.plane.surface import Surface
from samplers.mcmc.compare_chains.sampler import compare_chains
from samplers.mcmc.plane.methods import TITLES


def codes(run):
    return [finding.code for finding in run.findings]


@pytest.mark.parametrize("method", TITLES)
def test_a_sound_set_up_has_no_findings(method):
    for seed in range(3):
        assert codes(compare_chains("Normal(0.6)", method, "gibbs", seed=seed)) == []


@pytest.mark.parametrize("method", sorted(set(TITLES) - {"gibbs"}))
def test_evaluations_are_counted_as_they_are_made(monkeypatch, method):
    calls = []

    def log_at(q):
        calls.append(q)
        return -(abs(q) ** 2) / 2

    monkeypatch.setattr(Surface, "log_at", property(lambda self: log_at))
    run = compare_chains("Normal(0)", method, "gibbs", n=40, warm_up=0, chains=1, seed=1)
    assert run.first.evaluations == len(calls) - 1  # the start's is not a move's


def test_each_side_keeps_its_own_tuning_and_random_numbers():
    one, other = (
        compare_chains("Normal", "random-walk", "random-walk", first_step_size=size, seed=1)
        for size in (0.02, 1.0)
    )
    assert (one.second.samples == other.second.samples).all()
    assert one.first.step_size == 0.02
    assert one.second.acceptance_rate == pytest.approx(0.35, abs=0.1)
    (finding,) = one.findings
    assert finding.message.startswith("Random walk 1 mixes poorly")
    assert finding.fix.arguments["first_step_size"] is None


def test_a_missed_mode_is_found_though_the_chains_agree():
    run = compare_chains(
        "Modes(4)", "hmc", "random-walk", second_step_size=8, start=(4, 4), n=2000, seed=1
    )
    assert run.first.estimates.r_hat[0] < 1.02
    missed = [finding.message for finding in run.findings if finding.code == "missed-mode"]
    assert len(missed) == 1
    assert missed[0].startswith("HMC never visited the mode near (-4, -4)")


def test_one_of_two_parallel_ridges_is_not_taken_for_the_whole():
    text = "exp(-(x+y)^2/50) (exp(-4(x-y-3)^2) + exp(-4(x-y+3)^2))"
    run = compare_chains(text, "hmc", "nuts", start=(1.5, -1.5), chains=1, seed=1)
    assert codes(run).count("missed-mode") == 2


def test_a_walk_on_the_funnel_is_flagged_however_well_it_seems_to_go():
    for seed in range(6):
        run = compare_chains("Funnel", "random-walk", "adaptive", seed=seed)
        assert codes(run) == ["poor-mixing"] * 2


def test_adaptive_metropolis_learns_the_correlation():
    run = compare_chains("Normal(0.98)", "adaptive", "random-walk", n=4000, chains=1, seed=1)
    a, b, c = run.first.chains[0].moves[-1].detail
    assert b / np.hypot(b, c) == pytest.approx(0.98, abs=0.01)
    assert a == pytest.approx(2.38 / np.sqrt(2), rel=0.15)
    assert run.first.ess_per_evaluation > 3 * run.second.ess_per_evaluation


def test_the_running_error_of_independent_draws_falls_as_one_over_root_n():
    run = compare_chains("Normal(0)", "gibbs", "gibbs", chains=8, n=400, seed=1)
    # 16 squared errors: a χ² that lies within a factor of 4 of its mean.
    assert 0.5 < run.first.running_error[-1] * 20 < 2
    assert compare_chains("(1+x^2+y^2)^(-1.5)", n=20, seed=1).first.running_error is None


@pytest.mark.parametrize("method", TITLES)
def test_a_single_draw_runs(method):
    shares = []
    run = compare_chains("Ring", method, n=1, warm_up=0, chains=1, progress=shares.append)
    assert run.first.ess_per_evaluation is None
    assert len(run.table()["x"]) == 2
    assert shares == [0.5, 1.0]


@pytest.mark.parametrize(
    "setting", [{"first": "x"}, {"second_step_size": -1}, {"chains": 9}, {"n": 100_000}]
)
def test_a_bad_setting_is_named(setting):
    with pytest.raises(InputError) as caught:
        compare_chains("Normal", **setting)
    assert caught.value.argument in setting


@pytest.mark.parametrize(
    ("change", "taken_over"),
    [
        ({"first_step_size": 0.3}, [False, True]),
        ({"second_path_length": 0.7}, [True, False]),
        ({"first": "hmc"}, [False, False]),
        ({"target": "Normal(rho=0.6)"}, [False, False]),
        *(({name: 3}, [False, False]) for name in ("n", "warm_up", "chains", "seed")),
        ({"start": (1, 0)}, [False, False]),
        ({"seed": None}, [False, False]),
    ],
)
def test_only_an_unchanged_side_is_taken_from_the_previous_run(change, taken_over):
    usual = {"target": "Normal(rho=0.5)", "n": 12, "warm_up": 4, "chains": 2, "start": (0, 0)}
    before = compare_chains(**usual, seed=change.get("seed", 1) and 1)
    arguments = usual | {"seed": 1} | change
    run = compare_chains(**arguments, previous=before)
    assert [run.first is before.first, run.second is before.second] == taken_over
    if arguments["seed"]:
        np.testing.assert_equal(run.table(), compare_chains(**arguments).table())
