import math

import numpy as np
import pytest
from scipy import integrate, stats

from samplers.core.findings import InputError
from samplers.proposals import ratio
from samplers.rejection.accept_reject.sampler import accept_reject

TRIG = "(1 + cos(x)^2 + 2 sin(2x)^2) exp(-x^2/2)"
COVER = "(1 + sin(6x)^2 + 3 cos(x)^2 sin(4x)^2) exp(-x^2/2)"
PHI = "Normal(0, 1)"
ROOT_2PI = math.sqrt(2 * math.pi)


def codes(run):
    return [finding.code for finding in run.findings]


def assert_rate_is_as_exact(run):
    p = run.exact_acceptance_rate
    assert abs(run.acceptance_rate - p) <= 4 * math.sqrt(p * (1 - p) / run.proposals.size) + 1e-9


def assert_mean(run, mean, variance):
    assert abs(run.samples.mean() - mean) < 4 * math.sqrt(variance / run.samples.size)


@pytest.mark.parametrize(
    ("target", "proposal", "M", "smallest", "at", "rate", "mean", "variance"),
    [
        ("Beta(2, 4)", "box", 2.2, 135 / 64, 0.25, 0.454545, 1 / 3, 2 / 63),
        ("Beta(2, 4)", "Uniform(0, 1)", None, 135 / 64, 0.25, 0.474074, 1 / 3, 2 / 63),
        ("Beta(3, 5)", "box", None, 560 / 243, 1 / 3, 0.433929, 3 / 8, 15 / 576),
        ("Beta(2.7, 6.3)", "box", None, 2.669744, 0.242857, 0.374568, 0.3, 0.021),
        ("Beta(2.7, 6.3)", "Beta(2, 6)", None, 1.671808, 0.7, 0.598155, 0.3, 0.021),
        ("Binomial(10, 1/4)", "Geometric(1/4)", None, 2.373047, 3, 0.421399, 2.5, 1.875),
        ("Binomial(10, 1/4)", "Geometric(1/4)", 2.374047, 2.373047, 3, 0.421222, 2.5, 1.875),
        (TRIG, PHI, None, 8.851531, None, 0.727032, 0, 0.896662),
        (TRIG, PHI, 4 * ROOT_2PI, 8.851531, None, 0.641833, 0, 0.896662),
        (COVER, PHI, None, 10.940306, None, 0.538773, 0, 0.827342),
        (COVER, PHI, 5 * ROOT_2PI, 10.940306, None, 0.470300, 0, 0.827342),
        ("ChiSquare(3)", "Exponential(1/3)", None, 1.257317, 3, 0.795345, 3, 6),
        ("exp(-2cos(x)) on (0, 2pi)", "box", None, 46.426809, math.pi, 0.308508, math.pi, 0.764462),
        (
            "Gamma(5.3, 1.4)",
            "Gamma(5, 7/5.3)",
            None,
            1.030531,
            3.785714,
            0.970373,
            3.785714,
            2.704082,
        ),
        (PHI, "Cauchy(0, 1)", None, 1.520347, None, 1 / 1.520347, 0, 1),
        ("exp(-x^2) / (1 + x^2)", "Normal(0, var=1/2)", None, 1.772454, 0, 0.757872, 0, 0.319484),
    ],
)
def test_worked_examples(target, proposal, M, smallest, at, rate, mean, variance):
    run = accept_reject(target, proposal, n=20_000, M=M, seed=1)
    assert run.findings == ()
    assert run.smallest_M == pytest.approx(smallest, rel=1e-6)
    assert at is None or run.peak_at == pytest.approx(at, abs=1e-4)
    assert run.exact_acceptance_rate == pytest.approx(rate, abs=1e-6)
    assert run.exact_tries_per_draw == pytest.approx(1 / rate, rel=1e-5)
    assert run.law is run.target
    assert (run.law.mean, run.law.variance) == pytest.approx((mean, variance), abs=1e-6)
    assert_rate_is_as_exact(run)
    assert_mean(run, mean, variance)
    assert run.fit.p_value > 1e-3


