import math

import numpy as np
import pytest
from scipy import stats

from samplers.core.findings import InputError
from samplers.densities.plane.target import density_2d
from samplers.mcmc.gibbs.conditionals import NumericalConditionals, conditionals_of
from samplers.mcmc.gibbs.sampler import gibbs


def codes(run):
    return [finding.code for finding in run.findings]


@pytest.mark.parametrize(("scan", "lag1"), [("systematic", 0.81), ("random", (1 + 3 * 0.81) / 4)])
def test_autocorrelation_of_the_normal(scan, lag1):
    n = 30_000
    run = gibbs("Normal(0.9)", n=n, scan=scan, seed=1)
    assert run.exact_lag1 == pytest.approx((lag1, lag1))
    assert run.exact_autocorrelation(1) == pytest.approx([1, lag1])
    # A random scan's waiting times add to the AR(1) standard error, but do not double it.
    assert run.lag1 == pytest.approx((lag1, lag1), abs=5 * math.sqrt((1 - lag1**2) / n))
    assert run.estimates.ess[0] == pytest.approx(run.exact_ess, rel=0.2)
    assert run.ess == pytest.approx([run.exact_ess] * 2, rel=0.2)
    assert run.autocorrelation(1) == pytest.approx([1, run.lag1[0]])
    ar1_error = pytest.approx(math.sqrt((1 - 0.9**4) / n + ((1 + 4 * 0.81) / n) ** 2))
    assert run.lag1_error == (ar1_error if scan == "systematic" else None)
    assert stats.binomtest(run.axes.sum(), 2 * n).pvalue > 1e-3
    assert codes(run) == []


def test_exact_lag1_is_computed_for_a_typed_target():
    assert gibbs("exp(-x^2 + x y - y^2)", n=10).exact_lag1 == pytest.approx((0.25, 0.25), abs=1e-5)
    # On the banana E[y | x] = b(x² − 1), while E[x | y] = 0.
    assert gibbs("Banana(0.5, 0.6)", n=10).exact_lag1 == pytest.approx((0, 0.5 / 0.86), abs=1e-5)
    assert gibbs("(1 + x^2 + y^2)^(-1.5)", n=10).exact_lag1 == (None, None)


def test_each_half_step_moves_one_axis():
    for scan in ("systematic", "random"):
        run = gibbs("Banana", n=50, scan=scan, seed=1)
        assert ((np.diff(run.chain.path, axis=0) != 0) == np.eye(2, dtype=bool)[run.axes]).all()
        assert (run.axes == np.arange(100) % 2).all() == (scan == "systematic")
        assert len(run.table()["x"]) == 100


@pytest.mark.parametrize(
    ("text", "axis", "other", "law"),
    [
        ("Normal(0.9999)", 0, 1.5, stats.norm(0.9999 * 1.5, math.sqrt(1 - 0.9999**2))),
        ("Normal(0.5)", 1, 300.0, stats.norm(150, math.sqrt(0.75))),
        ("Funnel", 0, -12.0, stats.norm(0, math.exp(-6))),
        ("Funnel", 0, 12.0, stats.norm(0, math.exp(6))),
        ("Posterior(1, 2, 4, 9)", 1, 5.0, stats.invgamma(2, scale=21)),
        ("(1 + x^2 + y^2)^(-1.5)", 0, 7.0, stats.t(2, 0, 5)),
        ("(x^2 + y^2 < 1)", 0, 0.6, stats.uniform(-0.8, 1.6)),
        ("exp(-x^2) (|x - y| < 0.001)", 1, 0.3, stats.uniform(0.299, 0.002)),
    ],
)
def test_conditionals_invert_the_right_law(text, axis, other, law):
    target, levels = density_2d(text), [0.001, 0.05, 0.3, 0.5, 0.77, 0.999]
    for conditionals in (NumericalConditionals(target), conditionals_of(target)):
        drawn = [conditionals.draw(axis, other, u)[0] for u in levels]
        assert law.cdf(drawn) == pytest.approx(levels, abs=1e-3)


