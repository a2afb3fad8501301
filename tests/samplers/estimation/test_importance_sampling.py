import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from samplers.core.caching import forget_all
from samplers.core.error_bars import draws_needed, log_draws_needed
from samplers.core.findings import InputError
from samplers.estimation import moments
from samplers.estimation.importance_sampling import findings
from samplers.estimation.importance_sampling.sampler import importance_sampling

PHI = "Normal(0, 1)"
RATIO = "exp(-x^2) / (1 + x^2)"
quick = settings(max_examples=15, deadline=None, derandomize=True, database=None)
scales = st.floats(-6, 6).map(lambda power: 10**power)


def codes(run):
    return [finding.code for finding in run.findings]


def assert_mended(run, target, h):
    fix = run.findings[0].fix.arguments
    n, self_normalized = run.samples.size, run.self_normalized
    mended = importance_sampling(target, h=h, n=n, seed=1, self_normalized=self_normalized, **fix)
    assert mended.findings == ()
    assert mended.estimate == pytest.approx(run.exact, abs=4 * mended.exact_standard_error + 1e-9)


@pytest.mark.parametrize(
    ("target", "proposal", "h", "self_normalized", "exact", "variance"),
    [
        (PHI, PHI, "x > 2.5", False, 0.00620967, 0.00617111),
        (PHI, "Exponential(1)", "x > 2.5", False, 0.00620967, 0.000808617),
        (PHI, "2.5 + Exponential(1)", "x > 2.5", False, 0.00620967, 3.09806e-5),
        ("Gamma(2.5, 1)", "Exponential(0.4)", "(x - 2.5)^2", True, 2.5, 12.205801),
        ("Gamma(2.5, 1)", "Exponential(0.4)", "x", True, 2.5, 2.023760),
        ("Gamma(2.5, 1)", "Exponential(0.4)", "1", False, 1, 0.295206),
        ("Exponential(1)", "Exponential(1)", "x > 5.298317", False, 0.005, 0.004975),
        ("Exponential(1)", "Exponential(0.2)", "x > 5.298317", False, 0.005, 0.000175375),
        ("Exponential(1)", "5.298317 + Exponential(1)", "x > 5.298317", False, 0.005, 0),
        ("Gamma(2, 5)", "Exponential(3)", "x^2", False, 0.24, 0.124540),
        ("Gamma(4, 10)", "Gamma(6, 10)", "x^2", False, 0.2, 0),
        ("Gamma(4, 10)", "optimal", "x^2", False, 0.2, 0),
        (RATIO, "Normal(0, var=1/2)", "x", True, 0, 0.238188),
        (RATIO, "Cauchy(0, 1)", "x", True, 0, 0.343155),
        (PHI, "optimal", "x", False, 0, 2 / math.pi),
        ("Normal(5, 1)", "optimal", "x", True, 5, 2 / math.pi),
        (PHI, "optimal", "x > 2.5", False, 0.00620967, 0),
        (PHI, "optimal", "x > 2.5", True, 0.00620967, 4 * 0.00617111**2),
        ("Binomial(4, 0.5)", "optimal", "x", True, 2, 0.75**2 * (1 + 0.05 * 6 / 16)),
        ("Poisson(3)", "Poisson(4)", "1", False, 1, math.expm1(1 / 4)),
        ("Poisson(3)", "1 + Poisson(3)", "x", False, 3, 0),
    ],
)
def test_worked_examples(target, proposal, h, self_normalized, exact, variance):
    n = 40_000
    run = importance_sampling(target, proposal, h, n, seed=1, self_normalized=self_normalized)
    assert run.findings == ()
    assert run.exact == pytest.approx(exact, rel=2e-6, abs=0)
    assert run.exact_variance == pytest.approx(variance, rel=5e-6, abs=0)
    assert run.estimate == pytest.approx(run.exact, abs=4 * math.sqrt(variance / n) + 1e-9)
    assert run.standard_error == pytest.approx(math.sqrt(variance / n), rel=0.12, abs=1e-10)


