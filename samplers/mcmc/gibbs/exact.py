"""How fast a Gibbs chain forgets, found from the target and not from a run.

The singular values of f(x, y)/√(f(x) f(y)) are the correlations between pairs of functions, one
of x and one of y. Each pair decays as a normal target with that correlation would.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.densities.plane.marginals import Marginal
from samplers.densities.plane.target import Density2D
from samplers.mcmc.plane.errors import Spectrum, influences

_CELLS = 180


@dataclass(frozen=True)
class Decay:
    """An autocorrelation that is Σ weight·rateᵏ at a lag of k sweeps."""

    weights: Floats
    rates: Floats

    def at(self, lags: Floats) -> Floats:
        return np.asarray(self.weights @ self.rates[:, None] ** lags)

    @property
    def time(self) -> float:
        """τ: so many sweeps are worth one independent draw."""
        return float(self.weights @ ((1 + self.rates) / np.maximum(1 - self.rates, 1e-14)))


@dataclass(frozen=True)
class Memory:
    """`values` is of x and of y, where the grid can speak for them. `time` needs no moments."""

    values: tuple[Decay | None, Decay | None]
    time: float  # the longest τ of a coordinate's rank, or of its distance from the middle rank
    spectrum: Spectrum | None


def linear_share(target: Density2D) -> float | None:
    """Var E[x | y] / Var x, for the named targets whose two conditional means are straight lines.

    Then x and y are themselves a pair, and this is the square of their correlation.
    """
    v = target.surface.formula.parameters
    match target.name:
        case "Normal":
            return v["rho"] ** 2
        case "BetaBinomial":
            return v["n"] / (v["n"] + v["a"] + v["b"])
        case "PoissonGamma":
            return 1 / (1 + v["b"])
    return None


@remembered
def memory(target: Density2D, scan: str) -> Memory | None:
    """None if the target has detail too fine for the grid."""
    if target.name == "Normal":
        rho = dict(target.values)["rho"]
        decay = _decay(np.ones(1), np.array([abs(rho)]), scan)
        # Its pairs are the Hermite polynomials, and the first two carry all that matters here.
        half = rho / math.sqrt(2)
        on_x = np.array([(1, 0), (rho, 0), (0, 1), (0, rho**2), (0, half)])
        of_normal = _spectrum(on_x, on_x[[1, 0, 3, 2, 4]], np.array([rho, rho**2]), scan)
        return Memory((decay, decay), decay.time, of_normal)
    found = _on_grid(target, scan)
    if (share := linear_share(target)) is None:
        return found
    decay = _decay(np.ones(1), np.sqrt([share]), scan)
    return replace(found or Memory((None, None), decay.time, None), values=(decay, decay))


def _on_grid(target: Density2D, scan: str) -> Memory | None:
    if not target.truth.established or (grid := _grid(target)) is None:
        return None
    points, joint = grid
    masses = joint.sum(axis=1), joint.sum(axis=0)
    roots = [np.sqrt(np.maximum(mass, 1e-300)) for mass in masses]
    left, correlations, right = np.linalg.svd(joint / roots[0][:, None] / roots[1])

    values, times = [], []
    for axis, functions in enumerate((left.T, right)):
        mass, ranks = masses[axis], np.cumsum(masses[axis]) - masses[axis] / 2
        weights = []
        for h in (points[axis], ranks, np.abs(ranks - 0.5)):
            parts = (functions @ (roots[axis] * (h - mass @ h))) ** 2
            weights += [parts / parts.sum()] if parts.sum() > 1e-20 or h is points[axis] else []
        of_value, *of_ranks = (_decay(w, correlations, scan) for w in weights)
        times += [decay.time for decay in of_ranks]
        lag1, exact = weights[0] @ correlations**2, target.truth.explained[axis]
        spread = mass @ (points[axis] - mass @ points[axis]) ** 2 / target.variance[axis]
        trusted = abs(lag1 - exact) < 0.01 * (1 - exact) and abs(spread - 1) < 0.01
        values.append(of_value if trusted and of_value.time < 1e6 else None)
    spectrum = None
    if all(values) and math.isfinite(target.correlation):
        h = influences(target, *np.meshgrid(*points, indexing="ij"))
        h -= np.tensordot(h, joint)[:, None, None]
        h *= joint / np.sqrt(np.tensordot(h * h, joint))[:, None, None]
        on_x, on_y = h.sum(axis=2) / roots[0] @ left, h.sum(axis=1) / roots[1] @ right.T
        spectrum = _spectrum(on_x, on_y, correlations, scan)
    return Memory((values[0], values[1]), max(times), spectrum)


def _spectrum(on_x: Floats, on_y: Floats, correlations: Floats, scan: str) -> Spectrum:
    """Of functions of both x and y, given their correlations with each member of each pair."""
    if scan == "systematic":
        # The next sweep sees a function through y alone, and the last one through x alone.
        parts = on_x * on_y / np.where(np.abs(correlations) > 1e-12, correlations, np.inf)
        return Spectrum(correlations**2, parts, exact=True)
    halves = np.concatenate([1 + correlations, 1 - correlations]) / 2
    parts = np.hstack([on_x + on_y, on_x - on_y]) ** 2 / np.maximum(4 * halves, 1e-12)
    return Spectrum(halves**2, parts, exact=True)


def spectrum_of(target: Density2D, scan: str) -> Spectrum | None:
    known = memory(target, scan)
    return known.spectrum if known else None


def _decay(weights: Floats, correlations: Floats, scan: str) -> Decay:
    if scan == "systematic":
        return Decay(weights, correlations**2)
    # A coin's half step shrinks the sum of a pair by (1 + r)/2 and its difference by (1 − r)/2.
    halves = np.concatenate([1 + correlations, 1 - correlations]) / 2
    return Decay(np.tile(weights, 2) * halves, halves**2)


def _grid(target: Density2D) -> tuple[list[Floats], Floats] | None:
    """The cells' centres on each axis and each cell's mass, if they reproduce the target."""
    edges = [
        _edges(law, whole) for law, whole in zip(target.marginals, target.discrete, strict=True)
    ]
    x, y = points = list(target.surface.rounded(*((ends[1:] + ends[:-1]) / 2 for ends in edges)))
    log_f = target.surface.log_values(x[:, None], y)
    if not math.isfinite(log_f.max()):
        return None
    joint = np.exp(log_f - log_f.max()) * np.outer(*map(np.diff, edges))
    joint /= joint.sum()
    for axis, rows in enumerate((joint, joint.T)):
        law, ends, mass = target.marginals[axis], edges[axis], rows.sum(axis=1)
        if np.abs(np.cumsum(mass) - law.cdf(ends[1:])).max() > 0.005:
            return None
        # A conditional that fills only a cell or two would seem to hold the chain still.
        # A cell that is one whole number hides nothing.
        coarse = np.diff(edges[1 - axis]) > 1 if target.discrete[1 - axis] else True
        if ((rows * coarse).max(axis=1) > 0.45 * mass) @ mass > 0.01:
            return None
    return points, joint


def _edges(law: Marginal, whole: bool) -> Floats:
    """Cells that are narrow where the mass is, yet also span the valleys and the tails."""
    low, middle, high = law.ppf([1e-7, 0.5, 1 - 1e-7])
    if whole and high - low < _CELLS:  # Cells of no width make up the number.
        return np.minimum(low + np.arange(_CELLS + 1), high + 1) - 0.5
    first, last = np.arcsinh((np.array([low, high]) - middle) / law.spread)
    t = np.linspace(first, last, 4000)
    fine = middle + law.spread * np.sinh(t)
    progress = law.cdf(fine) + np.linspace(0, 1.5, len(t))
    edges = np.interp(np.linspace(progress[0], progress[-1], _CELLS + 1), progress, fine)
    if whole:  # Each cell has an odd number of values, so that one is its centre.
        edges[0] = low - 0.5
        for i in range(1, len(edges)):
            edges[i] = edges[i - 1] + 1 + 2 * max(0, round((edges[i] - edges[i - 1] - 1) / 2))
    return np.asarray(edges)
