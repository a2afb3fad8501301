import numpy as np
import pytest
from scipy import integrate, stats

from samplers.core.findings import InputError
from samplers.rejection.tailored_von_mises.envelope import LAST_VALID_TANGENT
from samplers.rejection.tailored_von_mises.sampler import tailored_von_mises


def assert_rate_fits(run):
    rate, n = run.exact_acceptance_rate, run.accepted.size
    assert abs(run.acceptance_rate - rate) <= 4 * np.sqrt(rate * (1 - rate) / n) + 1e-12


@pytest.mark.parametrize(
    ("kappa", "rate"), [(0.1, 0.986587), (0.5, 0.940782), (2, 0.825584), (10, 0.767022)]
)
def test_exact_acceptance_rate(kappa, rate):
    assert tailored_von_mises(kappa, n=1).exact_acceptance_rate == pytest.approx(rate, abs=1e-6)


@pytest.mark.parametrize(("tangent", "rate"), [("safe", 0.811650), ("least-area", 0.812930)])
def test_untruncated_exponentials(tangent, rate):
    run = tailored_von_mises(2, tangent=tangent, truncated=False, n=200_000, seed=1)
    assert run.exact_acceptance_rate == pytest.approx(rate, abs=1e-6)
    assert_rate_fits(run)
    assert run.samples.min() >= 0
    assert run.samples.max() <= 2 * np.pi < run.proposals.max()


@pytest.mark.parametrize("kappa", [1e-9, 0.1, 1.5, 2, 40, 1e6, 1e12])
def test_draws_follow_the_law(kappa):
    run = tailored_von_mises(kappa, n=20_000, seed=2)
    assert run.findings == ()
    assert stats.kstest(run.samples, stats.vonmises(kappa, loc=np.pi).cdf).pvalue > 1e-3
    assert run.fit.p_value > 1e-3
    assert_rate_fits(run)


@pytest.mark.parametrize("kappa", [*np.geomspace(1e-300, 1e300, 13), 1.5, 1.53, 3])
def test_the_safe_tangent_is_an_envelope_for_every_kappa(kappa):
    run = tailored_von_mises(kappa, mean=0, n=2000, seed=1)
    d = np.concatenate([np.linspace(0, np.pi, 2001), np.abs(run.offsets)])
    assert run.envelope.log_ratio(d).max() < 1e-12
    assert run.exact_acceptance_rate > 0.76
    assert_rate_fits(run)


def test_the_sign_of_the_cosine_moves_the_centre():
    minus, plus = (tailored_von_mises(2, mean=mean, n=100_000, seed=1) for mean in (np.pi, 0))
    assert minus.exact_resultant == pytest.approx(0.697775, abs=1e-6)
    for run, expected in ((minus, -0.697775), (plus, 0.697775)):
        cosines = np.cos(run.samples)
        assert abs(cosines.mean() - expected) < 4 * stats.sem(cosines)
        variance = 1 - 0.697775 / 2 - 0.697775**2  # E cos² = 1 − I₁/(κ I₀)
        figure = cosines.mean(), expected, np.sqrt(variance / cosines.size)
        assert run.mean_cosine == pytest.approx(figure, abs=1e-6)
    assert minus.target.variance == pytest.approx(0.764462, abs=1e-6)


def test_the_least_area_tangent_fails_for_small_kappa():
    a = LAST_VALID_TANGENT
    assert 1 + np.cos(a) == pytest.approx((np.pi - a) * np.sin(a), abs=1e-14)
    assert tailored_von_mises(1.70278, tangent="least-area", n=1).findings == ()
    for kappa in (1.70277, 1, 0.3):
        (finding,) = tailored_von_mises(kappa, tangent="least-area", n=1).findings
        assert finding.code == "envelope-too-low"
        assert (finding.regions[0][0], finding.regions[1][1]) == (0, 2 * np.pi)
        assert tailored_von_mises(kappa, n=1, **finding.fix.arguments).findings == ()


def test_a_low_envelope_has_its_own_rate_and_fails_the_fit():
    run = tailored_von_mises(0.8, tangent=1.5, n=200_000, seed=1)

    def envelope(d):
        return np.exp(0.8 * (np.cos(1.5) - np.sin(1.5) * (d - 1.5)))

    kept = integrate.quad(lambda d: min(envelope(d), np.exp(0.8 * np.cos(d))), 0, np.pi)[0]
    assert run.exact_acceptance_rate == pytest.approx(kept / integrate.quad(envelope, 0, np.pi)[0])
    assert_rate_fits(run)
    assert run.fit.p_value < 1e-6


def test_a_law_narrower_than_a_double_is_reported():
    assert [finding.code for finding in tailored_von_mises(1e40, n=5).findings] == ["too-narrow"]


def test_raising_n_extends_the_run():
    short, long = (tailored_von_mises(2, n=n, seed=5).proposals for n in (100, 1000))
    assert np.array_equal(short, long[:100])


@pytest.mark.parametrize(
    "settings",
    [
        {"kappa": 0},
        {"kappa": np.inf},
        {"tangent": 0},
        {"tangent": 2},
        {"tangent": "best"},
        {"mean": np.nan},
        {"truncated": "no"},
    ],
)
def test_bad_settings_are_named(settings):
    with pytest.raises(InputError) as caught:
        tailored_von_mises(**{"kappa": 2, **settings})
    assert [caught.value.argument] == list(settings)


def test_each_try_is_decided_by_its_own_uniform():
    run = tailored_von_mises(2, mean=0, tangent=0.7, n=2000, seed=1)
    x = run.proposals
    f = np.exp(2 * (np.cos(x) - 1))
    envelope = np.exp(2 * (np.cos(0.7) - 1 - np.sin(0.7) * (np.abs(x) - 0.7)))
    curves = run.envelope.target_height(x), run.envelope.height(x), run.accept_probability
    np.testing.assert_allclose(curves, [f, envelope, f / envelope])
    np.testing.assert_array_equal(run.accepted, run.uniforms <= f / envelope)


def test_the_side_of_the_mean_is_chosen_by_a_fair_coin():
    n = 400_000
    assert abs(np.mean(tailored_von_mises(2, n=n, seed=1).offsets < 0) - 0.5) < 2 / np.sqrt(n)


def test_the_rates_against_kappa():
    curves = tailored_von_mises(2, n=1).rate_curves
    at = np.isclose(curves.kappa, 0.1) | np.isclose(curves.kappa, 10)
    assert curves.safe[at] == pytest.approx([0.986587, 0.767022], abs=1e-6)
    peaks = stats.vonmises.pdf(0, curves.kappa[at])
    assert curves.box[at] == pytest.approx(1 / (2 * np.pi * peaks))
    np.testing.assert_array_equal(np.isnan(curves.least_area), curves.kappa < 1.702777)
