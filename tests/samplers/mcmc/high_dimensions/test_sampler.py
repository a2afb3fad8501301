import numpy as np
import pytest
from scipy import integrate, stats

from samplers.core.findings import InputError
from samplers.mcmc.high_dimensions.exact import best_step, mean_squared_jump
from samplers.mcmc.high_dimensions.sampler import high_dimensions

N = 10_000


@pytest.fixture(scope="module")
def run():
    return high_dimensions(100, proposal_sd=1.1, n=N, seed=1)


def test_rejection_collapses_exponentially(run):
    exact = run.exact_rejection_acceptance
    assert exact[[0, 99]] == pytest.approx([1 / 1.1, 1.1**-100])
    kept, law = run.kept.sum(axis=0), stats.binom(N, exact)
    assert np.minimum(law.cdf(kept), law.sf(kept - 1)).min() > 1e-5
    assert stats.kstest(run.proposal_radii[run.kept[:, 9], 9], stats.chi(10).cdf).pvalue > 1e-3
    assert stats.kstest(run.proposal_radii[:, 9], stats.chi(10).cdf).pvalue < 1e-3


def test_importance_efficiency_is_a_power_of_the_one_dimensional_integral(run):
    second, _ = integrate.quad(lambda x: stats.norm.pdf(x) ** 2 / stats.norm.pdf(x, 0, 1.1), -9, 9)
    assert run.exact_importance_efficiency == pytest.approx(second**-run.dimensions)
    squares = np.exp(2 * run.log_weights[:, :30])
    errors = squares.mean(axis=0) - second ** run.dimensions[:30]
    assert (np.abs(errors) < 4 * stats.sem(squares)).all()


def test_the_best_walk_tends_to_the_known_limits(run):
    assert run.exact_walk_acceptance[0] == pytest.approx(0.44, abs=0.002)
    assert run.exact_walk_acceptance[-1] == pytest.approx(0.234, abs=0.003)
    assert best_step(100) * 10 == pytest.approx(2.38, abs=0.005)
    assert run.exact_walk_efficiency[-1] * 100 == pytest.approx(0.331, abs=0.004)


def test_the_simulated_walk_matches_its_exact_figures(run):
    # The dimensions are independent chains, so their scatter gives the standard error.
    for ratio in (
        run.walk_acceptance / run.exact_walk_acceptance,
        run.walk_efficiency / run.exact_walk_efficiency,
        (run.walk_radii**2).mean(axis=0) / run.dimensions,
    ):
        assert abs(ratio.mean() - 1) < 4 * stats.sem(ratio) < 0.02


def test_the_exact_figures_match_a_step_made_in_every_coordinate(run):
    x, z = np.random.default_rng(1).standard_normal((2, 50_000, 7))
    step = run.step_sizes[6] * z
    chance = np.minimum(1, np.exp(((x**2).sum(axis=1) - ((x + step) ** 2).sum(axis=1)) / 2))
    jump = chance * (step**2).sum(axis=1)
    assert abs(chance.mean() - run.exact_walk_acceptance[6]) < 4 * stats.sem(chance)
    assert abs(jump.mean() - mean_squared_jump(run.step_sizes[6], 7)) < 4 * stats.sem(jump)


@pytest.mark.parametrize(
    ("settings", "codes"),
    [
        ({"dimension": 10}, []),
        ({"proposal_sd": 1}, []),
        ({"proposal_sd": 1.15}, ["low-acceptance"]),
        ({"proposal_sd": 100}, ["low-acceptance", "weights-collapse"]),
        ({"dimension": 5, "step_scale": 0.1}, ["poor-mixing"]),
        ({"dimension": 100, "proposal_sd": 1, "step_scale": 1000}, ["poor-mixing"]),
    ],
)
def test_findings(settings, codes):
    run = high_dimensions(n=1000, seed=1, **settings)
    assert [finding.code for finding in run.findings] == codes
    assert all(np.isfinite(column).all() for column in run.table().values())


def test_a_longer_run_extends_a_shorter_one():
    short, long = (high_dimensions(5, n=n, seed=1) for n in (10, 30))
    assert (long.walk_radii[:10] == short.walk_radii).all()
    assert (long.kept[:10] == short.kept).all()


@pytest.mark.parametrize(
    "setting", [{"dimension": 101}, {"proposal_sd": 0.9}, {"step_scale": 0}, {"n": 10**6}]
)
def test_a_bad_setting_is_named(setting):
    with pytest.raises(InputError) as caught:
        high_dimensions(**setting)
    assert caught.value.argument in setting


def test_the_walks_start_in_the_target():
    radii = high_dimensions(n=1, step_scale=1e-3, seed=1).walk_radii[0]
    assert stats.kstest(stats.chi.cdf(radii, np.arange(1, 101)), "uniform").pvalue > 1e-3


def test_the_exact_curves(run):
    radii, densities = run.exact_radius_curves
    d = run.dimensions[:, None]
    assert densities == pytest.approx(stats.chi.pdf(radii, d))
    assert stats.chi.cdf(radii[:, [0, -1]], d) == pytest.approx(
        np.tile(stats.norm.cdf([-4, 4]), (100, 1))
    )
    acceptance, efficiency = run.exact_tuning_curves
    assert acceptance[0] == pytest.approx(2 / np.pi * np.arctan(2 / np.geomspace(0.02, 60, 90)))
    assert 100 * efficiency[-1].max() == pytest.approx(0.331, abs=0.004)


def test_the_errors_match_the_scatter_among_the_highest_dimensions(run):
    # Dimensions 51 to 100 are independent chains, with nearly the same relative error.
    for name in ("walk_acceptance", "walk_efficiency"):
        exact = getattr(run, "exact_" + name)
        scores = (getattr(run, name) / exact - 1)[50:] * exact[-1] / getattr(run, name + "_error")
        assert 1e-3 < stats.chi2.cdf(np.sum(scores**2), 50) < 1 - 1e-3
