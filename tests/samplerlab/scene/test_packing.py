"""What the browser receives, and how numbers are printed."""

import json
import struct

import numpy as np
import pytest

from samplerlab.scene.layers import Contours, Curve, Histogram, Marks, Path, Points, Shapes
from samplerlab.scene.model import Axis, Figure, Panel, Readout, Scene, Story, Tally
from samplerlab.scene.packing import pack
from samplers.core import numerals


def unpacked(*layers, step=None, steps=10**6, **parts):
    axis = Axis("x", (0, 1))
    packed = pack(Scene([Panel("", axis, axis, layers, alt="")], steps=steps, **parts), step)
    (length,) = struct.unpack_from("<I", packed)

    def revive(item):
        if item.get("type") == "Quantised":
            return item["low"] + item["step"] * item["codes"]
        if "$array" not in item:
            return item
        return np.frombuffer(packed, item["$array"], item["size"], 4 + length + item["start"])

    return json.loads(packed[4 : 4 + length], object_hook=revive), len(packed)


def first_layer(layer, step=None):
    return unpacked(layer, step=step)[0]["panels"][0]["layers"][0]


@pytest.mark.parametrize(("centre", "scale"), [(0, 1), (1e6, 1e-6), (0, 1e-60), (0, 1e200)])
def test_points_keep_their_places_at_any_location_and_scale(centre, scale):
    x = centre + scale * np.random.default_rng(1).normal(size=1000)
    scene, _ = unpacked(Points(x, x))
    assert np.max(np.abs(scene["panels"][0]["layers"][0]["x"] - x)) < 1e-5 * scale


def test_a_shared_array_is_sent_once():
    x = np.random.default_rng(1).random(100_000)
    assert unpacked(Points(x, x), Points(x, x))[1] < 4.1 * x.size


def test_bins_agree_with_numpy_and_keep_count_of_what_falls_outside():
    values = np.append(np.random.default_rng(1).normal(size=500), [-1, 1, np.inf, np.nan])
    edges = np.linspace(-1, 1, 11)
    bins = unpacked(Histogram(values, edges))[0]["panels"][0]["layers"][0]["bins"]
    inside = np.histogram(values[np.isfinite(values)], edges)[0]
    assert np.bincount(bins).tolist() == [*inside, values.size - inside.sum()]


def test_uneven_bins_and_values_on_their_edges_are_binned_as_numpy_does():
    for edges in (np.linspace(0, 0.7, 8), np.geomspace(0.001, 1, 30)):
        values = np.r_[np.random.default_rng(1).random(500), edges, np.nextafter(edges, 0)]
        bins = first_layer(Histogram(values, edges))["bins"]
        assert np.bincount(bins)[:-1].tolist() == np.histogram(values, edges)[0].tolist()


def test_contours_enclose_what_is_above_each_level():
    x = np.linspace(-1, 1, 101)
    lines = first_layer(Contours(x, x, 4 * (1 - np.hypot(x, x[:, None])), levels=2))
    assert lines["levels"].tolist() == [0, 1, 2]
    radii = np.split(np.hypot(lines["x"], lines["y"]), lines["starts"][1:-1])
    for radius, exact in zip(radii, (0.75, 0.5), strict=True):
        np.testing.assert_allclose(radius, exact, atol=1e-3)


def test_a_snapshot_counts_every_draw_so_far():
    rng = np.random.default_rng(1)
    values, weights, kept = rng.normal(0.5, 0.3, 9000), rng.random(9000), rng.random(9000) < 0.4
    edges, at = np.linspace(0, 1, 21), np.arange(9000) // 3
    scene, _ = unpacked(
        Histogram(values, edges, weights, where=kept, at=at),
        Points(values, weights, where=kept, at=at),
        step=2000,
        counters=[Tally("", kept), Readout("", np.arange(9000), at)],
    )
    histogram, cloud = scene["panels"][0]["layers"]
    x, w = values[:6000][kept[:6000]], weights[:6000][kept[:6000]]
    off = np.abs(x - 0.5) > 0.5
    sums = [*np.histogram(x, edges, weights=w)[0], w[off].sum()]
    np.testing.assert_allclose(histogram["weights"], sums, rtol=1e-6)
    shown = np.abs(x - 0.5) <= 0.501
    assert (cloud["outside"], cloud["total"]) == (np.sum(~shown), x.size)
    np.testing.assert_allclose(cloud["x"], x[shown], atol=1e-5)
    assert scene["counters"][0]["total"] == kept[:2000].sum()
    assert scene["counters"][1]["values"] == [5999]