def test_a_low_envelope_gives_the_clipped_law():
    run = accept_reject("Beta(2, 6)", "Uniform(0, 1)", n=20_000, M=1, seed=1)
    (finding,) = run.findings
    assert finding.code == "envelope-too-low"
    assert "2.813143" in finding.message
    assert stats.beta.pdf(finding.regions[0], 2, 6) == pytest.approx([1, 1])
    area = integrate.quad(
        lambda x: min(stats.beta.pdf(x, 2, 6), 1), 0, 1, points=finding.regions[0]
    )
    assert run.exact_acceptance_rate == pytest.approx(area[0], abs=1e-8)
    assert run.law.mean == pytest.approx(0.289465, abs=1e-6)
    assert_mean(run, 0.289465, run.law.variance)
    assert_rate_is_as_exact(run)
    assert run.accept_probability.max() > 2.8
    assert run.fit.p_value < 1e-10
    assert accept_reject("Beta(2, 6)", "Uniform(0, 1)", **finding.fix.arguments).findings == ()


def test_four_phi_does_not_cover_the_unnormalised_trig_density():
    run = accept_reject(TRIG, PHI, M=4, seed=1)
    assert codes(run) == ["envelope-too-low"]
    low, high = np.transpose(run.findings[0].regions)
    assert np.sum(stats.norm.cdf(high) - stats.norm.cdf(low)) == pytest.approx(0.8728, abs=1e-4)
    assert run.law.variance == pytest.approx(0.954979, abs=1e-6)


def test_a_low_envelope_over_a_discrete_target():
    run = accept_reject("Binomial(10, 0.25)", "Geometric(0.25)", M=1.5, seed=1)
    k = np.arange(11)
    kept = np.minimum(stats.binom.pmf(k, 10, 0.25) / 1.5, 0.25 * 0.75**k)
    assert run.findings[0].regions == ((2, 4),)
    assert run.exact_acceptance_rate == pytest.approx(kept.sum())
    assert run.law.pdf(k) == pytest.approx(kept / kept.sum())


@pytest.mark.parametrize(("M", "expected"), [(2.66974, []), (2.6696, ["envelope-too-low"])])
def test_a_printed_M_is_no_alarm(M, expected):
    assert codes(accept_reject("Beta(2.7, 6.3)", "box", n=10, M=M)) == expected


@pytest.mark.parametrize(
    ("target", "proposal", "place"),
    [
        ("Beta(0.5, 0.5)", "Uniform(0, 1)", "near x = 0 and near x = 1"),
        ("Beta(2, 0.5)", "box", "near x = 1"),
        ("Cauchy(0, 1)", "Normal(0, 5)", "as x → −∞ and as x → ∞"),
        ("ChiSquare(3)", "Normal(3, 2.5)", "as x → ∞"),
        ("Gamma(5.3, 1.4)", "Gamma(5, 1.4)", "as x → ∞"),
    ],
)
def test_an_unbounded_ratio_is_refused_unless_M_is_given(target, proposal, place):
    with pytest.raises(InputError, match=place) as refusal:
        accept_reject(target, proposal)
    assert refusal.value.code == "unbounded-ratio"
    assert refusal.value.regions
    assert accept_reject(target, n=100, **refusal.value.fix.arguments).findings == ()
    run = accept_reject(target, proposal, M=3, seed=1)
    assert codes(run) == ["unbounded-ratio"]
    assert run.smallest_M == math.inf
    assert_rate_is_as_exact(run)
    assert stats.ks_1samp(run.samples, run.law.cdf).pvalue > 1e-3


