"""How fast MALA, HMC or NUTS forgets, found from the target and not from a run.

One move from each of many points of the target shows how far any function g jumps. Among the
combinations of a few functions, those with the least E[(g(X′) − g(X))²]/2 for their variance stand
in for the kernel's slowest modes, and that ratio for 1 − λ (the Rayleigh–Ritz method). Slowness
that these functions cannot express is missed, so τ errs on the short side.
"""

import math

import numpy as np

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.densities.plane.target import Density2D
from samplers.mcmc.gibbs import exact as gibbs
from samplers.mcmc.hamiltonian.hmc import leapfrog_count
from samplers.mcmc.plane.arguments import Settings
from samplers.mcmc.plane.chain import Chain
from samplers.mcmc.plane.errors import Spectrum, influences

_FURTHEST = 30.0  # sds
_RARE_CROSSING = 0.2  # in a run
_SHORT_PATH, _LONGEST_PATH = 3, 100  # leapfrog steps


def spectrum_of(target: Density2D, settings: Settings, chain: Chain) -> Spectrum | None:
    """The chain's spectrum if it is known, or worth the work because draws are a poor guide to τ.

    They are so for short paths, which diffuse, and between modes.
    """
    step = chain.moves[-1].step_size
    if settings.method == "gibbs":
        return gibbs.spectrum_of(target, "systematic")
    if nuts := settings.method == "nuts":
        leapfrogs = round(chain.evaluations[chain.warm_up :].mean())
    elif settings.method in ("mala", "hmc"):
        leapfrogs = leapfrog_count(settings.path_length, step)
    else:
        return None
    if leapfrogs > (_LONGEST_PATH if len(target.truth.modes) > 1 else _SHORT_PATH * (1 + nuts)):
        return None
    return spectrum(target, step, leapfrogs, len(chain.samples), nuts)


@remembered
def spectrum(
    target: Density2D, step: float, leapfrogs: int, n: int, ragged: bool = False
) -> Spectrum | None:
    """Within the part of the target that runs of n draws reach. None unless it has its moments.

    A `ragged` path stops anywhere along its length, much as one of NUTS does.
    """
    if not math.isfinite(target.correlation):
        return None
    points, shares = target.truth.weighted
    here, figures, momenta = _at_points(target)
    steps = step * ((0.5 + np.arange(len(shares)) * math.sqrt(2)) % 1) if ragged else step
    with np.errstate(all="ignore"):
        ends, chances = _moves(target, points, momenta, steps, leapfrogs)
    there = _functions(target, np.where(chances > 0, ends, points))
    before, after = (np.square(values[:2]).sum(axis=0) for values in (here, there))
    reach = _reach(before, after, n * shares * chances)
    shares = np.where(before <= reach, shares, 0)
    shares /= shares.sum()

    centred, figures = ((v - (v @ shares)[:, None]) * np.sqrt(shares) for v in (here, figures))
    sizes = np.linalg.norm(centred, axis=1) + 1e-12
    variances, directions = np.linalg.eigh(centred @ centred.T / np.outer(sizes, sizes))
    basis = (directions / sizes[:, None])[:, variances > 1e-7] / variances[variances > 1e-7] ** 0.5
    jumps = (there - here) * np.sqrt(shares * chances * (after <= reach) / 2)
    gaps, modes = np.linalg.eigh(basis.T @ (jumps @ jumps.T) @ basis)
    parts = (figures @ centred.T @ basis @ modes) ** 2
    return Spectrum(1 - np.clip(gaps, 0, 2), parts / parts.sum(axis=1)[:, None], exact=False)


def _reach(before: Floats, after: Floats, moves: Floats) -> float:
    """The squared distance from the mean that few runs get past, given each move's count in a run.

    A chain sticks in a far tail for long, and that must not count against runs that never go there.
    """
    levels = np.geomspace(4, 2 * _FURTHEST**2, 100)
    low, high = (np.searchsorted(levels, ends) for ends in np.sort([before, after], axis=0))
    size = len(levels) + 1
    crossings = np.cumsum(np.bincount(low, moves, size) - np.bincount(high, moves, size))[:-1]
    return float(levels[crossings / 2 >= _RARE_CROSSING].max(initial=levels[0]))


def _moves(
    target: Density2D, q: Floats, p: Floats, step: float | Floats, leapfrogs: int
) -> tuple[Floats, Floats]:
    """Where a path from each point ends, and the chance that it is accepted."""
    energy = (p * p).sum(axis=0) / 2 - target.surface.log_values(*q)
    p = p + step / 2 * target.gradient(*q)
    for i in range(leapfrogs):
        q = q + step * p
        p = p + (step if i < leapfrogs - 1 else step / 2) * target.gradient(*q)
    gain = energy - (p * p).sum(axis=0) / 2 + target.surface.log_values(*q)
    return q, np.nan_to_num(np.exp(np.minimum(gain, 0)))


@remembered
def _at_points(target: Density2D) -> tuple[Floats, Floats, Floats]:
    """What no setting changes: the functions, the influences and a momentum at each point."""
    points, shares = target.truth.weighted
    # Neighbours get momenta that are spread evenly, which is far more precise than at random.
    u, angle = (0.5 + np.arange(len(shares)) * np.array([[0.7548776662], [0.5698402910]])) % 1
    momenta = np.sqrt(-2 * np.log(u)) * [np.cos(2 * np.pi * angle), np.sin(2 * np.pi * angle)]
    return _functions(target, points), influences(target, *points), momenta


def _functions(target: Density2D, points: Floats) -> Floats:
    """The products of x and y up to degree 3, those of bounded versions, and which mode it is."""
    z = (points - np.array(target.mean)[:, None]) / np.sqrt(target.variance)[:, None]
    z = np.clip(z, -_FURTHEST, _FURTHEST)
    rows = []
    for x, y in (z, z / np.sqrt(1 + z * z)):
        xx, yy = x * x, y * y
        rows += [x, y, xx, x * y, yy, xx * x, xx * y, x * yy, yy * y]
    return np.array(rows + [mode.contains(*points) for mode in target.truth.modes[1:]])
