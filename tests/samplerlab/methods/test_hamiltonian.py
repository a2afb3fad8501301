import numpy as np
import pytest


@pytest.mark.parametrize(
    ("example", "variance_of_y"),
    [("hmc-banana", 0.86), ("mala-normal", 1), ("nuts-ring", 4.74), ("hmc-warm-up", 0.66)],
)
def test_sound_examples_find_the_true_moments(open_page, example, variance_of_y):
    page = open_page("hamiltonian", example=example, view="marginals")
    assert page.codes == set()
    assert page.figures["Variance of y"].exact == pytest.approx(variance_of_y)
    assert all(abs(f.simulated - f.exact) < 4 * f.error for f in page.scene.figures[:5])


def test_the_funnel_marks_its_divergences(open_page):
    page = open_page("hamiltonian", example="nuts-funnel")
    assert "divergences" in page.codes
    (marks,) = (layer for layer in page.scene.panels[0].layers if layer.name == "diverged")
    assert marks.where.sum() == page.figures["Divergences"].simulated > 0
    assert np.median(marks.y[marks.where]) < 0


def test_a_whole_orbit_is_always_accepted_and_goes_nowhere(open_page):
    page = open_page("hamiltonian", example="hmc-orbit")
    assert page.run.acceptance_rate > 0.99
    assert page.codes == {"poor-mixing"}


def test_each_doubling_grows_from_an_end_of_the_path_so_far(open_page):
    page = open_page("hamiltonian", example="nuts-ring", n=20)
    doublings = [doubling for move in page.run.chain.moves for doubling in move.detail]
    assert page.scene.steps == len(doublings)
    old, new = page.scene.panels[1].layers[1:]
    for doubling, before, added in zip(doublings, old.x, new.x, strict=True):
        assert np.diff(before) == pytest.approx(0.25)
        assert added[0] == before[-1 if doubling.direction > 0 else 0]
        assert np.diff(added) == pytest.approx([0.25 * doubling.direction] * doubling.leapfrogs)


@pytest.mark.parametrize("method", ["mala", "hmc", "nuts"])
def test_a_single_absurd_step_is_still_drawn(open_page, method):
    page = open_page("hamiltonian", target="Funnel", method=method, step_size=1e30, n=1)
    assert page.scene.steps == 1