def test_the_comparison_with_plain_monte_carlo():
    run = importance_sampling(PHI, "Exponential(1)", "x > 2.5", seed=1)
    assert run.variance_ratio == pytest.approx(0.00617111 / 0.000808617, rel=1e-5)
    assert (run.n_needed(1e-3), run.n_needed(1e-4)) == (3107, 310628)
    assert (run.plain.n_needed(1e-3), run.plain.n_needed(1e-4)) == (23707, 2370605)
    assert run.plain.estimate == np.mean(run.plain.samples > 2.5)
    assert stats.ks_1samp(run.plain.samples, stats.norm.cdf).pvalue > 1e-3
    best = importance_sampling("Gamma(4, 10)", "Gamma(6, 10)", "x^2")
    assert best.exact_plain_variance == pytest.approx(0.044)
    assert (best.variance_ratio, best.n_needed(1e-9)) == (math.inf, 1)
    assert draws_needed(math.inf, 0.1) == math.inf
    assert math.ceil(math.exp(log_draws_needed(run.exact_log_variance, 1e-4))) == 310628


def test_a_normal_proposal_is_too_light_for_a_gamma():
    run = importance_sampling("Gamma(2.5, 1)", "Normal(2, 2)", n=2000, seed=1, self_normalized=True)
    assert codes(run) == ["infinite-variance"]
    assert run.findings[0].regions[0][1] == math.inf
    assert (run.exact_variance, run.variance_ratio, run.n_needed(0.1)) == (math.inf, 0, math.inf)
    assert np.mean(run.weights == 0) == pytest.approx(0.158655, abs=4 * 0.0082)
    assert_mended(run, "Gamma(2.5, 1)", "x")


@quick
@given(scales, st.floats(0.1, 1.99), st.floats(2, 4))
def test_exponential_proposals_on_both_sides_of_twice_the_rate(rate, slow, fast):
    run = importance_sampling(f"Exponential({rate})", f"Exponential({rate * slow})", n=10)
    assert "infinite-variance" not in codes(run)
    exact = (2 / (slow * (2 - slow) ** 3) - 1) / rate**2
    assert run.exact_variance == pytest.approx(exact, rel=1e-6, abs=0)
    run = importance_sampling(f"Exponential({rate})", f"Exponential({rate * fast})", n=10)
    assert codes(run) == ["infinite-variance"]


@quick
@given(scales, st.floats(-1000, 1000), st.floats(0.71, 5), st.floats(0.2, 0.705))
def test_normal_proposals_on_both_sides_of_root_half(sd, place, wide, narrow):
    def run(s):
        target, proposal = f"Normal({place * sd}, {sd})", f"Normal({place * sd}, {s * sd})"
        return importance_sampling(target, proposal, n=10, self_normalized=True)

    exact = sd**2 * wide / (2 - wide**-2) ** 1.5
    assert run(wide).exact_variance == pytest.approx(exact, rel=1e-6, abs=0)
    assert "infinite-variance" not in codes(run(wide))
    assert codes(run(narrow)) == ["infinite-variance"]


@pytest.mark.parametrize(
    ("target", "proposal", "h", "expected"),
    [
        ("Exponential(1)", "Exponential(2.05)", "x", ["infinite-variance"]),
        ("Exponential(1)", "Exponential(1.95)", "x", ["too-few-draws"]),
        ("Uniform(0, 1)", "Beta(2, 1)", "1", ["infinite-variance"]),
        ("Uniform(0, 1)", "Beta(1.9, 1)", "1", []),
        ("Uniform(0, 1)", "Beta(2, 1)", "x", []),
        ("Uniform(0, 1)", "Uniform(0, 1)", "1/sqrt(x)", ["infinite-variance"]),
        ("StudentT(2)", "StudentT(2)", "x", ["infinite-variance"]),
        ("StudentT(3)", "StudentT(3)", "x", []),
        ("Cauchy(0, 1)", "Normal(0, 2)", "abs(x) < 1", []),
        ("Cauchy(0, 1)", "Normal(0, 2)", "x > 1", ["infinite-variance"]),
        ("Geometric(0.3)", "Poisson(3)", "x", ["infinite-variance"]),
        (PHI, "Exponential(1)", "x^2", ["support-not-covered"]),
        (PHI, "3 + Exponential(1)", "x > 2.5", ["support-not-covered"]),
        (PHI, "Uniform(1, 2)", "1 < x < 2", []),
        ("Poisson(3)", "2 + Poisson(3)", "x", ["support-not-covered"]),
        (PHI, PHI, "x > 4.5", ["too-few-draws"]),
        (PHI, "Normal(4.5, 1)", "x > 4.5", []),
        (PHI, "Normal(8, 1)", "x^2", ["too-few-draws"]),
        (PHI, PHI, "exp(5x)", ["too-few-draws"]),
        (PHI, PHI, "exp(x)", []),
        ("Normal(0, 1e-5)", PHI, "x^2", ["too-few-draws"]),
        ("Poisson(2)", "Poisson(2)", "x > 12", ["too-few-draws"]),
    ],
)
def test_findings_and_their_fixes(target, proposal, h, expected):
    run = importance_sampling(target, proposal, h, seed=1)
    assert codes(run) == expected
    if expected:
        assert_mended(run, target, h)


