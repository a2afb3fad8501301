import numpy as np
import pytest
from scipy import integrate, special, stats

from samplers.core.findings import InputError
from samplers.rejection.tailored_gamma.envelopes import ENVELOPES, KunduGupta
from samplers.rejection.tailored_gamma.sampler import tailored_gamma

RATES = {
    "liu-martin-syring": (0.995299, 0.913991, 0.647884),
    "ahrens-dieter": (0.995308, 0.917594, 0.748541),
    "best": (0.995455, 0.921146, 0.785069),
    "kundu-gupta": (0.996502, 0.939197, 0.833570),
}


@pytest.mark.parametrize("method", RATES)
def test_exact_acceptance_rates(method):
    runs = [tailored_gamma(shape, method=method, n=1) for shape in (0.005, 0.1, 0.5)]
    assert [run.exact_acceptance_rate for run in runs] == pytest.approx(RATES[method], abs=1e-6)


@pytest.mark.parametrize("method", RATES)
@pytest.mark.parametrize("shape", [1e-6, 0.005, 0.1, 0.5, 0.95])
def test_draws_follow_the_log_gamma_law(method, shape):
    n = 60_000
    run = tailored_gamma(shape, method=method, n=n, seed=3)
    assert run.findings == ()
    assert stats.kstest(run.log_samples, stats.loggamma(shape).cdf).pvalue > 1e-3
    assert run.fit.p_value > 1e-3
    rate = run.exact_acceptance_rate
    assert abs(run.acceptance_rate - rate) < 4 * np.sqrt(rate * (1 - rate) / n) + 1 / n
    error = np.sqrt(special.polygamma(1, shape) / run.log_samples.size)
    assert abs(run.log_samples.mean() - run.exact_log_mean) < 4 * error
    assert run.log_mean == pytest.approx((run.log_samples.mean(), special.digamma(shape), error))


def test_the_fit_notices_a_wrong_acceptance_test(monkeypatch):
    monkeypatch.setattr(KunduGupta, "log_pole_ratio", lambda self, x: 0 * x)
    assert tailored_gamma(0.5, method="kundu-gupta", n=60_000, seed=3).fit.p_value < 1e-6


@pytest.mark.parametrize("method", RATES)
@pytest.mark.parametrize("shape", [0.02, 0.3, 0.8])
def test_each_envelope_is_above_the_target_and_has_its_stated_area(method, shape):
    envelope = ENVELOPES[method](shape)
    log_x = np.linspace(-800, 6, 50_001)
    assert envelope.log_ratio(log_x).max() <= 1e-15
    kernel = envelope.log_height(log_x) + envelope.log_ratio(log_x)
    assert np.allclose(kernel, shape * log_x - np.exp(log_x))

    def height(log_x):
        return shape * np.exp(envelope.log_height(np.array(log_x)))

    pole = integrate.quad(height, -np.inf, np.log(envelope.cut))[0]
    assert pole == pytest.approx(np.exp(envelope.log_pole_area), rel=1e-7)
    tail = integrate.quad(height, np.log(envelope.cut), np.inf)[0]
    assert tail == pytest.approx(envelope.tail_area, rel=1e-7)


def test_the_mixing_weight_is_not_the_acceptance_rate():
    runs = [tailored_gamma(shape, n=1) for shape in (0.005, 0.1, 0.5)]
    weights = [run.envelope.pole_share for run in runs]
    assert weights == pytest.approx([0.998155, 0.960730, 0.731059], abs=1e-6)
    for run in runs:
        assert list(run.ranking) == ["kundu-gupta", "best", "ahrens-dieter", "liu-martin-syring"]


def test_the_ranking_changes_near_shape_one():
    assert next(iter(tailored_gamma(0.999, n=1).ranking)) == "best"


@pytest.mark.parametrize(
    ("shape", "share"), [(0.01, 0.000583981), (0.005, 0.0241662), (0.001, 0.474945)]
)
def test_share_of_draws_that_round_to_zero(shape, share):
    n = 100_000
    run = tailored_gamma(shape, n=n, seed=1)
    assert run.exact_zero_share == pytest.approx(share, rel=1e-5)
    error = np.sqrt(share * (1 - share) / n)
    assert abs(run.ordinary_zero_share - share) < 4 * error
    assert abs(np.mean(run.samples == 0) - share) < 4 * error
    assert np.isfinite(run.log_samples).all()


@pytest.mark.parametrize("method", RATES)
@pytest.mark.parametrize("shape", [1e-300, 1 - 1e-15])
def test_extreme_shapes_stay_finite(method, shape):
    run = tailored_gamma(shape, method=method, n=2000, seed=1)
    assert np.isfinite(run.log_proposals).all()
    assert abs(run.acceptance_rate - run.exact_acceptance_rate) < 0.02


def test_observed_rates_of_all_four_match_the_exact_ones():
    shapes = [0.005, 0.1, 0.5]
    for method, rates in tailored_gamma(0.1, n=1, seed=1).observed_rates(shapes, 20_000).items():
        exact = np.array(RATES[method])
        assert (np.abs(rates - exact) < 4 * np.sqrt(exact * (1 - exact) / 20_000)).all()


def test_raising_n_extends_the_run():
    short, long = (tailored_gamma(0.1, n=n, seed=5).log_proposals for n in (100, 1000))
    assert np.array_equal(short, long[:100])


@pytest.mark.parametrize(
    "settings",
    [{"shape": 0}, {"shape": 1}, {"shape": np.nan}, {"shape": "x"}, {"method": "gs"}, {"n": 0}],
)
def test_bad_settings_are_named(settings):
    with pytest.raises(InputError) as caught:
        tailored_gamma(**{"shape": 0.1, **settings})
    assert [caught.value.argument] == list(settings)


def test_each_try_is_decided_by_its_own_uniform():
    run = tailored_gamma(0.5, method="ahrens-dieter", n=2000, seed=1)
    x = np.exp(run.log_proposals)
    chance = np.where(x <= 1, np.exp(-x), x**-0.5)
    np.testing.assert_allclose(run.accept_probability, chance)
    np.testing.assert_array_equal(run.accepted, run.uniforms <= chance)
    assert run.pole_share[:2] == pytest.approx((np.mean(x <= 1), np.e / (np.e + 0.5)))


def test_the_curves_of_z():
    run, z = tailored_gamma(0.2, n=1), np.array([-0.3, 0.1, 2])
    np.testing.assert_allclose(run.z_density(z), stats.loggamma.pdf(-z / 0.2, 0.2) / 0.2)
    np.testing.assert_allclose(run.z_envelope(z), np.exp([4 * -0.3 - 1, -0.1, -2]))


def test_the_curves_against_the_shape():
    run, shapes = tailored_gamma(0.3, n=1), np.array([0.005, 0.1, 0.5])
    for method, rates in run.exact_rates(shapes).items():
        assert rates == pytest.approx(RATES[method], abs=1e-6)
    assert run.mixing_weights(shapes) == pytest.approx([0.998155, 0.960730, 0.731059], abs=1e-6)
    assert run.exact_zero_shares(shapes) == pytest.approx([0.0241662, 0, 0], abs=1e-7)
