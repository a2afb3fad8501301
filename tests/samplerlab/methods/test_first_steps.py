"""The first steps of a run can be followed one by one."""

import re
import unicodedata

import numpy as np
import pytest
from scipy import stats

from samplerlab.scene.layers import Histogram, Marks, Path, Points


def labelled(panel, label):
    return next(m for m in panel.layers if isinstance(m, Marks) and m.label == label)


def within(axis, step, *values):
    low, high = axis.after(step).range
    return all(low <= value <= high for value in values)


def test_the_walk_in_from_25_is_all_in_sight(open_page):
    page = open_page("metropolis_hastings", example="metropolis-tuned")
    run, (walker, kept, *_) = page.run, page.scene.panels
    fx, fy = (labelled(walker, name).y[1] for name in "xy")
    bars = next(layer for layer in kept.layers if isinstance(layer, Histogram))
    for i in range(20):
        x, state = run.path[0, i : i + 2]
        assert within(walker.x, i + 1, run.proposals[0, i], x + run.delta)
        assert 0.04 < max(fx[i], fy[i]) / walker.y.range[1] < 1
        assert within(kept.x, i + 1, state)
        assert bars.edges[0] <= state <= bars.edges[-1]
    page.change({"delta": "3"})
    assert page.scene.panels[0].x.after(1) == walker.x.after(1)


@pytest.mark.parametrize(
    ("link", "log_f"),
    [
        ({"target": "Normal(0, 1)", "start": 12, "delta": 0.5}, stats.norm.logpdf),
        ({"target": "Poisson(4)", "start": 30, "delta": 2}, stats.poisson(4).logpmf),
        ({"target": "Gamma(2, 1)", "start": 30, "walk": "lognormal"}, stats.gamma(2).logpdf),
        ({"target": "exp(-x^4)", "start": 6}, stats.gennorm(4).logpdf),  # f underflows there
    ],
)
def test_magnified_heights_are_f_times_the_number_written_by_them(open_page, link, log_f):
    page = open_page("metropolis_hastings", n=200, **link)
    walker = page.scene.panels[0]
    words = next(m for m in walker.layers if isinstance(m, Marks) and isinstance(m.label, list))
    assert words.at[0] == 0
    for step, text in zip(words.at, words.label, strict=True):
        number = re.fullmatch(r"f magnified (.*) times", text)[1].replace(",", "")
        number = re.sub(r"×?10(?=[^0-9])", "e", number)
        factor, _, power = unicodedata.normalize("NFKC", number).partition("e")
        log_times = np.log(float(factor or 1)) + int(power or 0) * np.log(10)
        for name in "xy":
            stem = labelled(walker, name)
            expected = np.exp(log_f(stem.x[0][step]) + log_times)
            assert stem.y[1][step] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("route", "link"),
    [
        ("metropolis_hastings", {}),
        ("metropolis_hastings", {"view": "diagnostics"}),
        ("importance_sampling", {"view": "weights"}),
        ("squeezed_rejection", {}),
        ("hamiltonian", {"n": 200}),
    ],
)
def test_twenty_steps_are_no_sliver_of_a_time_axis(open_page, route, link):
    timed = [
        panel.x.after(20)
        for panel in open_page(route, **link).scene.panels
        if panel.x.title in ("step", "draw", "draws", "tries", "path")
        and any(isinstance(layer, Path | Points) for layer in panel.layers)
    ]
    assert timed
    assert all(20 < axis.range[1] < 60 for axis in timed)


def test_an_importance_draw_shows_the_two_heights_of_its_weight(open_page):
    page = open_page("importance_sampling", target="Normal(0, 1)", proposal="Cauchy(0, 1)", n=50)
    marks = [layer for layer in page.scene.panels[0].layers if isinstance(layer, Marks)]
    heights = {mark.color: mark.y[0] for mark in marks}
    np.testing.assert_allclose(heights["target"] / heights["proposal"], page.run.weights)


def test_a_recipe_shows_no_draw_before_it_is_made(open_page):
    page = open_page("transformations")
    (ghosts,) = (m for m in page.scene.panels[0].layers if m.name == "the first draws")
    for step in range(20):
        assert np.nanmax(ghosts.x[ghosts.at == step]) == pytest.approx(page.run.samples[step])