def test_a_rare_event_is_not_flagged_once_runs_are_sure_to_see_it():
    assert codes(importance_sampling(PHI, PHI, "x > 2.5", n=300)) == ["too-few-draws"]
    assert codes(importance_sampling(PHI, PHI, "x > 2.5", n=1000)) == []
    assert codes(importance_sampling(PHI, "Normal(0, 2)", "x^2", n=2)) == []


def test_a_variance_too_vast_to_integrate_is_not_taken_for_zero():
    run = importance_sampling("Beta(2, 5)", "Normal(0, 1e-6)", "log(x)")
    assert "too-few-draws" in codes(run)
    assert run.exact_variance > 0


@pytest.mark.parametrize(
    ("law", "h", "expected"),
    [
        ("Gamma(0.005, 1)", "log(x)", ["rounded-draws"]),
        ("Beta(1, 0.05)", "x < 1", ["rounded-draws"]),
        ("Beta(1, 0.05)", "x", []),
        ("Gamma(0.5, 1)", "log(x)", []),
    ],
)
def test_draws_that_round_onto_an_end(law, h, expected):
    assert codes(importance_sampling(law, law, h, seed=1)) == expected


def test_self_normalising_needs_draws_where_the_weight_is():
    run = importance_sampling("Normal(0, 1e-6)", "Normal(0, 1e6)", "|x| < 1", self_normalized=True)
    assert codes(run) == ["too-few-draws"]


def test_self_normalising_needs_the_whole_support():
    run = importance_sampling(PHI, "Exponential(1)", "x > 2.5", seed=1, self_normalized=True)
    assert codes(run) == ["support-not-covered"]
    assert "0.0124193" in run.findings[0].message
    assert run.estimate == pytest.approx(2 * run.exact, abs=4 * run.exact_standard_error)
    assert run.standard_error == pytest.approx(run.exact_standard_error, rel=0.1)
    assert_mended(run, PHI, "x > 2.5")


@pytest.mark.parametrize(
    ("target", "h", "exact"),
    [
        ("Cauchy(0, 1)", "x", math.nan),
        ("Exponential(1)", "exp(x)", math.inf),
        (PHI, "1/x", math.nan),
    ],
)
def test_an_expectation_that_does_not_exist(target, h, exact):
    run = importance_sampling(target, target, h, seed=1)
    assert codes(run) == ["not-integrable"]
    assert run.exact == pytest.approx(exact, nan_ok=True)
    assert (run.exact_variance, run.variance_ratio) == (math.inf, None)
    with pytest.raises(InputError, match="no optimal proposal"):
        importance_sampling(target, "optimal", h)


@pytest.mark.parametrize("target", [PHI, "7 exp(-x^2/2)"])
def test_equal_weights(target):
    run = importance_sampling(target, PHI, "x^2", n=1000, seed=1)
    assert (run.findings, run.pareto_k) == ((), None)
    assert run.ess == pytest.approx(1000)
    assert run.variance_ratio == pytest.approx(1)


def test_ess_and_pareto_k_match_the_weights_law():
    run = importance_sampling("Exponential(1)", "Exponential(4)", n=100_000, seed=1)
    assert run.pareto_k == pytest.approx(0.75, abs=4 * 1.75 / math.sqrt(948))
    run = importance_sampling("Gamma(2.5, 1)", "Exponential(0.4)", n=100_000, seed=1)
    assert run.ess == pytest.approx(100_000 / 1.295206, rel=0.01)
    assert run.pareto_k < 0


@pytest.mark.parametrize("level", [8, 30])
def test_far_tails_keep_their_digits(level):
    run = importance_sampling(PHI, f"{level} + Exponential({level})", f"x > {level}", seed=1)
    assert run.findings == ()
    assert run.exact == pytest.approx(stats.norm.sf(level), rel=1e-8, abs=0)
    assert abs(run.estimate - run.exact) < 4 * run.standard_error
    assert run.standard_error == pytest.approx(run.exact_standard_error, rel=0.3, abs=0)


