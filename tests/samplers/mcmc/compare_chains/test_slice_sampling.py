"""The rules that make slice sampling reversible. The moments of a chain hardly show them."""

from itertools import islice, pairwise

import numpy as np
import pytest
from scipy import stats

from samplers.core.randomness import streams
from samplers.densities.plane.target import density_2d
from samplers.mcmc.compare_chains.slice_sampling import MAX_WIDTHS, slice_sampling
from samplers.mcmc.plane.chain import Noise


def reaches(width):
    """How far each bracket reaches below and above the point, in widths."""
    sampler = slice_sampling(density_2d("Normal").surface, 0j, Noise(streams(1, 3)), width)
    pairs = []
    for move in islice(sampler, 300):
        (start, corner, _), (left, right, bottom, top) = move.trail, move.detail
        pairs += [(start - left, right - start), (corner - bottom, top - corner)]
    return np.abs(pairs).T / width


def test_the_first_bracket_lies_at_random_round_the_point():
    below, above = reaches(2.0)
    assert stats.kstest(below % 1, "uniform").pvalue > 1e-3
    assert below + above == pytest.approx(np.round(below + above))


def test_a_bracket_that_runs_out_of_steps_has_split_them_at_random():
    below, above = reaches(1e-7)
    assert below + above == pytest.approx(MAX_WIDTHS)
    assert stats.kstest(below / MAX_WIDTHS, "uniform").pvalue > 1e-3


def test_each_slice_is_cut_under_the_point_that_the_chain_stands_on():
    sampler = slice_sampling(density_2d("Normal(0)").surface, 0j, Noise(streams(1, 3)), 1.0)
    same_coins = Noise(streams(1, 3))
    for move in islice(sampler, 100):
        for (here, there), ends in zip(
            pairwise(move.trail), (move.detail[:2], move.detail[2:]), strict=True
        ):
            # On a round normal the slice is a disc. One end may run out of steps inside it.
            radius = np.sqrt(abs(here) ** 2 - 2 * np.log(same_coins.coin()))
            assert abs(there) < radius < np.abs(ends).max()
