import numpy as np
import pytest
from scipy import integrate, stats

from samplers.core.findings import InputError
from samplers.proposals import ratio
from samplers.rejection.accept_reject.sampler import accept_reject
from samplers.rejection.squeezed_rejection.sampler import squeezed_rejection

BELL = ("exp(-x^2/2)", "Laplace(0, 1)")
BELL_M = 2 * np.exp(0.5)


def assert_share_fits(observed, exact, n):
    assert abs(observed - exact) <= 4 * np.sqrt(exact * (1 - exact) / n) + 1e-9


@pytest.mark.parametrize("squeeze", ["1 - x^2/2", lambda x: 1 - x**2 / 2])
def test_the_parabola_under_the_bell(squeeze):
    run = squeezed_rejection(*BELL, squeeze=squeeze, n=40_000, seed=1)
    assert run.findings == ()
    assert run.exact_saved_share == pytest.approx(4 * np.sqrt(2) / 3 / BELL_M, rel=1e-6)
    assert run.exact_acceptance_rate == pytest.approx(np.sqrt(2 * np.pi) / BELL_M)
    assert_share_fits(run.saved_share, run.exact_saved_share, 40_000)
    assert stats.kstest(run.samples, "norm").pvalue > 1e-3


def test_f_is_evaluated_only_where_the_squeeze_cannot_decide(monkeypatch):
    sizes, log_ratio = [], ratio.log_ratio

    def counted(f, g, x):
        sizes.append(len(x))
        return log_ratio(f, g, x)

    monkeypatch.setattr(ratio, "log_ratio", counted)
    run = squeezed_rejection(*BELL, n=1000, seed=1)
    assert sizes == [run.evaluations]
    assert run.evaluations < 500


@pytest.mark.parametrize(
    ("target", "proposal"),
    [
        ("Beta(2, 4)", "box"),
        ("Uniform(0, 1)", "Uniform(0, 2)"),
        ("Normal(1e6, 1e-3)", "Cauchy(1e6, 1e-3)"),
        ("x^1800 (1-x)^1200 on (0, 1)", "Cauchy(0.6, 0.01)"),
        ("exp(-x^2/2) (1 + sin(6x)^2 + 3cos(x)^2 sin(4x)^2)", "Normal(0, 1)"),
        ("abs(x - 0.3) + (x > 0.7) on (0, 1)", "box"),
        ("0.5 Uniform(0, 1) + 0.5 Uniform(1.01, 3)", "box"),
        ("Gamma(0.5, 1)", "Gamma(0.5, 0.5)"),
        ("Binomial(10, 0.25)", "Geometric(0.25)"),
        ("Bernoulli(0.3)", "box"),
    ],
)
def test_the_automatic_squeeze_saves_work_and_changes_no_draw(target, proposal):
    run = squeezed_rejection(target, proposal, n=20_000, seed=3)
    assert run.findings == ()
    assert np.array_equal(run.samples, accept_reject(target, proposal, n=20_000, seed=3).samples)
    assert 0.4 < run.exact_saved_share / run.exact_acceptance_rate <= 1 + 1e-9
    assert_share_fits(run.saved_share, run.exact_saved_share, 20_000)
    x = run.proposals
    assert (run.squeeze.log_values(x) <= run.target.log_typed(x) + 1e-9).all()


def test_more_steps_save_more():
    runs = [squeezed_rejection(*BELL, steps=steps, n=1) for steps in (1, 4, 16, 200)]
    saved = [run.exact_saved_share for run in runs]
    assert saved == sorted(saved)
    assert saved[-1] > 0.97 * runs[-1].exact_acceptance_rate


