"""What the browser receives, and how numbers are printed."""

import json
import struct

import numpy as np
import pytest

from samplerlab import numerals
from samplerlab.scene.layers import Histogram, Points
from samplerlab.scene.model import Axis, Figure, Panel, Scene
from samplerlab.scene.packing import pack


def unpacked(*layers, figures=()):
    axis = Axis("x", (0, 1))
    packed = pack(Scene([Panel("", axis, axis, layers, alt="")], steps=1, figures=figures))
    (length,) = struct.unpack_from("<I", packed)

    def revive(item):
        if "$array" not in item:
            return item
        return np.frombuffer(packed, item["$array"], item["size"], 4 + length + item["start"])

    return json.loads(packed[4 : 4 + length], object_hook=revive), len(packed)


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
