import math
import re

import pytest

from samplers.mcmc.metropolis.sampler import metropolis

MIXTURE = "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)"


def verdict(target, **settings):
    return {found.code: found for found in metropolis(target, seed=1, **settings).findings}


@pytest.mark.parametrize(
    ("target", "settings"),
    [
        (MIXTURE, {"delta": 10, "start": 25}),
        (MIXTURE, {"delta": 10, "start": 25, "n": 2000, "chains": 4}),
        (MIXTURE, {"delta": 10, "n": 50}),
        (MIXTURE, {"delta": 10, "thin": 500}),
        (MIXTURE, {"delta": 150, "start": 25, "n": 100_000}),
        ("N(0, 1)", {"delta": 1, "start": 3}),
        ("N(0, 1)", {"delta": 1, "start": 100, "burn_in": 600}),
        ("N(0, 1)", {"delta": 3, "hastings": False}),
        ("N(1e6, 1e-6)", {"chains": 8}),
        ("N(0, 1)", {"proposal": "Cauchy(0, 1)"}),
        ("exp(-x^2/2)", {"proposal": "N(0, 1)"}),
        ("Beta(2, 4)", {"proposal": "Uniform(0, 1)", "hastings": False}),
        ("Gamma(2, 1)", {"walk": "normal", "delta": 1, "start": 1}),
        ("Gamma(2, 1)", {"walk": "lognormal", "delta": 1, "start": 1}),
        ("Exponential(1)", {"delta": 3, "start": 0}),
        ("Uniform(0, 1)", {"delta": 0.5, "start": 1}),
        ("Beta(0.5, 0.5)", {"delta": 1}),
        ("Cauchy(0, 1)", {"delta": 10, "start": 0}),
        ("Poisson(4)", {"delta": 1, "start": 0}),
    ],
)
def test_a_sound_set_up_has_no_findings(target, settings):
    assert verdict(target, **settings) == {}


@pytest.mark.parametrize("delta", [10, 0.5, 150])
def test_the_verdict_does_not_depend_on_the_seed(delta):
    first, *others = (metropolis(MIXTURE, delta, 25, seed=seed).findings for seed in range(10))
    assert all(findings == first for findings in others)
    assert bool(first) == (delta != 10)


@pytest.mark.parametrize(
    ("target", "settings", "codes", "words"),
    [
        (MIXTURE, {"delta": 0.5, "start": 25}, ["poor-mixing", "short-burn-in"], "too small"),
        (MIXTURE, {"delta": 150, "start": 25}, ["poor-mixing"], "too large"),
        ("N(5, 1e-6)", {"delta": 1}, ["poor-mixing"], "too large"),
        ("N(0, 1e6)", {"delta": 1}, ["poor-mixing"], "too small"),
        ("Poisson(1e4)", {"delta": 1}, ["poor-mixing"], "too small"),
        ("Gamma(0.3, 1)", {}, ["poor-mixing"], "No one step size"),
        ("0.9 N(0, 1) + 0.1 N(0, 1e-4)", {"start": 1}, ["poor-mixing"], "No one step size"),
        ("0.5 N(0, 1) + 0.5 N(20, 1)", {"delta": 2}, ["poor-mixing", "missed-mode"], "too small"),
        ("Table(1: 0.2, 2: 0.5, 5: 0.3)", {"delta": 1}, ["poor-mixing", "missed-mode"], "small"),
        ("N(0, 1)", {"delta": 1, "start": 100}, ["short-burn-in", "poor-mixing"], "burn-in is 0"),
        ("N(0, 1)", {"delta": 1, "start": 1e6}, ["short-burn-in", "poor-mixing"], "not usually"),
        (
            "0.99999 N(0, 1) + 0.00001 N(50, 0.0001)",
            {"delta": 3, "start": 50},
            ["short-burn-in", "poor-mixing"],
            "not usually",
        ),
        (
            "Gamma(0.8, 1)",
            {"delta": 3, "start": 1e-40},
            ["short-burn-in", "poor-mixing"],
            "not usually",
        ),
        ("N(0, 1)", {"proposal": "N(0, 0.01)"}, ["unbounded-ratio", "poor-mixing"], "sticks"),
        ("N(0, 1)", {"proposal": "N(0, 200)"}, ["poor-mixing"], "proposal"),
        ("Gamma(5.3, 1.4)", {"proposal": "Gamma(5, 1.4)"}, ["unbounded-ratio"], "still valid"),
        ("N(0, 1)", {"proposal": "Exponential(1)"}, ["support-not-covered"], "50%"),
        ("N(0, 1)", {"walk": "lognormal", "delta": 2}, ["support-not-covered"], "50%"),
        (
            "Gamma(2, 1)",
            {"walk": "lognormal", "delta": 1, "hastings": False},
            ["no-hastings-factor"],
            "mean is 1 instead of 2",
        ),
        (
            "Exponential(1)",
            {"walk": "lognormal", "delta": 1, "hastings": False},
            ["no-hastings-factor"],
            "never settles",
        ),
    ],
)
def test_a_fault_is_named_and_its_fix_cures_it(target, settings, codes, words):
    found = verdict(target, **settings)
    assert list(found) == codes
    first = found[codes[0]]
    assert words in first.message
    assert verdict(target, **{**settings, **first.fix.arguments}) == {}