@pytest.mark.parametrize("self_normalized", [False, True])
def test_raising_n_extends_the_run_and_analyses_nothing(self_normalized, monkeypatch):
    def run(n):
        return importance_sampling(PHI, "Cauchy", "x^2", n, seed=2, self_normalized=self_normalized)

    short = run(500)
    with monkeypatch.context() as patch:
        patch.setattr(moments, "integrate", lambda *_, **__: pytest.fail("integrated again"))
        long = run(5000)
    assert long.running.estimate[499] == pytest.approx(short.estimate)
    assert long.running.standard_error[499] == pytest.approx(short.standard_error)
    np.testing.assert_array_equal(long.plain.samples[:500], short.plain.samples)
    assert {len(column) for column in long.table().values()} == {5000}


@pytest.mark.parametrize("self_normalized", [False, True])
def test_the_band_covers_95_percent_of_runs(self_normalized):
    hits = 0
    for seed in range(400):
        run = importance_sampling(
            PHI, "Laplace(0, 1)", "x^2", 400, seed, self_normalized=self_normalized
        )
        low, high = run.running.band
        hits += low[-1] < 1 < high[-1]
    assert abs(hits / 400 - 0.95) < 3.5 * math.sqrt(0.95 * 0.05 / 400)


def test_the_sweep_follows_the_closed_form():
    sweep = importance_sampling("Exponential(1)", "Exponential(1.2)").variance_sweep("rate")
    rate, finite = sweep.values, sweep.values < 2
    exact = 2 / (rate[finite] * (2 - rate[finite]) ** 3) - 1
    assert sweep.variances[finite] == pytest.approx(exact, rel=1e-6)
    assert set(sweep.variances[~finite]) == {math.inf}
    assert sweep.best == pytest.approx(0.5, rel=0.03)


def test_the_sweep_does_not_reward_a_biased_proposal():
    sweep = importance_sampling(PHI, "2 + Exponential(1)", "x > 2.5").variance_sweep("shift")
    np.testing.assert_array_equal(sweep.biased, sweep.values > 2.5)
    assert 2.4 < sweep.best <= 2.5


def test_h_as_a_callable_or_with_letters():
    for h in (np.cos, math.cos):
        assert importance_sampling(PHI, "Cauchy", h, n=100).exact == pytest.approx(math.exp(-0.5))
    run = importance_sampling(PHI, "Cauchy", lambda x: x > 2.5)
    assert run.exact == pytest.approx(stats.norm.sf(2.5), rel=1e-6)
    run = importance_sampling(PHI, "Cauchy", "x > c", h_parameters={"c": 2})
    assert run.exact == pytest.approx(stats.norm.sf(2))


def test_h_need_only_be_defined_on_the_target():
    run = importance_sampling("Exponential(1)", "Cauchy", "log(x)", seed=1)
    assert run.findings == ()
    assert run.estimate == pytest.approx(-np.euler_gamma, abs=4 * run.exact_standard_error)


@pytest.mark.parametrize(
    ("change", "code", "argument"),
    [
        ({"h": "log(x)"}, "undefined-integrand", "h"),
        (
            {"target": "Poisson(1)", "proposal": "Poisson(2)", "h": "1/x"},
            "undefined-integrand",
            "h",
        ),
        ({"h": "exp(x + 800)"}, "out-of-range", "h"),
        ({"h": "x > 40"}, "out-of-range", "h"),
        ({"h": "x +"}, "bad-formula", "h"),
        ({"h": None}, "bad-setting", "h"),
        ({"h": lambda x: "one"}, "undefined-integrand", "h"),
        ({"h_parameters": {"k": 1}}, "bad-setting", "h"),
        ({"n": 0.5}, "bad-setting", "n"),
        ({"self_normalized": "no"}, "bad-setting", "self_normalized"),
        ({"proposal": "Poisson(2)"}, "kind-mismatch", "proposal"),
        (
            {"target": "Beta(2, 2)", "proposal": "Uniform(2, 3)", "self_normalized": True},
            "support-not-covered",
            "proposal",
        ),
    ],
)
def test_bad_input_names_its_argument(change, code, argument):
    with pytest.raises(InputError) as refusal:
        importance_sampling(**{"target": PHI, "proposal": "Cauchy", **change})
    assert (refusal.value.code, refusal.value.argument) == (code, argument)