def test_a_snapshot_has_the_current_step_alone():
    x, even = np.arange(10.0), np.arange(10) % 2 == 0
    scene, _ = unpacked(
        Marks([x, 0.5], [0, -x]),
        Marks([x], [x], where=even),
        Marks([x], [x], where=even, hold=True),
        Marks([x], [x], at=np.array([0, 1, 3, 3, 3, 4, 5, 6, 7, 8])),
        Shapes([x[:2], x[:3], x[:4]], [x[:2], x[:3], x[:4]], at=np.array([0, 2, 7]), hold=True),
        step=4,
        story=Story([], case=even, values={"x": x, "word": list("abcdefghij")}),
    )
    shown = [layer["x"] for layer in scene["panels"][0]["layers"]]
    assert shown[:4] == [[[3], 0.5], [[]], [[2]], [[2, 3, 4]]]
    assert shown[4].tolist() == [0, 1, 2]
    assert (scene["story"]["case"], scene["story"]["values"]) == ([0], {"x": [3], "word": ["d"]})


def test_a_thinned_trace_keeps_a_spike_of_one_step():
    y = 0.4 + 0.2 * np.random.default_rng(1).random(500_000)
    y[123_456], y[400_000] = 0.99, 0.02
    bands = first_layer(Path(np.linspace(0, 1, y.size), y), step=y.size)
    top, bottom = np.argmax(bands["y"]), np.argmin(bands["low"])
    assert (bands["y"][top], bands["low"][bottom]) == pytest.approx((0.99, 0.02), abs=1e-4)
    assert bands["x"][[top, bottom]] == pytest.approx([123_456 / y.size, 0.8], abs=1e-3)


def test_a_curve_that_leaves_the_axes_far_behind_keeps_its_slope():
    x = np.linspace(0, 1, 400)
    np.testing.assert_allclose(first_layer(Curve(x, 1e9 * x), step=0)["y"], 1e9 * x, rtol=1e-6)


def test_a_snapshot_of_many_long_layers_is_small():
    x, y = np.random.default_rng(1).random((2, 300_000))
    grid = np.linspace(0, 1, 121)
    layers = [Points(x, y), Points(y, x, size=3 * x), Points(x, y, x), Path(x, y)]
    layers += [Path(np.sort(x), y)] * 8 + [Contours(grid, grid, 6 * x[: 121**2].reshape(121, -1))]
    assert unpacked(*layers, step=x.size)[1] <= 97_000


@pytest.mark.parametrize("route", ["accept_reject", "importance_sampling", "metropolis_hastings"])
def test_a_snapshot_of_a_long_run_is_small(open_page, route):
    scene = open_page(route, n=100_000).scene
    assert scene.steps == 100_000
    for step in (0, 1, 30_000, 10**9):
        assert len(pack(scene, step)) <= 97_000


def test_a_run_is_named_after_its_scene_and_not_after_the_step():
    x = np.random.default_rng(1).random(100_000)
    names = {unpacked(Points(x.copy(), x), step=step)[0]["run"] for step in (None, 5, 10**9)}
    assert len(names) == 1
    x[54_321] += 1e-9
    assert unpacked(Points(x.copy(), x))[0]["run"] not in names


def test_a_simulated_figure_has_the_digits_that_its_error_warrants():
    rows = [Figure("", 0.44, 1 / 2.2, 0.0157), Figure("", 1e6 + 0.01234, 1e6 + 0.012, 0.001)]
    rate, far = unpacked(figures=rows)[0]["figures"]
    assert (rate["simulated"], rate["error"], rate["exact"]) == ("0.440", "± 0.016", "0.454545")
    assert (far["simulated"], far["exact"]) == ("1000000.0123", "1000000.012")


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (-0.0, "0"),
        (-1.5e-7, "−1.5e−7"),
        (2370605.0, "2,370,605"),
        (np.inf, "∞"),
        (np.nan, "undefined"),
    ],
)
def test_numbers_in_print(value, text):
    assert numerals.show(value) == text


def test_a_number_beyond_floats_is_printed_by_its_log():
    assert numerals.show_exp(-2022.833) == "exp(−2022.833)"