def test_a_conditional_finds_both_sides_of_a_thin_ring():
    conditionals = conditionals_of(density_2d("Ring(5, 0.002)"))
    drawn = [conditionals.draw(0, 3.0, u)[0] for u in (0.25, 0.49, 0.51, 0.75)]
    assert drawn == pytest.approx([-4, -4, 4, 4], abs=0.01)


@pytest.mark.parametrize("text", ["Normal(0.6)", "exp(-(x^2 - 1.2 x y + y^2)/1.28)"])
def test_the_recorded_curves_are_the_conditionals(text):
    run = gibbs(text, n=5, seed=1)
    along, height = run.conditional_curves(range(10))
    others = run.chain.path[1:][np.arange(10), 1 - run.axes]
    z = (along - 0.6 * others[:, None]) / 0.8
    assert height == pytest.approx(np.exp(-(z**2) / 2), abs=0.02)
    assert (z.min(axis=1) < -3).all()
    assert (z.max(axis=1) > 3).all()


def test_the_posterior_has_the_right_means():
    run = gibbs("Posterior(1, 2, 4, 7, 9, 3, 5, 5, 4, 0)", n=5000, seed=1)
    errors = np.array(run.estimates.mean) - (4, 66 / 7)
    assert (np.abs(errors) < 4 * np.array(run.estimates.standard_error)).all()
    name, parameters = run.conditional_law(1)
    assert (name, parameters["shape"]) == ("Inverse-gamma", 5)
    assert parameters["scale"][1] == pytest.approx(33 + 5 * (run.samples[0, 0] - 4) ** 2)


def test_the_crawl_is_a_finding_whatever_the_seed_and_its_fix_works():
    assert all(codes(gibbs("Normal(0.99)", seed=seed)) == ["poor-mixing"] for seed in range(5))
    fix = gibbs("Normal(0.99)", seed=1).findings[0].fix
    assert codes(gibbs("Normal(0.99)", seed=1, **fix.arguments)) == []


def test_the_normal_is_judged_by_its_exact_ess_unless_it_starts_far_out():
    assert all(codes(gibbs("Normal(0.95)", seed=seed)) == [] for seed in range(8))
    assert codes(gibbs("Normal(0.95)", start=(1e40, 1e40), seed=1)) == ["poor-mixing"]


def test_a_mode_across_a_diagonal_is_missed():
    (finding,) = gibbs("Modes(4, 0.3)", n=200, start=(-4, -4), seed=1).findings
    assert finding.code == "missed-mode"
    assert "70.0%" in finding.message


def test_a_longer_run_extends_a_shorter_one():
    short, long = (gibbs("Normal", n=n, scan="random", seed=3).samples for n in (300, 900))
    assert (long[:300] == short).all()


@pytest.mark.parametrize(
    "setting",
    [{"n": 0}, {"n": 10**5}, {"scan": "up"}, {"start": 1}, {"start": (2, 2)}, {"seed": -1}],
)
def test_a_bad_setting_is_named(setting):
    with pytest.raises(InputError) as caught:
        gibbs("(x^2 + y^2 < 1)", **setting)
    assert caught.value.argument in setting


def test_a_draw_is_the_position_after_both_half_steps():
    run = gibbs("Normal(0.6)", n=20, start=(0, 0), seed=1)
    y, draws = 0, []
    for first, second in 0.8 * stats.norm.ppf(run.chain.uniforms).reshape(-1, 2):
        x = 0.6 * y + first
        y = 0.6 * x + second
        draws.append((x, y))
    assert run.samples == pytest.approx(np.array(draws))


def test_the_posterior_of_the_mean_is_normal_given_the_variance():
    drawn = conditionals_of(density_2d("Posterior(1, 2, 4, 9)")).draw(0, 9.0, 0.9)[0]
    assert drawn == pytest.approx(stats.norm.ppf(0.9, 4, 3 / 2))


def test_numerical_conditionals_report_progress_every_few_draws():
    shares = [0]
    gibbs("Banana", n=100, seed=1, progress=shares.append)
    assert shares[-1] == 1
    assert 200 * np.diff(shares).max() < 26
