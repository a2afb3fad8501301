import numpy as np
import pytest
from scipy import stats

from samplers.mcmc.metropolis.sampler import metropolis

MIXTURE = "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)"


def time_from_matrix(x, p, q):
    """τ of x by the fundamental matrix of the chain with proposal matrix q."""
    flow = np.minimum(p[:, None] * q, (p[:, None] * q).T)
    np.fill_diagonal(flow, 0)
    h = x - p @ x
    solved = np.linalg.solve(np.diag(flow.sum(axis=1)) - flow + np.outer(p, p), p * h)
    return 2 * (p * h) @ solved / (p @ h**2) - 1


@pytest.mark.parametrize("scale", [1, 1e-6, 1e6])
@pytest.mark.parametrize(("delta", "tau"), [(10, 5.1109), (150, 50.47), (0.5, 1525), (13, 4.145)])
def test_the_mixture_at_any_scale(delta, tau, scale):
    target = f"1/3 N({-3 * scale}, {2 * scale}) + 2/3 N({5 * scale}, {2 * scale})"
    run = metropolis(target, delta * scale, n=1000, chains=2, seed=1)
    assert run.exact_autocorrelation_time == pytest.approx(tau, rel=1e-3)
    assert run.exact_ess == pytest.approx(2000 / tau, rel=1e-3)


def test_a_step_far_below_the_grid_gives_the_diffusion_limit():
    run = metropolis("N(0, 1)", 1e-4, n=10, seed=1, walk="normal")
    assert run.exact_autocorrelation_time == pytest.approx(4 / 1e-8, rel=1e-3)


def test_a_deep_valley_against_a_plain_matrix():
    x = np.linspace(-6, 16, 900)
    width = x[1] - x[0]
    p = (stats.norm.pdf(x) + stats.norm.pdf(x, 10)) * width / 2
    q = stats.norm.pdf(x[:, None] - x, 0, 0.8) * width
    run = metropolis("0.5 N(0, 1) + 0.5 N(10, 1)", 0.8, n=10, seed=1, walk="normal")
    assert run.exact_autocorrelation_time == pytest.approx(time_from_matrix(x, p, q), rel=5e-3)


def test_every_kind_of_move_against_a_plain_matrix():
    t = np.linspace(-9, 3.6, 900)
    x, width = np.exp(t), t[1] - t[0]
    p = stats.gamma.pdf(x, 2) * x * width
    for settings, q in [
        ({"walk": "lognormal", "delta": 0.7}, stats.norm.pdf(t[:, None] - t, 0, 0.7) * width),
        ({"proposal": "Exponential(0.3)"}, np.tile(0.3 * np.exp(-0.3 * x) * x * width, (900, 1))),
    ]:
        run = metropolis("Gamma(2, 1)", n=10, seed=1, **settings)
        assert run.exact_autocorrelation_time == pytest.approx(time_from_matrix(x, p, q), rel=2e-3)


@pytest.mark.parametrize(("mean", "delta"), [(4, 1), (4, 5), (2500, 1), (2500, 60)])
def test_integer_walks_against_a_plain_matrix(mean, delta):
    k = np.arange(max(0, mean - 350), mean + min(350, 5 * mean), dtype=float)
    p, q = stats.poisson.pmf(k, mean), (np.abs(k[:, None] - k) <= delta) / (2 * delta)
    run = metropolis(f"Poisson({mean})", delta, n=10, seed=1)
    assert run.exact_autocorrelation_time == pytest.approx(time_from_matrix(k, p, q), rel=3e-3)


@pytest.mark.parametrize("thin", [1, 3])
def test_the_exact_figures_describe_real_chains(thin):
    run = metropolis(MIXTURE, 10, n=3000, chains=64, seed=2, thin=thin, burn_in=60)
    exact = run.exact_autocorrelation(200)
    assert 2 * exact.sum() - 1 == pytest.approx(run.exact_autocorrelation_time, rel=1e-3)
    bartlett = np.sqrt(2 * (2 * np.sum(exact**2) - 1) / run.samples.size)
    assert run.autocorrelation(10) == pytest.approx(exact[:11], abs=4 * bartlett)
    scores = (run.samples.mean(axis=1) - 7 / 3) / (8 * run.exact_standard_error)
    assert 1e-3 < stats.chi2.cdf(np.sum(scores**2), 64) < 1 - 1e-3


def test_a_chain_that_cannot_move_has_the_error_of_one_draw():
    run = metropolis("N(0, 3)", 1e-7, n=100, seed=1)
    assert run.exact_standard_error == pytest.approx(3, rel=1e-3)


@pytest.mark.parametrize(
    ("target", "settings", "reason"),
    [
        ("Cauchy(0, 1)", {"delta": 5}, "no finite variance"),
        ("t(3)", {"delta": 5}, "tail"),
        ("t(3.9)", {"delta": 1e4}, "tail"),
        ("Beta(0.5, 0.5)", {"delta": 1}, "infinite"),
        ("Gamma(0.3, 1)", {"delta": 0.2}, "infinite"),
        ("Gamma(0.45, 1)", {"delta": 1}, "infinite"),
        ("2 + sin(200x) on (0, 10)", {"delta": 9}, "detail"),
        ("Beta(2, 0.4)", {"delta": 1}, "pole"),
        ("0.5 Uniform(0, 1) + 0.5 Uniform(3, 4)", {"delta": 1}, "infinite"),
        ("N(0, 1)", {"proposal": "N(0, 0.6)"}, "infinite"),
        ("Exponential(1)", {"walk": "lognormal", "delta": 1, "hastings": False}, "never settles"),
    ],
)
def test_an_infinite_time_is_never_given_as_a_number(target, settings, reason):
    run = metropolis(target, n=10, seed=1, **settings)
    assert (run.exact_autocorrelation_time, run.exact_ess) == (None, None)
    assert reason in run.why_no_exact_time


def test_the_best_step_for_the_mixture():
    run = metropolis(MIXTURE, n=10, seed=1)
    curves = run.tuning
    assert run.delta == curves.best_delta == 13
    assert run.exact_acceptance_rate == pytest.approx(0.4257, abs=1e-4)
    assert curves.deltas[0] < 0.5 < 150 < curves.deltas[-1]
    assert 0.9 / 4.145 < curves.efficiency.max() < 1.001 / 4.145
    assert metropolis(MIXTURE, 3, n=20, seed=2).tuning is curves


@pytest.mark.parametrize("sd", [1e-6, 1, 1e6])
def test_the_best_normal_step_on_a_normal_is_the_classic_one(sd):
    curves = metropolis(f"N(0, {sd})", n=10, seed=1, walk="normal").tuning
    assert 2.35 < curves.best_delta / sd < 2.55
    assert curves.acceptance == pytest.approx(2 / np.pi * np.arctan(2 * sd / curves.deltas))


def test_a_target_without_a_variance_is_tuned_on_ranks():
    curves = metropolis("Cauchy(0, 1)", n=10, seed=1).tuning
    assert curves.by_ranks
    assert 3 < curves.best_delta < 100


def test_the_gain_from_the_best_step_is_the_ratio_of_the_known_times():
    assert metropolis(MIXTURE, n=10, seed=1).tuning.gain_over(150) == pytest.approx(
        50.47 / 4.145, rel=0.01
    )
