import itertools
import math

import numpy as np
import pytest
from scipy import stats

from samplers import InputError, uniform_generator
from samplers.direct.uniform_generator import cycles
from samplers.direct.uniform_generator.integers import exact_whole, prime_factors
from samplers.direct.uniform_generator.spectral_test import widest_planes

M31 = 2**31 - 1


def codes(run):
    return {finding.code for finding in run.findings}


def test_minstd():
    run = uniform_generator("minstd", 1000, seed=7)
    assert run.states[:5].tolist() == [117649, 1977326743, 621132276, 452154665, 1566311569]
    assert run.states[998] == 1374929069
    assert run.samples[0] == 117649 / M31
    assert run.period == 2147483646
    assert uniform_generator("minstd", 10_000, seed=1).states[-1] == 1043618065


@pytest.mark.parametrize(
    "settings",
    [
        {"generator": "minstd"},
        {"generator": "pcg64"},
        {"generator": "minstd", "a": 48271},
        {"generator": "congruential", "a": 1664525, "c": 1013904223, "m": "2^32"},
        {"generator": "congruential", "a": 6364136223846793005, "c": 1, "m": 2**64},
    ],
)
def test_a_sound_generator_has_no_finding_even_when_a_test_is_unlucky(settings):
    runs = [uniform_generator(n=600, seed=seed, **settings) for seed in range(1, 101)]
    assert not any(run.findings for run in runs)
    unlucky = sum(run.pairs_fit.p_value < 0.05 for run in runs)
    assert 0 < unlucky <= stats.binom.isf(1e-4, 100, 0.05)


def test_fresh_seeds_never_start_on_a_short_cycle():
    assert {uniform_generator("randu", 1).period for _ in range(20)} == {2**29}
    first, second = (uniform_generator("minstd", 3, np.random.default_rng(4)) for _ in range(2))
    assert first.start == second.start != uniform_generator("minstd", 3).start


def test_pcg64_is_numpys():
    assert (uniform_generator("pcg64", 5, 9).samples == np.random.default_rng(9).random(5)).all()


def test_randu_passes_in_two_dimensions_and_lies_on_15_planes():
    run = uniform_generator("randu", 30_000, seed=3)
    planes = run.planes[3]
    assert (planes.normal, planes.count) == ((9, -6, 1), 15)
    u = run.samples
    assert set(9 * u[:-2] - 6 * u[1:-1] + u[2:]) == set(range(-5, 10))
    assert min(run.fit.p_value, run.pairs_fit.p_value) > 0.01
    assert run.triples_fit.p_value < 1e-10
    assert codes(run) == codes(uniform_generator("randu", 1, seed=3)) == {"coarse-lattice"}


def test_the_spectral_test_of_minstd_gives_the_published_figures():
    planes = uniform_generator("minstd", 1, 1).planes
    assert [round(planes[t].gap ** -2) for t in (2, 3, 4)] == [282475250, 408197, 21682]


def walk(a, c, m, x):
    seen = {}
    while x not in seen:
        seen[x] = len(seen)
        x = (a * x + c) % m
    return list(seen), seen[x]


def test_periods_match_a_walk_round_the_cycle():
    for m in (2, 9, 12, 16, 31, 36):
        for a, c, x in itertools.product(range(m), (0, 1, 6), (0, 1, m // 2)):
            states, tail = walk(a, c, m, x)
            assert cycles.congruential_cycle(a, c, m, x) == cycles.Cycle(tail, len(states) - tail)


def test_planes_are_the_widest_that_hold_the_cycle():
    normals = np.array([h for h in itertools.product(range(-12, 13), repeat=3) if any(h)])
    rng = np.random.default_rng(1)
    for m in (256, 360, 509, 1000):
        for a, c, x in rng.integers(m, size=(6, 3)).tolist():
            states, tail = walk(a, c, m, x)
            cycle = np.array(states[tail:])
            triples = np.array([cycle, np.roll(cycle, -1), np.roll(cycle, -2)])
            holding = normals
            for some in (triples[:, :3], triples):  # A few triples rule out nearly every normal.
                holding = holding[np.ptp(holding @ some % m, axis=1) == 0]
            found = widest_planes(a, c, m, x)[3]
            assert list(found.normal) in holding.tolist()
            assert found.gap == pytest.approx(1 / np.linalg.norm(holding, axis=1).min())


def test_arithmetic_is_exact_beyond_doubles():
    a, m = 437799614237992725, 2**61 - 1
    run = uniform_generator("congruential", 500, 3, a=str(a), m="2^61 - 1")
    assert int(run.states[-1]) == 3 * pow(a, 500, m) % m
    assert pow(a, run.period, m) == 1
    assert uniform_generator("congruential", 1, 1, a=2**64 - 1, m=2**64).samples[0] < 1
    assert prime_factors(4294967291 * 4294967279) == {4294967291, 4294967279}
    assert prime_factors(3215031751) == {151, 751, 28351}


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("2**64-59", 2**64 - 59),
        ("2³¹ − 1", M31),
        ("16,807", 16807),
        ("1e9+7", 10**9 + 7),
        ("3*2^4", 48),
    ],
)
def test_whole_numbers_as_typed(text, number):
    assert exact_whole("m", text, low=2) == number


