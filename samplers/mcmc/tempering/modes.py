"""The target's modes: how much each should get of the draws, and how wide each is."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from samplers.core.caching import remembered
from samplers.core.runs import Bools, Floats, Interval, Ints
from samplers.densities.base import Density
from samplers.mcmc.metropolis.modes import partition
from samplers.mcmc.metropolis.moves import Walk

_LEAST_MASS = 0.002
_CELL = 0.03  # more of the mass than a cell of the grid holds
_WEIGHTY = 0.1  # of the mass or of the variance


@dataclass(frozen=True, eq=False)
class Modes:
    """The line, divided at `cuts` in the valleys. Every other field has an item for each mode.

    A ladder is built to reach those that `matter`, and no run may miss one that is `weighty`.
    """

    cuts: Floats
    regions: tuple[Interval, ...]
    masses: Floats
    matter: Bools
    weighty: Bools
    #: A row for each mode: its own 1%, 16%, 50%, 84% and 99% points.
    quantiles: Floats

    def of(self, x: Floats) -> Ints:
        """The mode that each x lies in."""
        return np.searchsorted(self.cuts, x)

    def shares(self, x: Floats) -> Floats:
        return np.asarray(np.bincount(self.of(x), minlength=self.masses.size) / x.size)

    @property
    def several(self) -> bool:
        return int(self.matter.sum()) > 1

    @property
    def span(self) -> Interval:
        """Holds 98% or more of each mode that matters."""
        return float(self.quantiles[self.matter].min()), float(self.quantiles[self.matter].max())


@remembered
def modes_of(law: Density) -> Modes:
    cuts, regions, stakes = partition(law, Walk("uniform", 1.0, law.discrete))
    for i, cut in enumerate(cuts.tolist()):
        if not law.discrete and regions[i][1] == regions[i + 1][0]:
            cuts[i] = cut = _floor(law, cut, regions[i][0], regions[i + 1][1])
            regions[i : i + 2] = (regions[i][0], cut), (cut, regions[i + 1][1])
    below = np.concatenate([[0.0], law.cdf(cuts), [1.0]])
    masses = np.maximum(np.diff(below), 0)
    levels = below[:-1, None] + masses[:, None] * [0.01, 0.16, 0.5, 0.84, 0.99]
    quantiles = law.ppf(np.clip(levels, 1e-15, 1 - 1e-15).ravel()).reshape(levels.shape)
    weighty = stakes >= _WEIGHTY
    matter = weighty | (masses >= min(_LEAST_MASS, masses.max()))
    return Modes(cuts, tuple(regions), masses, matter, weighty, np.clip(quantiles, -1e300, 1e300))


def _floor(law: Density, cut: float, low: float, high: float) -> float:
    """The lowest point of the valley at `cut`, between the modes that fill `low` to `high`.

    A grid finds it only to within a cell, which would give two equal peaks 49% and 51%.
    """
    before, at, after = law.cdf([low, cut, high])
    reach = min(_CELL, (at - before) / 4, (after - at) / 4)
    ends = law.ppf([at - reach, at + reach])
    if not (ends[0] < cut < ends[1] and np.isfinite(law.logpdf([*ends, cut])).all()):
        return cut
    with np.errstate(all="ignore"):
        best = scipy.optimize.minimize_scalar(
            lambda x: float(law.logpdf(x)), bounds=ends, options={"xatol": 1e-8 * np.ptp(ends)}
        )
    return float(best.x) if best.fun < law.logpdf([*ends, cut]).min() - 1e-9 else cut


@remembered
def local_step(law: Density) -> float:
    """A δ that suits one mode: 3 sds, as is best for a normal. It knows nothing of the valleys."""
    modes = modes_of(law)
    _, low, middle, high, _ = modes.quantiles[modes.matter].T
    least = 0.3 if law.discrete else np.maximum(4 * np.spacing(np.abs(middle)), 1e-290)
    log_sds = np.log(np.maximum(high / 2 - low / 2, least))
    step = min(3 * math.exp(np.average(log_sds, weights=modes.masses[modes.matter])), 1e290)
    step = float(f"{step:.2g}")
    return float(max(round(step), 1)) if law.discrete else step