def test_a_squeeze_above_f_changes_the_law():
    run = squeezed_rejection(*BELL, squeeze="1 - x^2/4", n=60_000, seed=1)
    (finding,) = run.findings
    assert finding.code == "squeeze-too-high"
    assert np.ravel(finding.regions) == pytest.approx([-1.785287, 1.785287], abs=1e-4)

    def kept(x):
        return min(max(np.exp(-(x**2) / 2), 1 - x**2 / 4), np.exp(0.5 - x))

    area = 2 * integrate.quad(kept, 0, 12, points=[0.6, 1.785287], limit=200)[0]
    assert run.exact_acceptance_rate == pytest.approx(area / BELL_M, rel=1e-5)
    assert_share_fits(run.acceptance_rate, run.exact_acceptance_rate, 60_000)
    assert stats.kstest(run.samples, run.law.cdf).pvalue > 1e-3
    assert squeezed_rejection(*BELL, squeeze="1 - x^2/9", seed=1).fit.p_value < 1e-6
    assert squeezed_rejection(*BELL, n=1, **finding.fix.arguments).findings == ()


@pytest.mark.parametrize(
    ("target", "proposal", "squeeze", "place"),
    [
        (*BELL, "1.0001 (1 - x^2/2)", 0),
        (*BELL, "0.01 exp(-5 abs(x))", 50),
        (*BELL, "0.5 (2 < x < 2.001)", 2.0005),
        ("Normal(0, 1)", "Cauchy(0, 1)", "1 - x^2/2", 0),
        ("Uniform(0, 1)", "Uniform(0, 2)", "0.5", 1.5),
        ("Poisson(4)", "Geometric(0.2)", "0.05 (x < 5)", 0),
    ],
)
def test_a_high_squeeze_is_found_whatever_the_draws(target, proposal, squeeze, place):
    (finding,) = squeezed_rejection(target, proposal, squeeze=squeeze, n=1, seed=1).findings
    assert finding.code == "squeeze-too-high"
    assert any(low <= place <= high for low, high in finding.regions)


@pytest.mark.parametrize(
    ("target", "proposal", "squeeze"),
    [
        (*BELL, "exp(-x^2/2)"),
        (*BELL, "0"),
        (*BELL, "sqrt(1 - x^2)"),
        ("Normal(0, 1)", "Cauchy(0, 1)", "exp(-x^2/2)/sqrt(2pi)"),
        ("(1-x)^2 on (0, 1)", "box", "1 - 2x + x^2"),
        ("cos(x) on (-pi/2, pi/2)", "box", "1 - 2abs(x)/pi"),
        ("exp(x) on (0, 1)", "box", "1 + x"),
    ],
)
def test_a_squeeze_may_touch_f(target, proposal, squeeze):
    assert squeezed_rejection(target, proposal, squeeze=squeeze, n=1).findings == ()


def test_the_envelope_is_checked_too():
    run = squeezed_rejection("Beta(2, 6)", "box", M=1, n=20_000, seed=1)
    assert [finding.code for finding in run.findings] == ["envelope-too-low"]
    assert_share_fits(run.saved_share, run.exact_saved_share, 20_000)


@pytest.mark.parametrize(
    "settings", [{"squeeze": "1 - (x"}, {"squeeze": [1]}, {"steps": 0}, {"steps": 999}, {"M": -1}]
)
def test_bad_settings_are_named(settings):
    with pytest.raises(InputError) as caught:
        squeezed_rejection(*BELL, **settings)
    assert [caught.value.argument] == list(settings)


def test_each_try_meets_the_squeeze_and_then_f_under_the_normalised_proposal():
    run = squeezed_rejection(BELL[0], "exp(-abs(x))", squeeze="1 - x^2/2", n=2000, M=4, seed=1)
    x, u = run.proposals, run.uniforms
    Mg = 4 * stats.laplace.pdf(x)
    s, f = np.maximum(1 - x**2 / 2, 0), np.exp(-(x**2) / 2)
    np.testing.assert_array_equal([run.squeezed, run.accepted], [u * Mg < s, u * Mg <= f])
    np.testing.assert_allclose([run.squeeze_probability, run.accept_probability], [s / Mg, f / Mg])
    needed = stats.binom(2000, 1 - np.sqrt(2) / 3)
    assert run.cost == pytest.approx((np.sum(u * Mg >= s), needed.mean(), needed.std()))
