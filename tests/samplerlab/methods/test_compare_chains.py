import pytest


def race(open_page, example):
    page = open_page("compare_chains", example=example)
    return page, page.run.first, page.run.second


@pytest.mark.parametrize(
    ("example", "factor", "codes"),
    [
        ("race-walk-hmc", 1.3, set()),
        ("race-adaptive", 3, {"poor-mixing"}),
        ("race-ring", 1.3, {"poor-mixing"}),
    ],
)
def test_the_right_hand_sampler_wins_per_evaluation(open_page, example, factor, codes):
    page, left, right = race(open_page, example)
    assert right.ess_per_evaluation > factor * left.ess_per_evaluation
    assert page.codes == codes
    assert all(finding.message.startswith(left.title) for finding in page.run.findings)


def test_slice_sampling_pays_for_not_knowing_the_conditionals(open_page):
    page, gibbs, slices = race(open_page, "race-gibbs-slice")
    assert gibbs.evaluations == 2 * 4 * 500
    assert slices.evaluations > 4 * gibbs.evaluations
    assert page.codes == set()


def test_only_slices_reach_the_neck(open_page):
    page, hmc, slices = race(open_page, "race-funnel")
    assert slices.samples[..., 1].min() < -6 < hmc.samples[..., 1].min()
    assert "divergences" in page.codes


def test_a_perfect_r_hat_with_half_the_mass(open_page):
    page, hmc, walk = race(open_page, "race-missed-mode")
    assert max(hmc.estimates.r_hat) < 1.01
    assert hmc.running_error[-1] == pytest.approx(4 / 17**0.5, abs=0.02)
    assert walk.running_error[-1] < 0.5
    assert page.run.findings[0].code == "missed-mode"


def test_without_a_variance_no_error_is_drawn(open_page):
    page = open_page("compare_chains", target="(1 + x^2 + y^2)^(-1.5)", n=20, view="error")
    assert page.figures["Mean's error, in sds"].simulated == "undefined"
    assert not page.scene.panels[2].layers


def test_a_step_on_auto_shows_what_the_warm_up_made_of_it(open_page):
    page = open_page("compare_chains", example="race-walk-hmc", second_step_size=0.3)
    left, right = (page.form.sliders[f"{side}_step_size"] for side in ("first", "second"))
    assert left.auto
    assert left.value == pytest.approx(page.run.first.step_size, rel=0.01)
    assert right.value == 0.3

    refused = open_page("compare_chains", target="Posterior", start="0, -1")
    assert refused.errors
    assert {"first_step_size", "second_step_size"} <= set(refused.form.sliders)
