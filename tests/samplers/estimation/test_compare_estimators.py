import math

import numpy as np
import pytest
from scipy import stats

from samplers.core.findings import InputError
from samplers.estimation.compare_estimators.sampler import compare_estimators

RATIO = {
    "target": "dcauchy(x, a, b) dnorm(x, mu, sigma)",
    "proposals": ["Normal(mu, sigma)", "Cauchy(a, b)"],
    "h": "x^m",
}
STANDARD = {"m": 1, "a": 0, "b": 1, "mu": 0, "sigma": math.sqrt(0.5)}


@pytest.fixture(scope="module")
def ratio():
    return compare_estimators(**RATIO, parameters=STANDARD, n=512, repeats=800, seed=1)


def test_exact_values_of_the_normal_cauchy_ratio(ratio):
    rejection, normal, cauchy = ratio.estimators
    assert (ratio.exact, ratio.findings) == (0, ())
    assert normal.denominators.exact == pytest.approx(0.241238, abs=1e-6)
    assert rejection.acceptance_rate == pytest.approx(0.757872, abs=1e-6)
    assert rejection.exact_variance == pytest.approx(0.421554, abs=1e-6)
    for estimator, expected in (
        (normal, (0.238188, 0.0138616, 0.00473106)),
        (cauchy, (0.343155, 0.0199702, 0.0488212)),
    ):
        variances = (estimator.exact_numerator_variance, estimator.exact_denominator_variance)
        assert (estimator.exact_variance, *variances) == pytest.approx(expected, rel=1e-5)
    second = compare_estimators(**RATIO, parameters={**STANDARD, "m": 2}, n=2, repeats=2)
    assert second.exact == pytest.approx(0.319484, abs=1e-6)


def test_repeats_have_the_exact_variances(ratio):
    for estimator in ratio.estimators:
        for repeats, variance in (
            (estimator.estimates, estimator.exact_variance),
            (estimator.numerators, estimator.exact_numerator_variance),
            (estimator.denominators, estimator.exact_denominator_variance),
        ):
            assert abs(repeats.variance[-1] * 512 / variance - 1) < 4 * math.sqrt(2 / 800)
            assert abs(repeats.bias[-1]) < 4 * math.sqrt(variance / 512 / 800)


def test_letters_in_a_truncated_law():
    run = compare_estimators(
        "Exponential(k) on (c, inf)", "c + Exponential(1)", parameters={"k": 2, "c": 3}, repeats=2
    )
    assert (run.exact, run.findings) == (pytest.approx(3.5), ())


def test_a_suggestion_mends_one_proposal_within_the_list():
    with pytest.raises(InputError) as error:
        compare_estimators("Normal(0, 1)", "Normal(1, 2); Nromal(0, 2)")
    assert error.value.suggestion == "Normal(1, 2); Normal(0, 2)"


def test_levene(ratio):
    theirs = stats.levene(*(e.estimates.estimates[:, -1] for e in ratio.estimators))
    assert ratio.levene.statistic == pytest.approx(theirs.statistic)
    assert ratio.levene.p_value < 1e-3
    assert compare_estimators("Normal(0, 1)", "Cauchy(0, 1)", rejection=None).levene is None


def test_self_normalising_has_a_bias_of_order_one_over_n():
    # For Exp(1) from Exp(1/2), -∫(x - 1) f²/g = 2(2/3 - 4/9).
    arguments = {"n": 16, "repeats": 3000, "rejection": None, "seed": 1}
    for self_normalized, bias in ((True, 4 / 9), (False, 0)):
        run = compare_estimators(
            "Exponential(1)", "Exponential(0.5)", self_normalized=self_normalized, **arguments
        )
        (estimator,) = run.estimators
        assert estimator.exact_bias == pytest.approx(bias)
        error = math.sqrt(estimator.estimates.variance[-1] / 3000)
        assert abs(estimator.estimates.bias[-1] - bias / 16) < 4 * error


def test_a_bad_proposal_is_named_and_its_fix_works():
    arguments = {"target": "Exponential(1)", "proposals": "Exponential(0.5); Exponential(2.05)"}
    (finding,) = compare_estimators(**arguments, repeats=2).findings
    assert finding.code == "infinite-variance"
    assert "Exponential(2.05)" in finding.message
    assert compare_estimators(**{**arguments, **finding.fix.arguments}, repeats=2).findings == ()


def test_rejection_is_left_out_if_it_cannot_run():
    run = compare_estimators("Normal(0, 1)", ["Normal(0, 0.9)"], repeats=2)
    assert [e.method for e in run.estimators] == ["importance"]
    assert [finding.code for finding in run.findings] == ["unbounded-ratio"]


def test_a_repeat_that_keeps_nothing_is_left_out_of_the_summaries():
    run = compare_estimators("Beta(2, 4)", "Uniform(0, 10)", n=200, seed=1)
    estimates = run.estimators[0].estimates
    early = estimates.estimates[:, 2]
    assert np.isnan(early).any()
    assert estimates.variance[2] == pytest.approx(np.nanvar(early, ddof=1))
    assert len({len(column) for column in run.table().values()}) == 1


@pytest.mark.parametrize(
    ("arguments", "argument"),
    [
        ({"proposals": []}, "proposals"),
        ({"proposals": ["Poisson(1)"]}, "proposals"),
        ({"parameters": {"k": 1}}, "parameters"),
        ({"rejection": "Normal(0, -1)"}, "rejection"),
        ({"n": 10**6}, "repeats"),
    ],
)
def test_bad_settings_are_named(arguments, argument):
    with pytest.raises(InputError) as error:
        compare_estimators(**{"target": "Normal(0, 1)", "proposals": "t(3)", **arguments})
    assert error.value.argument == argument


def test_a_letter_that_is_not_given_has_one_value_in_every_text():
    run = compare_estimators("Bernoulli(p)", ["Bernoulli(0.3)"], h="p x", n=50, repeats=5, seed=1)
    assert run.exact == pytest.approx(0.25)


def test_estimators_are_independent_as_levenes_test_needs(ratio):
    correlations = np.corrcoef([e.estimates.last for e in ratio.estimators])
    assert np.abs(correlations[np.triu_indices(3, 1)]).max() < 4 / math.sqrt(800)


def test_the_figures_at_the_full_n(ratio):
    rejection, normal, _ = ratio.estimators
    assert abs(rejection.accepted_share - 0.757872) < 4 * math.sqrt(0.758 * 0.242 / 512 / 800)
    assert normal.accepted_share is None
    run = compare_estimators("Exponential(1)", "Exponential(0.5)", n=16, repeats=2, rejection=None)
    (biased,) = run.estimators
    assert biased.exact_final_bias == pytest.approx(4 / 9 / 16)
    assert biased.exact_final_mean_squared_error == pytest.approx(20 / 27 / 16 + (4 / 9 / 16) ** 2)


def test_raising_n_or_the_repeats_extends_the_run_whatever_the_batches():
    told = []
    short, long = (
        compare_estimators("Normal(0, 1)", "t(3)", n=n, repeats=r, seed=1, progress=told.append)
        for n, r in ((64, 5), (8000, 7))
    )
    for few, many in zip(short.estimators, long.estimators, strict=True):
        np.testing.assert_allclose(few.estimates.estimates, many.estimates.estimates[:5, :6])
    assert told[2:] == sorted(told[2:])
    assert told[-1] == 1