def test_a_missed_mode_is_marked_on_the_far_side_of_the_start():
    target = "0.7 N(0, 1) + 0.3 N(20, 1)"
    from_left, from_right = (verdict(target, delta=2, start=x)["missed-mode"] for x in (0, 20))
    assert from_left.regions == ((pytest.approx(10, abs=3), math.inf),)
    assert from_right.regions == ((-math.inf, pytest.approx(10, abs=3)),)
    assert from_left.message.startswith("30%")
    assert from_right.message.startswith("70%")


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("0.999 N(0,1) + 0.001 N(1000,1)", "0.1% of the mass, with 99.8% of the variance"),
        ("0.99 N(0,1) + 0.01 N(-30,1)", "1% of the mass, with 89"),
        ("Table(0: 0.9999, 500: 0.0001)", "x = 500"),
    ],
)
def test_a_light_mode_that_holds_the_variance_is_missed_and_the_fix_finds_it(target, words):
    run = metropolis(target, 3, n=20_000, seed=1)
    finding = run.findings[-1]
    assert (finding.code, run.variance_error) == ("missed-mode", None)
    assert words in finding.message
    assert "missed-mode" not in verdict(target, **{"n": 20_000, **finding.fix.arguments})


def test_a_mode_that_holds_next_to_nothing_is_no_fault():
    assert verdict("0.99999 N(0, 1) + 0.00001 N(20, 1)", delta=3) == {}


def test_a_sound_chain_whose_run_is_too_short_is_told_what_it_got_wrong():
    assert list(verdict("0.5 N(0, 1) + 0.5 N(8, 1)", delta=10, start=0, n=1)) == ["missed-mode"]
    runs = [metropolis("LogNormal(0, 1)", n=300, walk="lognormal", seed=s) for s in range(20)]
    variance = (math.e - 1) * math.e
    far = [not 0.5 <= run.samples.var() / variance <= 2 for run in runs]
    assert 0 < sum(far) < 20
    assert [[f.code for f in run.findings] for run in runs] == [["too-few-draws"] * k for k in far]


def test_a_hundred_steps_are_too_short_a_burn_in_for_small_steps():
    found = verdict(MIXTURE, delta=0.5, start=25, burn_in=100)["short-burn-in"]
    assert found.regions == ((pytest.approx(9, abs=0.5), 25),)
    assert 300 < found.fix.arguments["burn_in"] < 1000
    assert "short-burn-in" not in verdict(MIXTURE, delta=0.5, start=25, **found.fix.arguments)


def test_a_comb_too_fine_for_the_grid_is_not_called_sound():
    run = metropolis("exp(30 cos(100x)) on (0, 10)", delta=9, n=100, seed=1)
    assert [found.code for found in run.findings] == ["not-established"]
    assert (run.exact_acceptance_rate, run.exact_standard_error) == (None, None)


def test_the_way_in_takes_as_long_as_its_drift_says():
    # Far out only steps inwards are accepted: 1/4 per step, from 100 down to 2, with sd 26 steps.
    message = verdict("N(0, 1)", delta=1, start=100)["short-burn-in"].message
    assert int(re.search(r"about (\d+) steps", message)[1]) == pytest.approx(392, abs=35)


def test_a_sticky_independence_chain_is_marked_where_the_proposal_is_too_thin():
    left, right = verdict("N(0, 1)", proposal="N(0, 0.01)")["poor-mixing"].regions
    assert left[0] < -4 < -0.1 < left[1] < 0 < right[0] < 0.1 < 4 < right[1]


def test_mass_too_near_zero_for_a_double_is_reported():
    assert "50.1%" in verdict("Gamma(0.001, 1)", walk="lognormal")["support-not-covered"].message


def test_a_fix_that_changes_the_kind_of_move_brings_the_hastings_factor_along():
    (finding,) = metropolis("LogNormal(0, 3)", hastings=False, seed=1).findings
    settings = {"hastings": False, **finding.fix.arguments}
    run = metropolis("LogNormal(0, 3)", seed=1, **settings)
    assert run.law is run.target
    assert [found.code for found in run.findings] == ["too-few-draws"]  # as any sampler would be


def test_a_longer_run_is_offered_only_if_all_the_chains_can_afford_it():
    run = metropolis("Beta(0.3, 0.3)", walk="lognormal", n=100, chains=8, seed=1)
    fixes = [finding.fix.arguments for finding in run.findings if finding.fix]
    assert run.findings
    assert all(8 * fix.get("n", 100) <= 1_000_000 for fix in fixes)


def test_the_automatic_start_keeps_off_a_pole_at_the_median():
    run = metropolis("1/sqrt(abs(x)) on (-1, 1)", n=2000, seed=1)
    assert run.findings == ()
    assert abs(run.path[0, 0]) > 0.01
