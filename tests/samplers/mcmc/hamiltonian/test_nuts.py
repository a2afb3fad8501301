"""Each rule of NUTS, checked against trajectories that are worked out again here."""

import numpy as np
import pytest
from scipy import stats

from samplers.mcmc.hamiltonian.sampler import hamiltonian

STEP = 0.45  # long enough for the energy to vary along a path
PRECISION = np.linalg.inv([[1, 0.9], [0.9, 1]])


@pytest.fixture(scope="module")
def moves():
    return hamiltonian("Normal(0.9)", method="nuts", step_size=STEP, n=1500, seed=1).chain.moves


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


def chances(move):
    """Of each point of the trail being drawn: a new half takes over by its share of the old."""
    weights, chance = np.exp(-np.array(move.energy_errors)), np.ones(1)
    for doubling in move.detail:
        old, new = np.split(weights[: chance.size + doubling.leapfrogs], [chance.size])
        taken = min(1, new.sum() / old.sum()) if doubling.kept else 0
        chance = np.concatenate([(1 - taken) * chance, taken * new / new.sum()])
    return chance


@pytest.mark.parametrize(
    "score",
    [lambda move: move.energy_errors, lambda move: np.log1p(np.arange(len(move.trail)))],
    ids=["energy", "place"],
)
def test_the_point_is_drawn_by_its_weight(moves, score):
    surplus = variance = 0
    for move in moves:
        chance, values = chances(move), np.array(score(move))
        values -= chance @ values
        surplus += values[move.trail.index(move.position)]
        variance += chance @ values**2
    assert abs(surplus) < 4 * np.sqrt(variance)
