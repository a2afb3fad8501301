"""Reading the settings that chains on the plane share, and defaults that suit the target."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from samplers.core import checks
from samplers.core.caching import remembered
from samplers.core.findings import Fix, InputError
from samplers.core.runs import Floats
from samplers.densities.plane.surface import AXES, Point
from samplers.densities.plane.target import Density2D, Density2DLike, density_2d
from samplers.mcmc.hamiltonian.leapfrog import MAX_LEAPFROGS

MAX_CHAINS = 8
_START_RANKS = np.array([(1, 1), (7, 7), (1, 7), (7, 1), (4, 1), (4, 7), (1, 4), (7, 4)]) / 8


@dataclass(frozen=True)
class Settings:
    """A method and its settings. With a `goal`, the warm-up tunes the step size towards it."""

    method: str
    step_size: float
    path_length: float = 0.0
    goal: float | None = None


def read_target(target: Density2DLike) -> Density2D:
    with checks.blaming("target"):
        return density_2d(target)


def read_starts(target: Density2D, start: Any, chains: int) -> list[Point]:
    """`start` for every chain, or else points spread round the outskirts of the mass."""
    if start is None:
        typical = target.truth.typical
        ranks = np.array([law.cdf(v) for law, v in zip(target.marginals, typical, strict=True)])
        distances = ((ranks.T - _START_RANKS[:chains, None]) ** 2).sum(axis=2)
        return [complex(*typical[:, i]) for i in distances.argmin(axis=1)]
    try:
        x, y = start
    except (TypeError, ValueError):
        raise checks.bad_setting("start", "a pair (x, y)", start) from None
    q = complex(*(checks.real("start", value, low=-1e100, high=1e100) for value in (x, y)))
    if (nearest := target.surface.rounded_point(q)) != q:
        name, place = AXES[nearest.real == q.real], f"{nearest.real:.12g}, {nearest.imag:.12g}"
        message = f"{name} is a whole number in this target. Start at one, as at ({place})."
        fix = Fix("Choose a start for me", {"start": None})
        raise InputError("bad-start", message, argument="start", fix=fix)
    if target.surface.log_at(q) == -math.inf:
        inner = read_starts(target, None, 1)[0]
        message = (
            f"The chain cannot start at ({q.real:g}, {q.imag:g}), where the target is 0 or "
            f"undefined. Start inside its support, as at ({inner.real:.6g}, {inner.imag:.6g})."
        )
        fix = Fix("Start inside the support", {"start": None})
        raise InputError("bad-start", message, argument="start", fix=fix)
    return [q] * chains


def check_slope(target: Density2D, method: str, side: str = "") -> None:
    """Refuse to follow a gradient that there is not. `side` is the argument naming the method."""
    if method not in ("mala", "hmc", "nuts") or not any(target.discrete):
        return
    which = "x and y are whole numbers"
    if not all(target.discrete):
        which = f"{AXES[target.discrete[1]]} is a whole number"
    message = (
        f"{method.upper()} slides along the slope of the target, but here {which}, and there is "
        "no slope from one whole number to the next. Gibbs, a random walk and slice sampling "
        "need none."
    )
    fix = Fix("Use Gibbs instead", {side: "gibbs"}) if side else None
    raise InputError("no-gradient", message, argument=side or "target", fix=fix)


def read_settings(
    target: Density2D,
    method: str,
    step_size: object,
    path_length: object,
    goal: float | None,
    prefix: str = "",
) -> Settings:
    """Checked settings, with defaults for None. The arguments' names start with `prefix`."""
    check_slope(target, method, prefix.rstrip("_"))
    if step_size is None:
        step = default_step(target, method)
    else:
        step = _read_length(prefix + "step_size", step_size)
    if method == "hmc":
        length = _read_path_length(target, prefix + "path_length", path_length, step)
        return Settings(method, step, length, goal)
    if path_length is not None:
        _read_length(prefix + "path_length", path_length)
    return Settings(method, step, goal=goal)


def _read_length(name: str, value: object) -> float:
    """A step size or a path length, in the range where its square is still a number."""
    return checks.real(name, checks.positive(name, value), low=1e-50, high=1e50)


def _read_path_length(target: Density2D, name: str, value: object, step_size: float) -> float:
    if value is None:
        return default_path_length(target, step_size)
    length = _read_length(name, value)
    if length / step_size > MAX_LEAPFROGS + 0.5:
        message = (
            f"A path of length {length:g} in steps of {step_size:g} takes over {MAX_LEAPFROGS:,} "
            f"leapfrog steps, the limit. Shorten {name} or raise the step size."
        )
        raise InputError("too-large", message, argument=name)
    return length


@remembered
def local_scales(target: Density2D) -> Floats:
    """At each typical point, the target's width in its narrowest direction.

    That is 1/√λ for the largest curvature λ of −log f. A leapfrog is stable up to twice this.
    It is inf where there is no curvature, and so everywhere if a coordinate is whole.
    """
    spreads = [law.spread for law in target.marginals]
    x, y = target.truth.typical
    # Differencing to one side of the point steps over a kink that sits exactly on it.
    dx, dy = (1e-6 * spread for spread in spreads)
    with np.errstate(all="ignore"):
        here = target.gradient(x + dx, y + dy)
        xx, xy = (here - target.gradient(x + 2 * dx, y + dy)) / dx
        yy = (here - target.gradient(x + dx, y + 2 * dy))[1] / dy
        curvature = (xx + yy) / 2 + np.hypot((xx - yy) / 2, xy)
        return np.where((curvature > 0) & (curvature < np.inf), curvature**-0.5, np.inf)


def default_step(target: Density2D, method: str) -> float:
    """A step size that suits the narrower parts of the target; for "slice", a bracket's width."""
    spreads = [law.spread for law in target.marginals]
    if method == "slice":
        return two_digits(2 * max(spreads))
    narrow = np.quantile(np.minimum(local_scales(target), min(spreads)), 0.25)
    return two_digits({"mala": 1.6, "hmc": 0.6, "nuts": 0.6}.get(method, 2.0) * float(narrow))


def default_path_length(target: Density2D, step_size: float) -> float:
    """About a quarter of an orbit along the target's longer axis."""
    return two_digits(min(1.5 * max(law.spread for law in target.marginals), 100 * step_size))


def two_digits(value: float) -> float:
    return float(f"{value:.2g}")
