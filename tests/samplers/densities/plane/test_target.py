"""Reading targets on the plane, and their truth against closed forms."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import integrate, stats

from samplers.core.findings import InputError
from samplers.densities.plane.exact import CONTOUR_SHARES
from samplers.densities.plane.named import DEFAULT_DATA, SHAPES
from samplers.densities.plane.target import density_2d

PI, TAU = math.pi, math.tau
WAVE = (1 - math.exp(-18)) / 2 + 0.16

# text, integral, means, variances, correlation
CLOSED_FORMS = [
    ("Normal(0.8)", TAU * 0.6, (0, 0), (1, 1), 0.8),
    ("Normal(rho=-0.999999)", TAU * math.sqrt(1 - 0.999999**2), (0, 0), (1, 1), -0.999999),
    ("Banana", TAU * 0.6, (0, 0), (1, 0.86), 0),
    ("Banana(2, 0.1)", TAU * 0.1, (0, 0), (1, 8.01), 0),
    ("Ring(6, 0.1)", TAU**1.5 * 0.6, (0, 0), (18.015, 18.015), 0),
    ("Modes(3, 0.25)", TAU, (1.5, 1.5), (7.75, 7.75), 6.75 / 7.75),
    ("Modes(500)", TAU, (0, 0), (250001, 250001), 1),
    ("Funnel", TAU * 3, (0, 0), (math.exp(4.5), 9), 0),
    ("Funnel(4)", TAU * 4, (0, 0), (math.exp(8), 16), 0),
    ("Ridge", TAU * 0.8, (0, 0), (4, WAVE), 3 * math.exp(-4.5) / math.sqrt(WAVE)),
    ("exp(-y^2/18 - y/2 - x^2 exp(-y)/2)", TAU * 3, (0, 0), (math.exp(4.5), 9), 0),
    ("exp(-(x-116)^2/2e-6 - (y+4000)^2/8)", TAU * 2e-3, (116, -4000), (1e-6, 4), 0),
    ("exp(-(x-1e6)^2/2 - (y/1e6)^2/2)", TAU * 1e6, (1e6, 0), (1, 1e12), 0),
    ("exp(-(x^2 + y^2)/2e-12)", TAU * 1e-12, (0, 0), (1e-12, 1e-12), 0),
    ("exp(-(x+y-700)^2/2 - (x-y-100)^2/0.0002)", PI * 0.01, (400, 300), (0.250025,) * 2, 0.9998),
    ("(x^2 + y^2 < 1)", PI, (0, 0), (0.25, 0.25), 0),
    ("((x-100)^2 + (y-50)^2 < 0.01)", PI / 100, (100, 50), (0.0025, 0.0025), 0),
    (
        "((x+y-1000)^2 + (x-y-80)^2 < 1) + (x^2 + y^2 < 0.5)",
        PI,
        (270, 230),
        (270**2, 230**2),
        1,
    ),
    ("exp(-x^2 - y^2)/sqrt(x^2 + y^2)", PI**1.5, (0, 0), (0.25, 0.25), 0),
    ("(0.98 < x^2 + y^2 < 1)", PI * 0.02, (0, 0), (0.495, 0.495), 0),
    ("(0 < x < y)(y < 1)", 0.5, (1 / 3, 2 / 3), (1 / 18, 1 / 18), 0.5),
    ("exp(-|x| - |y-x|)", 4, (0, 0), (2, 4), math.sqrt(0.5)),
    ("exp(-x-y)/sqrt(x y) (x > 0)(y > 0)", PI, (0.5, 0.5), (0.5, 0.5), 0),
    ("(1 + (x^2 + y^2)/3)^(-2.5)", TAU, (0, 0), (3, 3), 0),
    (
        "exp(-(x^2+y^2)/2) + 1e4 exp(-((x-40)^2 + (y+70)^2)/2e-4)",
        2 * TAU,
        (20, -35),
        (400.50005, 1225.50005),
        -700 / math.sqrt(400.50005 * 1225.50005),
    ),
]


@pytest.mark.parametrize(("text", "integral", "mean", "variance", "correlation"), CLOSED_FORMS)
def test_truth_matches_closed_forms(text, integral, mean, variance, correlation):
    f = density_2d(text)
    assert f.findings == ()
    assert f.log_normalizer == pytest.approx(math.log(integral), abs=2e-4)
    assert np.abs((np.array(f.mean) - mean) / np.sqrt(variance)).max() < 2e-4
    assert f.variance == pytest.approx(variance, rel=4e-4)
    assert f.correlation == pytest.approx(correlation, abs=3e-4)


def test_funnel_marginals():
    x, y = density_2d("Funnel").marginals
    at = np.array([-7.0, -2.0, 0.5, 6.0])
    assert y.cdf(at) == pytest.approx(stats.norm(0, 3).cdf(at), abs=1e-4)
    assert y.pdf(at) == pytest.approx(stats.norm(0, 3).pdf(at), rel=2e-3)
    assert (x.kurtosis, y.kurtosis) == pytest.approx((3 * math.exp(9), 3), rel=1e-2)
    for cut in (0.01, 1.0, 30.0):
        share, _ = integrate.quad(
            lambda v, cut=cut: stats.norm.pdf(v, 0, 3) * stats.norm.cdf(cut * math.exp(-v / 2)),
            -30,
            30,
        )
        assert x.cdf(cut) == pytest.approx(share, abs=2e-4)


@pytest.mark.parametrize(("shift", "factor"), [(0, 1), (1e6, 1), (0, 1e-6), (-3e6, 1e6)])
def test_posterior_has_t_and_inverse_gamma_marginals(shift, factor):
    data = shift + factor * np.array(DEFAULT_DATA)
    f = density_2d(f"Posterior({', '.join(map(repr, data.tolist()))})")
    n = len(data)
    laws = (
        stats.t(n - 1, data.mean(), stats.sem(data)),
        stats.invgamma((n - 1) / 2, scale=n * data.var() / 2),
    )
    for ours, law in zip(f.marginals, laws, strict=True):
        assert ours.cdf(law.ppf([0.01, 0.5, 0.9])) == pytest.approx([0.01, 0.5, 0.9], abs=2e-4)
        assert ours.mean == pytest.approx(law.mean(), abs=1e-4 * law.std())
        assert ours.variance == pytest.approx(law.var(), rel=2e-4)


def test_a_prior_counts_as_imaginary_data():
    pooled = density_2d("Posterior(1 2 4 7 9, prior_n=2, prior_mean=3, prior_variance=4)")
    assert pooled.mean == pytest.approx(density_2d("Posterior(1, 2, 4, 7, 9, 1, 5)").mean)


def test_moments_that_do_not_exist_are_not_given():
    cauchy = density_2d("(1 + x^2 + y^2)^(-1.5)")
    assert cauchy.findings == ()
    assert cauchy.log_normalizer == pytest.approx(math.log(TAU), abs=1e-5)
    assert cauchy.marginals[0].ppf(0.9) == pytest.approx(3.077684, rel=1e-3)
    assert np.isnan([*cauchy.mean, *cauchy.variance, cauchy.correlation]).all()
    assert cauchy.truth.outside > 0.02
    two = density_2d("(1 + x^2/2)^(-1.5) exp(-y^2/2)")
    assert two.mean == pytest.approx((0, 0), abs=1e-5)
    assert two.variance == pytest.approx((math.inf, 1), rel=1e-5)
    assert density_2d("Posterior(1, 2, 4)").mean[1] == math.inf


def test_a_barely_finite_variance_is_extrapolated():
    f = density_2d("(1 + x^2/2.1)^(-1.55) exp(-y^2)")
    assert f.variance[0] == pytest.approx(21, rel=1e-3)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("exp(-x^2) / (1 + y^2)^0.55", "truth-unknown"),
        ("1/((1 + x^2)(1 + (y - x^2)^2))", "truth-unknown"),
        ("exp(-y^2 - log(x)^2/200)/x", "truth-unknown"),
        ("exp(-y^2 - log(x)^2/32)/x", "moments-unknown"),
    ],
)
def test_what_cannot_be_established_is_said(text, code):
    f = density_2d(text)
    assert [finding.code for finding in f.findings] == [code]
    assert math.isnan(f.variance[0] + f.variance[1])


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("exp(-x^2)", "not-integrable"),
        ("exp(-(x-y)^2)", "not-integrable"),
        ("1/(1 + x^2 + y^2)", "not-integrable"),
        ("exp(x^2 + y^2)", "not-integrable"),
        ("1", "not-integrable"),
        ("0 x y", "not-integrable"),
        ("exp(-x^2-y^2)/(x^2+y^2)^2", "not-integrable"),
        ("Posterior(3, 3, 3)", "not-integrable"),
        ("-x^2 - y^2", "negative-density"),
        ("sin(x) exp(-x^2 - y^2)", "negative-density"),
        ("exp(-x^2 - y^2", "bad-formula"),
        ("Bananna", "bad-formula"),
        ("Normal(0, 1)", "bad-formula"),
        ("Normal(1)", "bad-setting"),
        ("Ring(size=2)", "bad-setting"),
        (None, "bad-setting"),
    ],
)
def test_what_is_not_a_density_is_refused(text, code):
    with pytest.raises(InputError) as caught:
        density_2d(text)
    assert caught.value.code == code


def test_a_window_that_misses_mass_says_how_much():
    f = density_2d("Normal(0)", window=((0, 9), (-1, 9)))
    assert [finding.code for finding in f.findings] == ["window-misses-mass"]
    assert f.truth.outside == pytest.approx(1 - 0.5 * stats.norm.cdf(1), abs=0.01)
    assert f.variance == pytest.approx((1, 1), rel=1e-5)
    with pytest.raises(InputError, match="window"):
        density_2d("Ring", window=((1, 0), (0, 1)))


def test_contours_enclose_their_shares():
    levels = density_2d("Normal(0.5)").truth.contour_levels
    assert 1 - np.exp(levels) == pytest.approx(CONTOUR_SHARES, abs=0.01)


@pytest.mark.parametrize(
    ("text", "shares"),
    [
        ("Modes(3, 0.2)", [0.2, 0.8]),
        ("Modes(1)", [1]),
        ("Ring(6, 0.1)", [1]),
        ("Ridge(3, 4, 0.1)", [1]),
        ("Funnel", [1]),
        ("exp(-9(sqrt(x^2+y^2) - 2)^2) + exp(-9(sqrt(x^2+y^2) - 6)^2)", [0.25, 0.75]),
        ("exp(-(x^2-4)^2 - (y^2-4)^2)", [0.25] * 4),
        ("exp(-x^2-y^2) + exp(-(x-9)^2-y^2) + 2exp(-(x-4)^2-(y-8)^2)", [0.25, 0.25, 0.5]),
    ],
)
def test_modes(text, shares):
    found = sorted(mode.share for mode in density_2d(text).truth.modes)
    assert found == pytest.approx(shares, abs=2e-3)


REAL_SHAPES = [name for name, shape in SHAPES.items() if not any(shape.whole)]


@pytest.mark.parametrize("text", [*REAL_SHAPES, "(1 + x^2 + (y - sin(x))^4)^(-3)"])
def test_gradients_match_finite_differences(text):
    f = density_2d(text)
    (x, y), h = f.truth.typical[:, 25::50], 1e-6
    by_x = (f.logpdf(x + h, y) - f.logpdf(x - h, y)) / (2 * h)
    by_y = (f.logpdf(x, y + h) - f.logpdf(x, y - h)) / (2 * h)
    assert f.gradient(x, y) == pytest.approx(np.array([by_x, by_y]), rel=1e-5, abs=1e-6)
    one_by_one = [f.surface.gradient_at(q) for q in (x + 1j * y).tolist()]
    assert one_by_one == pytest.approx(by_x + 1j * by_y, rel=1e-5, abs=1e-6)


def test_repr_rebuilds_the_target():
    library = SimpleNamespace(density_2d=density_2d)
    for f in (
        density_2d("banana").with_parameters(bend=1 / 3),
        density_2d("Posterior(1, 2.5, 4, prior_n=3)", window=[[-9, 9], [0, 50]]),
        density_2d("-k x^2 - y^4", log=True, parameters={"k": 2}),
    ):
        assert eval(repr(f), {"samplers": library}) == f  # noqa: S307