@pytest.mark.parametrize(
    ("proposal", "h", "enough"),
    [
        (PHI, "exp(x)", True),
        (PHI, "exp(4x)", False),
        ("Normal(1, 1)", "1", True),
        ("Normal(4, 1)", "1", False),
    ],
)
def test_too_few_draws_means_that_error_bars_really_fail(proposal, h, enough):
    runs = [importance_sampling(PHI, proposal, h, 1000, seed) for seed in range(200)]
    far_off = np.mean([abs(run.estimate - run.exact) > 4 * run.standard_error for run in runs])
    assert codes(runs[0]) == ([] if enough else ["too-few-draws"])
    assert (far_off < 0.05) == enough


def test_the_weights_are_those_of_the_normalised_target():
    run = importance_sampling("7 exp(-x) on (0, inf)", "Normal(1, 2)", "x < 1", n=500, seed=1)
    x = run.samples
    w = stats.expon.pdf(x) / stats.norm.pdf(x, 1, 2)
    np.testing.assert_allclose(run.weights, w)
    np.testing.assert_allclose(np.exp(run.log_weight_at(x)), w)
    terms = w * (x < 1)
    assert (run.estimate, run.variance) == pytest.approx((terms.mean(), terms.var(ddof=1)))
    assert run.largest_weight_share == pytest.approx(w.max() / w.sum())
    assert run.zero_share == np.mean(x < 0)
    assert run.running_ess[-1] == pytest.approx(w.sum() ** 2 / (w * w).sum())


def test_what_follows_from_the_exact_variance():
    run = importance_sampling("Gamma(2, 5)", "Exponential(3)", "x^2", n=10)
    assert run.precision_at(np.array([100.0])) == pytest.approx(
        [0.1959964 * 0.12454**0.5], rel=1e-5
    )
    assert run.optimal_proposal.cdf(1) == pytest.approx(stats.gamma.cdf(1, 4, scale=1 / 5))
    assert importance_sampling("Cauchy(0, 1)", "Cauchy(0, 1)", n=10).optimal_proposal is None


def test_an_h_that_overflows_where_there_is_no_weight_spoils_nothing():
    run = importance_sampling(
        "Beta(2, 2)", "Cauchy(0, 9)", "exp(x^2)", 2000, 1, self_normalized=True
    )
    assert np.isinf(run.values).any()
    assert abs(run.estimate - run.exact) < 4 * run.exact_standard_error


def test_a_term_is_kept_when_h_overflows_and_its_weight_underflows():
    # h·f/g = −1 at every x, since g is h·f normalised.
    run = importance_sampling(PHI, "Normal(50, 1)", "-exp(50x - 1250)", n=100, seed=1)
    assert np.isinf(run.values).all()
    assert run.estimate == pytest.approx(-1)


def test_the_plain_run_has_random_numbers_of_its_own():
    run = importance_sampling(PHI, "Normal(0, 2)", n=2000, seed=1)
    assert abs(np.corrcoef(run.samples, run.plain.samples)[0, 1]) < 4 / math.sqrt(2000)


@pytest.mark.parametrize(("self_normalized", "searches"), [(False, 1), (True, 2)])
def test_a_new_rate_redoes_only_the_variances(self_normalized, searches, monkeypatch):
    forget_all()

    def run(rate):
        proposal = f"Exponential({rate})"
        return importance_sampling(PHI, proposal, "x > 2.5", self_normalized=self_normalized)

    run(1)
    calls = []
    for module, name in ((moments, "integrate"), (findings, "regions_above")):
        search = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *a, s=search, **k: calls.append(s) or s(*a, **k))
    run(0.987)
    assert len(calls) == searches


@pytest.mark.parametrize(
    ("proposal", "share"),
    [
        ("Uniform(0, 1)", 1 / 4),
        ("Uniform(0, 3)", 3 / 4),
        ("1/2 Uniform(0, 1) + 1/2 Uniform(2, 3)", 2 / 4),
    ],
)
def test_proposals_that_reach_different_places_share_no_limit(proposal, share):
    run = importance_sampling("Uniform(0, 4)", proposal, "1", n=10, seed=1)
    assert run.estimate == pytest.approx(share)
    assert f"converges to {share:g}," in run.findings[0].message


def test_a_function_that_underflows_is_not_said_to_have_a_gap_there():
    run = importance_sampling(PHI, lambda x: np.where(x > 0, np.exp(-x * x / 8), 0), n=10)
    assert run.findings[0].regions == ((-math.inf, pytest.approx(0)),)
