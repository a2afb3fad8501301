"""Each rule of NUTS, checked against trajectories that are worked out again here."""

import numpy as np
import pytest
from scipy import stats

from samplers.core.randomness import streams
from samplers.mcmc.hamiltonian.sampler import hamiltonian
from samplers.mcmc.plane.chain import Noise

STEP = 0.45  # long enough for the energy to vary along a path
PRECISION = np.linalg.inv([[1, 0.9], [0.9, 1]])


@pytest.fixture(scope="module")
def moves():
    return hamiltonian("Normal(0.9)", method="nuts", step_size=STEP, n=600, seed=1).chain.moves


def stretches(move):
    """For each doubling, its states (q, p) in the order that they are computed."""
    origin = tuple(np.array([z.real, z.imag]) for z in (move.trail[0], move.momentum))
    ends = {-1: origin, 1: origin}
    for doubling in move.detail:
        (q, p), step, states = ends[doubling.direction], doubling.direction * STEP, []
        for _ in range(doubling.leapfrogs):
            p = p - step / 2 * PRECISION @ q
            q = q + step * p
            p = p - step / 2 * PRECISION @ q
            states.append((q, p))
        ends[doubling.direction] = states[-1]
        yield doubling, states, (ends[-1], ends[1])


def turns(earlier, later):
    span = later[0] - earlier[0]
    return min(span @ earlier[1], span @ later[1]) < 0


def test_a_fair_coin_decides_which_way_to_double(moves):
    forwards = [doubling.direction > 0 for move in moves for doubling in move.detail]
    assert stats.binomtest(sum(forwards), len(forwards)).pvalue > 1e-3


def test_a_path_stops_at_the_first_u_turn_of_the_whole_or_of_a_part(moves):
    dropped = set()
    for move in moves[:300]:
        trail = []
        for doubling, states, ends in stretches(move):
            trail += [complex(*q) for q, _ in states]
            turned_after = {
                end
                for size in 2 ** np.arange(1, 10)
                for end in range(size, len(states) + 1, size)
                if turns(*(states[end - size], states[end - 1])[:: doubling.direction])
            }
            assert turned_after == (set() if doubling.kept else {len(states)})
            if doubling.kept:
                assert turns(*ends) == (doubling is move.detail[-1])
            else:
                dropped.add(doubling.direction)
        assert move.trail[1:] == pytest.approx(trail)
    assert dropped == {-1, 1}


def test_a_new_half_offers_a_point_by_weight_and_wins_by_its_ratio_to_the_old(moves):
    same_uniform = Noise(streams(1, Noise.STREAMS)).uniform
    for move in moves:
        weights, done, chosen = np.exp(-np.array(move.energy_errors)), 1, 0
        for doubling in move.detail:
            same_uniform()  # the direction
            if doubling.kept:
                new = weights[done : done + doubling.leapfrogs].cumsum()
                offered = done + np.searchsorted(new, same_uniform() * new[-1])
                if same_uniform() < new[-1] / weights[:done].sum():
                    chosen = offered
                done += doubling.leapfrogs
        assert move.position == move.trail[chosen]
