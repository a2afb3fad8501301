"""Axes that change as a run goes by."""

import numpy as np
import pytest

from samplerlab.scene.early_ranges import OPENING, settling, time_axis
from samplerlab.scene.model import Axis


@pytest.mark.parametrize("n", [1, 20, 49, 50, 777, 10_000, 1_000_000])
@pytest.mark.parametrize("ticks", [1, 3])
def test_a_time_axis_holds_the_run_so_far_and_seldom_jumps(n, ticks):
    at = ticks * np.arange(n) + ticks - 1
    axis = time_axis("step", n, None if ticks == 1 else at)
    edges = [until + side for until, _ in axis.early for side in (0, 1)]
    for step in (0, *edges, ticks * n):
        done, (low, high) = np.searchsorted(at, step), axis.after(step).range
        assert low < 0 <= done < high <= 11 * max(done, 5)
    assert len(axis.early) <= 7
    assert axis.after(ticks * n).range == axis.range


def test_an_estimate_is_in_sight_from_its_first_swing_and_ends_on_the_usual_axis():
    at = np.arange(1000)
    estimates = 6 + 5 * (-1) ** at / np.sqrt(at + 1)
    axis = settling(Axis("estimate", (5.5, 6.5)), estimates, at)
    for step, estimate in enumerate(estimates, 1):
        low, high = axis.after(step).range
        assert low <= estimate <= high
    assert axis.after(1000).range == (5.5, 6.5)
    assert settling(Axis("estimate", (5.5, 6.5)), 1.001 * estimates, at).early == axis.early


@pytest.mark.parametrize("wild", [np.nan, np.inf, 1e308, -1e308])
def test_a_wild_estimate_leaves_the_usual_range_in_sight(wild):
    axis = settling(Axis("", (0, 1)), np.full(200, wild), np.arange(200))
    low, high = axis.after(1).range
    assert -32 < low <= 0 < 1 <= high <= 32


def test_a_run_that_ends_early_keeps_its_usual_axis():
    assert not settling(Axis("", (0, 1)), np.full(OPENING, 9.0), np.arange(OPENING)).early
