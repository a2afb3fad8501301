"""The pieces that scenes share."""

import numpy as np
import pytest

import samplers
from samplerlab.scene import drawing
from samplers.densities import moment_figures


def test_values_far_apart_each_get_a_bar_of_their_own_probability():
    law = samplers.density("Table(1: 0.2, 503: 0.3, 100000: 0.5)")
    values = np.repeat([1.0, 503, 100_000], [2, 3, 5])
    panel = drawing.histogram_panel(values, law, (0.5, 100_000.5))
    bars, truth = panel.layers
    heights = np.histogram(values, bars.edges, density=True)[0]
    assert heights[heights > 0] == pytest.approx([0.2, 0.3, 0.5])
    assert (truth.x.tolist(), truth.y) == ([1, 503, 100_000], pytest.approx([0.2, 0.3, 0.5]))
    assert panel.y.range[1] > 0.5


def test_a_narrow_peak_is_drawn_to_its_top_and_a_pole_is_not():
    spiked = samplers.density("0.5 Normal(3, 0.001) + 0.5 Normal(1000, 1)")
    top = 0.5 / (0.001 * np.sqrt(2 * np.pi))
    assert drawing.law_layer(spiked, spiked.window).y.max() == pytest.approx(top, rel=0.01)
    assert 1 < drawing.peak_height(samplers.density("Beta(0.5, 0.5)"), (0, 1)) < 10


@pytest.mark.parametrize(
    ("law", "variance", "kurtosis"),
    [("Exponential(0.5)", 4, 9), ("Normal(1e6, 3)", 9, 3), ("Poisson(2)", 2, 3.5)],
)
def test_the_error_of_a_variance_comes_from_the_law_not_from_a_few_draws(law, variance, kurtosis):
    _, row = moment_figures(np.linspace(1, 2, 10), *[samplers.density(law)] * 2)
    assert row.error == pytest.approx(variance * np.sqrt((kurtosis - 7 / 9) / 10), rel=0.03)


def test_a_variance_has_no_error_bar_without_a_fourth_moment():
    mean, variance = moment_figures(np.arange(10.0), *[samplers.density("StudentT(4)")] * 2)
    assert (mean.error, variance.error) == (pytest.approx(np.sqrt(0.2)), None)