def test_uncovered_support():
    run = accept_reject(PHI, "Exponential(1)", seed=1)
    (finding,) = run.findings
    assert (finding.code, finding.regions) == ("support-not-covered", ((-math.inf, 0),))
    assert "50%" in finding.message
    assert run.exact_acceptance_rate == pytest.approx(math.sqrt(math.pi / (2 * math.e)))
    assert run.law.mean == pytest.approx(math.sqrt(2 / math.pi))
    assert_rate_is_as_exact(run)
    assert accept_reject(PHI, **finding.fix.arguments).findings == ()


def test_a_proposal_in_the_far_tail_still_overlaps():
    run = accept_reject(PHI, "Uniform(10, 11)", seed=1)
    assert run.law.mean == pytest.approx(10.098068)
    assert_rate_is_as_exact(run)


def test_supports_that_do_not_meet():
    with pytest.raises(InputError) as refusal:
        accept_reject("Beta(2, 2)", "Uniform(2, 3)")
    assert refusal.value.code == "support-not-covered"
    run = accept_reject("Beta(2, 2)", "Uniform(2, 3)", M=2)
    assert codes(run) == ["support-not-covered"]
    assert (run.samples.size, run.exact_acceptance_rate, run.law, run.fit) == (0, 0, None, None)
    assert run.tries_per_draw == run.exact_tries_per_draw == math.inf


def test_the_box():
    assert accept_reject("Binomial(10, 0.5)", "box").smallest_M == pytest.approx(11 * 252 / 1024)
    run = accept_reject(PHI, "box")
    assert run.proposal.support == pytest.approx(run.target.window)
    assert codes(run) == ["support-not-covered"]
    assert codes(accept_reject("Poisson(4)", "box")) == ["support-not-covered"]


@pytest.mark.parametrize(
    ("target", "proposal", "M", "mean", "sd"),
    [
        ("x^1800 (1-x)^1200 on (0, 1)", "box", 0, 0.599933, 0.00894005),
        ("x^249 exp(-0.9(x + 1/x)) on (0, inf)", "Cauchy(278, 15)", math.inf, 277.7814, 17.5682),
    ],
)
def test_an_M_that_no_double_holds(target, proposal, M, mean, sd):
    run = accept_reject(target, proposal, n=20_000, seed=1)
    assert (run.M, run.findings) == (M, ())
    assert_mean(run, mean, sd**2)
    assert_rate_is_as_exact(run)
    wrong = accept_reject(target, proposal, M=1, seed=1)
    assert wrong.findings[0].fix.arguments == {"M": None}
    assert_rate_is_as_exact(wrong)


def test_draws_rounded_onto_a_pole_are_judged_like_their_neighbours():
    run = accept_reject("Beta(2, 0.05)", "Beta(1, 0.05)", seed=1)
    assert np.any(run.proposals == 1)
    assert_rate_is_as_exact(run)


def test_a_hopeless_acceptance_rate_is_reported():
    run = accept_reject("Normal(0, 1e-6)", "Cauchy(0, 1)", seed=1)
    assert codes(run) == ["low-acceptance"]
    assert accept_reject("Normal(0, 1e-6)", **run.findings[0].fix.arguments).findings == ()


def test_counting_accepted_draws():
    run = accept_reject("Beta(3, 5)", "box", n=9000, seed=1, count="accepted")
    assert run.samples.size == 9000
    assert run.accepted[-1]
    assert_rate_is_as_exact(run)
    by_tries = accept_reject("Beta(3, 5)", "box", n=run.proposals.size, seed=1)
    np.testing.assert_array_equal(run.samples, by_tries.samples)


@pytest.mark.parametrize("proposal", ["box", "Uniform(2, 3)"])
def test_an_endless_wait_is_refused(proposal):
    with pytest.raises(InputError) as refusal:
        accept_reject("Beta(3, 5)", proposal, n=100, M=1e9, count="accepted")
    assert refusal.value.code == "too-large"


