from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from samplers.core.findings import InputError
from samplers.rejection.ratio_of_uniforms import sampler
from samplers.rejection.ratio_of_uniforms.sampler import ratio_of_uniforms

NORMAL_RATE = np.sqrt(np.pi * np.e) / 4


def test_the_gamma_rectangle():
    run = ratio_of_uniforms("x^6.7 exp(-x) on (0, inf)", n=5000, seed=1)
    assert (run.u_max, run.v_min, run.v_max) == pytest.approx((20.533552, 0, 157.66226), rel=1e-7)
    assert run.exact_acceptance_rate == pytest.approx(0.427791, abs=1e-6)
    assert run.rectangle.touches == pytest.approx((6.7, 0, 8.7), abs=1e-4)
    shifted = ratio_of_uniforms(run.target, n=1, shift_to_mode=True)
    assert run.gain_from_shift == pytest.approx(shifted.exact_acceptance_rate / 0.427791, rel=1e-5)
    assert run.gain_from_shift > 1.6


@pytest.mark.parametrize(
    ("target", "shift", "rate", "truth"),
    [
        ("Normal(0, 1)", False, NORMAL_RATE, stats.norm()),
        ("Normal(0, 1e-6)", False, NORMAL_RATE, stats.norm(0, 1e-6)),
        ("Normal(-1e6, 1e-2)", True, NORMAL_RATE, stats.norm(-1e6, 1e-2)),
        ("exp(3000 - (x-116)^2/8)", True, NORMAL_RATE, stats.norm(116, 2)),
        ("1/(1+x^2)", False, np.pi / 4, stats.cauchy()),
        ("Cauchy(0, 1e6)", False, np.pi / 4, stats.cauchy(0, 1e6)),
        ("Pareto(1, 1)", False, 0.5, stats.pareto(1)),
        ("Gamma(1, 3)", False, np.e / 4, stats.expon(scale=1 / 3)),
        ("exp(x) on (-inf, 0)", True, np.e / 4, stats.weibull_max(1)),
        ("Uniform(-3, -2)", False, 1 / 6, stats.uniform(-3, 1)),
        ("Uniform(-3, -2)", True, 0.5, stats.uniform(-3, 1)),
        (stats.laplace(7, 2), True, np.e / 4, stats.laplace(7, 2)),
        (lambda x: np.exp(-(x**2)), False, NORMAL_RATE, stats.norm(0, 0.5**0.5)),
    ],
)
def test_rate_and_law(target, shift, rate, truth):
    n = 40_000
    run = ratio_of_uniforms(target, n=n, shift_to_mode=shift, seed=2)
    assert run.findings == ()
    assert run.proposals.size == n
    assert run.exact_acceptance_rate == pytest.approx(rate, rel=1e-5)
    assert abs(run.acceptance_rate - rate) < 4 * np.sqrt(rate * (1 - rate) / n)
    assert stats.kstest(run.samples, truth.cdf).pvalue > 1e-3


def test_the_fit_notices_a_rectangle_that_cuts_the_region(monkeypatch):
    box = ratio_of_uniforms("Normal(0, 1)", n=1).rectangle
    monkeypatch.setattr(sampler, "rectangle", lambda *_: replace(box, right=0.85 * box.right))
    assert ratio_of_uniforms("Normal(0, 1)", n=40_000, seed=2).fit.p_value < 1e-6


def test_a_small_far_peak_widens_the_rectangle():
    run = ratio_of_uniforms("0.999 Normal(0, 1) + 0.001 Normal(500, 1)", n=1)
    assert run.v_max == pytest.approx(500 * np.sqrt(0.001 * stats.norm.pdf(0)), rel=1e-4)


@pytest.mark.parametrize("shift", [False, True])
@pytest.mark.parametrize("target", ["Poisson(4)", "Table(-2: 0.2, 0: 0.5, 5: 0.3)"])
def test_discrete_targets(target, shift):
    run = ratio_of_uniforms(target, n=40_000, shift_to_mode=shift, seed=1)
    assert run.fit.p_value > 1e-3
    assert abs(run.acceptance_rate - run.exact_acceptance_rate) < 4 * 0.5 / 200


@pytest.mark.parametrize(
    ("target", "place", "words"),
    [
        ("Gamma(0.5, 1)", 0, "shape of at least 1"),
        ("Gamma(0.99, 1)", 0, "bounded density"),
        ("Beta(2, 0.5)", 1, "near x = 1"),
        ("x^(-1.5) on (1, inf)", np.inf, "1/x²"),
        ("StudentT(0.95)", -np.inf, "1/x²"),
    ],
)
def test_an_unbounded_region_is_explained(target, place, words):
    with pytest.raises(InputError, match=words) as caught:
        ratio_of_uniforms(target)
    assert caught.value.code == "unbounded-region"
    assert place in caught.value.regions[0]


def test_a_sliver_of_a_region_is_reported_with_the_shift_as_its_fix():
    (finding,) = ratio_of_uniforms("Normal(1e6, 1)", seed=1).findings
    assert finding.code == "low-acceptance"
    assert ratio_of_uniforms("Normal(1e6, 1)", **finding.fix.arguments).findings == ()


def test_raising_n_extends_the_run():
    short, long = (ratio_of_uniforms("Beta(2, 4)", n=n, seed=5).proposals for n in (100, 50_000))
    assert np.array_equal(short, long[:100])


@pytest.mark.parametrize("settings", [{"n": 0}, {"n": 1e9}, {"shift_to_mode": "no"}, {"seed": -1}])
def test_bad_settings_are_named(settings):
    with pytest.raises(InputError) as caught:
        ratio_of_uniforms("Normal(0, 1)", **settings)
    assert [caught.value.argument] == list(settings)


def test_a_discrete_draw_is_the_integer_nearest_to_the_ratio():
    run = ratio_of_uniforms("Poisson(4.5)", n=2000, shift_to_mode=True, seed=1)
    np.testing.assert_array_equal(run.proposals, np.round(4 + run.v / run.u))
    root = np.sqrt(stats.poisson.pmf(run.proposals, 4.5) / stats.poisson.pmf(4, 4.5))
    np.testing.assert_allclose(run.u_limit, root, atol=1e-12)
    np.testing.assert_array_equal(run.accepted, run.u <= root)


def test_the_rate_with_the_shift_the_other_way():
    runs = [ratio_of_uniforms("Uniform(-3, -2)", n=1, shift_to_mode=on) for on in (False, True)]
    assert [run.other_acceptance_rate for run in runs] == pytest.approx([1 / 2, 1 / 6], rel=1e-5)