@pytest.mark.parametrize(
    ("settings", "argument"),
    [
        ({"m": "9^9^9^9"}, "m"),
        ({"m": "999^999"}, "m"),
        ({"m": 1}, "m"),
        ({"m": 2.0**61}, "m"),
        ({"a": "1 2"}, "a"),
        ({"a": 2.5}, "a"),
        ({"c": -1}, "c"),
        ({"seed": -1}, "seed"),
        ({"start": 0.3}, "start"),
        ({"generator": "congruential", "m": 7}, "a"),
        ({"generator": "pcg64", "a": 3}, "a"),
        ({"generator": "logistic", "start": 1.5}, "start"),
        ({"generator": "mersenne"}, "generator"),
    ],
)
def test_a_bad_setting_is_named(settings, argument):
    with pytest.raises(InputError, match=argument) as error:
        uniform_generator(**settings)
    assert error.value.argument == argument


@pytest.mark.parametrize(
    ("settings", "found"),
    [
        ({"generator": "tiny"}, {"short-period", "coarse-lattice"}),
        ({"generator": "minstd", "seed": 0}, {"stuck"}),
        ({"generator": "minstd", "seed": M31}, {"stuck"}),
        ({"generator": "minstd", "a": 7}, {"coarse-lattice"}),
        (
            {"generator": "congruential", "a": 69069, "m": 2**32, "seed": 2**20},
            {"short-period", "coarse-lattice"},
        ),
        ({"generator": "logistic", "flatten": True, "start": 0.3}, {"dependent"}),
        ({"generator": "doubling", "refill": True}, {"dependent"}),
    ],
)
def test_faults_are_found_and_their_fix_mends_them(settings, found):
    settings = {"n": 50, "seed": 1} | settings
    run = uniform_generator(**settings)
    assert codes(run) == found
    assert not uniform_generator(**settings | run.findings[0].fix.arguments).findings


def test_the_logistic_map_follows_the_arcsine_law():
    run = uniform_generator("logistic", 200_000, start=0.3)
    assert codes(run) == {"not-uniform", "dependent"}
    assert (run.law.variance, run.law.cdf(0.1)) == pytest.approx((1 / 8, 0.204833), abs=1e-6)
    assert run.samples.var() == pytest.approx(1 / 8, abs=4 * math.sqrt(1 / 128 / 200_000))
    assert run.fit.p_value < 1e-10


def test_flattening_leaves_the_dependence():
    run = uniform_generator("logistic", 20_000, start=0.3, flatten=True)
    assert stats.kstest(run.samples[::20], "uniform").pvalue > 0.01
    assert abs(run.correlation) < 4 / math.sqrt(20_000)
    assert run.pairs_fit.p_value < 1e-10


def test_the_logistic_map_in_doubles():
    dying = uniform_generator("logistic", 5, start=0.5 + 1e-9)
    assert dying.samples.tolist() == [1, 0, 0, 0, 0]
    assert dying.cycle == cycles.logistic_cycle(0.5 + 1e-9) == cycles.Cycle(2, 1)
    assert "stuck" in codes(dying)
    assert cycles.logistic_cycle(0.25) == cycles.Cycle(1, 1)
    assert uniform_generator("logistic", 5, start=0.3).period is None
    assert uniform_generator("logistic", 5, start=0.3, find_cycle=True).period == 5638349


def test_the_doubling_map_dies_in_doubles():
    run = uniform_generator("doubling", 60, start=0.1)
    assert np.flatnonzero(run.samples == 0)[0] + 1 == run.cycle.tail == 55
    assert "stuck" in codes(uniform_generator("doubling", 5, start=0.1))
    assert not any(uniform_generator("doubling", 53, seed).samples[-1] for seed in range(30))


def test_the_doubling_map_of_real_numbers_is_uniform_with_correlation_one_half():
    run = uniform_generator("doubling", 53_000, 1, refill=True)
    assert stats.kstest(run.samples[::53], "uniform").pvalue > 0.01
    assert run.correlation == pytest.approx(0.5, abs=4 / math.sqrt(53_000))
    assert run.exact_correlation == 0.5
    assert run.correlation_error == pytest.approx(53_000**-0.5)


def test_the_increment_is_added_after_the_multiplication():
    assert uniform_generator("tiny", 3, seed=1).states.tolist() == [38, 127, 92]


def test_the_logistic_map_is_rounded_as_the_search_for_its_cycle_assumes():
    x = uniform_generator("logistic", 100, start=0.3).states
    np.testing.assert_array_equal(x[1:], 4 * x[:-1] * (1 - x[:-1]))


def test_flattening_is_the_arcsine_cdf():
    run = uniform_generator("logistic", 100, start=0.3, flatten=True)
    np.testing.assert_allclose(run.samples, stats.arcsine.cdf(run.states))


def test_refilling_shifts_one_fair_digit_into_the_last_place():
    digits = (uniform_generator("doubling", 1000, 1, refill=True).states * 2**53).astype(np.int64)
    np.testing.assert_array_equal(digits[1:] >> 1, digits[:-1] % 2**52)
    assert stats.binomtest(int(np.sum(digits % 2)), 1000).pvalue > 0.001