def test_M_n_and_seed_reuse_the_random_numbers_and_the_analysis():
    first = accept_reject("Beta(2, 4)", "Beta(2, 3)", n=100, seed=3)
    analysis = ratio.peak(first.target, first.proposal)
    second = accept_reject("Beta(2, 4)", "Beta(2, 3)", n=100_000, M=5, seed=3)
    np.testing.assert_array_equal(first.proposals, second.proposals[:100])
    np.testing.assert_array_equal(first.uniforms, second.uniforms[:100])
    assert accept_reject("Beta(2, 4)", "Beta(2, 3)", seed=4).proposals[0] != first.proposals[0]
    assert ratio.peak(second.target, second.proposal) is analysis


def test_scipy_laws_and_callables():
    run = accept_reject(lambda x: np.exp(-(x**2) / 2), stats.cauchy(), seed=1)
    assert run.findings == ()
    assert run.smallest_M == pytest.approx(1.520347 * ROOT_2PI)
    assert {len(column) for column in run.table().values()} == {10_000}


@pytest.mark.parametrize(
    ("change", "code", "argument"),
    [
        ({"n": 0}, "bad-setting", "n"),
        ({"n": 10**9}, "too-large", "n"),
        ({"M": -1}, "bad-setting", "M"),
        ({"M": math.nan}, "bad-setting", "M"),
        ({"count": "all"}, "bad-setting", "count"),
        ({"seed": -1}, "bad-setting", "seed"),
        ({"target": "x^"}, "bad-formula", "target"),
        ({"proposal": "exp(-x"}, "bad-formula", "proposal"),
        ({"proposal": "Poisson(2)"}, "kind-mismatch", "proposal"),
        ({"target": "Poisson(2)"}, "kind-mismatch", "proposal"),
    ],
)
def test_bad_input_names_its_argument(change, code, argument):
    with pytest.raises(InputError) as refusal:
        accept_reject(**{"target": "Beta(2, 4)", "proposal": "Uniform(0, 1)", **change})
    assert (refusal.value.code, refusal.value.argument) == (code, argument)


def test_a_sound_run_follows_its_own_target_however_it_was_spelled_before():
    for target in ("Beta(2.5, 4)", "Beta(5/2, 4)"):
        run = accept_reject(target, "box", n=5, seed=1)
        assert run.law is run.target


@pytest.mark.parametrize("count", ["tries", "accepted"])
def test_each_try_is_decided_as_on_the_blackboard(count):
    run = accept_reject("Beta(2.7, 6.3)", "Beta(2, 6)", n=5000, M=2, seed=1, count=count)
    x, u = run.proposals, run.uniforms
    f_over_Mg = stats.beta.pdf(x, 2.7, 6.3) / (2 * stats.beta.pdf(x, 2, 6))
    np.testing.assert_allclose(run.accept_probability, f_over_Mg)
    np.testing.assert_array_equal(run.accepted, u <= f_over_Mg)
    np.testing.assert_allclose(run.log_ratio(x), np.log(2 * f_over_Mg), atol=1e-12)


def test_the_tries_are_spread_evenly_under_the_envelope():
    n = 100_000
    run = accept_reject("Beta(2, 4)", "box", n=n, seed=1)
    counts = np.histogram2d(run.proposals, run.uniforms, 8, [(0, 1), (0, 1)])[0]
    assert stats.chisquare(counts.ravel()).pvalue > 1e-3
    assert abs(run.uniforms.mean() - 1 / 2) < 4 * math.sqrt(1 / 12 / n)


def test_the_cost_of_a_draw_is_a_mean_of_geometric_waits():
    run = accept_reject("Beta(2, 4)", "box", n=8000, M=4, seed=1)
    error = stats.geom.std(1 / 4) / math.sqrt(2000)
    assert run.cost == pytest.approx((8000 / run.samples.size, 4, error))


def test_the_ratio_is_undefined_where_nothing_is_proposed():
    run = accept_reject(PHI, "Exponential(1)", n=1)
    assert np.isnan(run.log_ratio(np.array([-1.0, 1.0]))).tolist() == [True, False]
