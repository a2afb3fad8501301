"""Each fault is named, its fix mends it, and wrong weights never pass."""

from dataclasses import replace

import numpy as np
import pytest

from samplers import tempering
from samplers.mcmc.tempering.findings import findings

PEAKS = "0.5 Normal(0, 1) + 0.5 Normal(10, 1)"


def codes(run):
    return [finding.code for finding in run.findings]


@pytest.mark.parametrize(
    ("target", "settings", "code"),
    [
        (PEAKS, {"top": 1.2}, "ladder-too-cold"),
        ("0.2 Normal(0, 1) + 0.8 Normal(60, 1)", {"top": 10}, "ladder-too-cold"),
        ("0.3 Uniform(0, 1) + 0.7 Uniform(5, 6)", {"top": 9}, "ladder-too-cold"),
        (PEAKS, {"top": 1e4, "rungs": 2}, "ladder-too-sparse"),
        ("Cauchy(0, 1)", {"top": 10}, "heated-law-not-integrable"),
        ("1/k^3 for k >= 1", {"top": 4}, "heated-law-not-integrable"),
        (PEAKS, {"n": 5}, "missed-mode"),
        ("Normal(0, 1)", {"start": 3000}, "too-few-draws"),
    ],
)
def test_a_fault_is_named_and_its_fix_mends_it(target, settings, code):
    settings = {"n": 5000, "seed": 1, **settings}
    first = tempering(target, **settings).findings[0]
    assert first.code == code
    assert codes(tempering(target, **settings | dict(first.fix.arguments))) == []


@pytest.mark.parametrize(("target", "limit"), [("Cauchy(0, 1)", 2), ("StudentT(4)", 5)])
def test_a_power_tail_is_integrable_below_its_power(target, limit):
    for top, improper in ((0.98 * limit, False), (limit, True)):
        run = tempering(target, top=top, rungs=2, n=10, seed=1)
        assert ("heated-law-not-integrable" in codes(run)) == improper


def test_without_walls_the_automatic_top_stays_integrable():
    assert tempering("Cauchy(0, 1)", walls=False, n=10, seed=1).temperatures[-1] < 2


@pytest.mark.parametrize(
    ("target", "settings", "why"),
    [
        ("0.5 Normal(0, 1) + 0.5 Normal(10, 0.01)", {"rungs": 5}, "narrow peaks"),
        ("0.5 Uniform(0, 1) + 0.5 Uniform(1000, 1001)", {"rungs": 2}, "gap"),
    ],
)
def test_what_tempering_cannot_weigh_never_passes(target, settings, why):
    for seed in range(8):
        run = tempering(target, n=2000, seed=seed, **settings)
        assert codes(run)[0] in ("missed-mode", "wrong-weights", "poor-mixing")
        assert why in run.findings[0].message
        assert run.mean_error is None


def test_swaps_that_shuffle_one_walker_on_each_mode_are_not_taken_for_mixing():
    """One early crossing, and then none: the cold walker gets each mode at every other step."""
    run = tempering("0.5 Uniform(0, 1) + 0.5 Uniform(300, 301)", rungs=2, n=2000, seed=1)
    moved = run.moved % 1
    moved[0, 4::2] += 300
    moved[1, 5::2] += 300
    lucky = replace(run, moved=moved, findings=())
    assert lucky.mode_shares == pytest.approx([0.5, 0.5], abs=0.002)
    assert [finding.code for finding in findings(lucky)] == ["poor-mixing"]


def test_a_short_run_passes_only_with_the_right_weights():
    runs = [tempering(PEAKS, n=1200, seed=seed) for seed in range(60)]
    wrong = [abs(np.mean(run.samples < 5) - 0.5) > 0.06 for run in runs]
    assert 0 < sum(wrong) < 20
    assert wrong == ["wrong-weights" in codes(run) for run in runs]


def test_a_light_mode_that_holds_the_variance_may_not_be_missed():
    run = tempering("0.999 Normal(0, 1) + 0.001 Normal(100, 1)", top=4, n=500, seed=1)
    assert codes(run) == ["ladder-too-cold", "missed-mode"]
    assert run.findings[1].regions[0][0] > 5


@pytest.mark.parametrize(
    "target", ["Normal(0, 1)", "Beta(2, 4)", "Exponential(1)", "Poisson(4)", "StudentT(3)", PEAKS]
)
def test_sound_set_ups_raise_no_alarm(target):
    assert [codes(tempering(target, n=5000, seed=seed)) for seed in range(2)] == [[], []]
