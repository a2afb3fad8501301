"""What numerical integration says about a target on the plane."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from samplers.core.caching import remembered
from samplers.core.findings import InputError
from samplers.core.runs import Floats
from samplers.densities.plane.iterated_integrals import Sweep, integrate_both_ways
from samplers.densities.plane.marginals import Marginal, marginal_of
from samplers.densities.plane.modes import Mode, find_modes, inside
from samplers.densities.plane.surface import AXES, Box, Surface

CONTOUR_SHARES = (0.99, 0.9, 0.7, 0.5, 0.25)
"""The mass that each contour encloses, from the outermost in."""

_AGREEMENT = 1e-3
_TYPICAL_POINTS = 1000
_WEIGHTED_POINTS = 2000


@dataclass(frozen=True, kw_only=True, eq=False)
class ExactAnswers:
    """A target's exact answers. Unless `established`, they are only a rough guide."""

    established: bool
    log_normalizer: float
    marginals: tuple[Marginal, Marginal]
    correlation: float  # NaN without two finite variances
    explained: tuple[float, float]  # Var E[x | y] / Var x, and likewise for y; else NaN
    modes: tuple[Mode, ...]
    window: Box
    outside: float  # the share of the mass that the window misses
    contour_levels: Floats  # log f on the contours that enclose CONTOUR_SHARES
    typical: Floats  # shape (2, 1000): points that each stand for an equal share of the mass
    weighted: tuple[Floats, Floats]  # points that reach further into the tails, and their shares
    has_edges: bool  # whether f is 0 anywhere near the mass


@remembered
def integrate_plane(surface: Surface, window: Box | None, guess: Box | None) -> ExactAnswers:
    with np.errstate(all="ignore"):
        sweeps = by_x, by_y = integrate_both_ways(surface, window, guess)
        missed = sum(sweep.beyond_reach(0, side) for sweep in sweeps for side in (-1, 1))
        doubt = abs(by_x.log_total - by_y.log_total) + missed
        established = doubt < _AGREEMENT and min(by_x.error, by_y.error) < 5 * _AGREEMENT
        established &= by_x.missed < _AGREEMENT
        x, y = _marginal(by_x, by_y), _marginal(by_y, by_x)
        _check_width(x, y)
        _check_choice(surface, x, y)
        if not established:
            unknown: dict[str, Any] = {"mean": math.nan, "variance": math.nan}
            x, y = (replace(law, moments_known=False, **unknown) for law in (x, y))
        near = np.meshgrid(*(_widened(law.window) for law in (x, y)))
        surface.check_sign(*near)
        window = _with_whole_bars(surface, window) if window else (x.window, y.window)
        levels = _contour_levels(by_x)
        moments = np.array([(law.mean, law.variance) for law in (x, y)])
        return ExactAnswers(
            established=bool(established),
            log_normalizer=min(sweeps, key=lambda sweep: sweep.error).log_total,
            marginals=(x, y),
            correlation=_correlation(sweeps, x, y),
            explained=(_explained(by_y, x), _explained(by_x, y)),
            modes=find_modes(surface, sweeps, (x.window, y.window), levels[0], moments)
            if established
            else (),
            window=window,
            outside=_outside(by_x, (x, y), window),
            contour_levels=levels,
            typical=_typical(by_x),
            weighted=_weighted(by_x, x, y),
            has_edges=bool(np.isinf(surface.log_values(*near)).any()),
        )


def _widened(interval: tuple[float, float]) -> Floats:
    low, high = interval
    return np.linspace(low - 0.2 * (high - low), high + 0.21 * (high - low), 60)


def _check_width(*laws: Marginal) -> None:
    medians = [float(law.ppf(0.5)) for law in laws]
    if any(law.spread <= max(1e-13 * abs(m), 1e-40) for law, m in zip(laws, medians, strict=True)):
        message = (
            f"The target's mass piles up at x = {medians[0]:.6g}, y = {medians[1]:.6g}. Either "
            "its integral is infinite there, or it is too narrow for floating-point numbers. "
            "Remove the pole, or shift and rescale x and y."
        )
        raise InputError("not-integrable", message, argument="target")


def _check_choice(surface: Surface, *laws: Marginal) -> None:
    for name, whole, law in zip(AXES, surface.whole, laws, strict=True):
        if whole and not np.ptp(ends := law.ppf([1e-12, 1 - 1e-12])):
            message = (
                f"{name} is a whole number, and the target leaves it only the value {ends[0]:.0f}. "
                f"Widen its range, or say that {name} is not whole."
            )
            raise InputError("bad-setting", message, argument="target")


def _with_whole_bars(surface: Surface, window: Box) -> Box:
    x, y = (
        (min(low, math.ceil(low) - 0.5), max(high, math.floor(high) + 0.5))
        if whole
        else (low, high)
        for (low, high), whole in zip(window, surface.whole, strict=True)
    )
    return x, y


def _marginal(sweep: Sweep, check: Sweep) -> Marginal:
    lines = sweep.lines
    mean, variance, known = _moments(sweep, check)
    z = (sweep.axis_map.position(lines.nodes) - mean) / np.sqrt(variance)
    kurtosis = float((np.exp(lines.log_masses - sweep.log_total) * z**4).sum())
    if np.inf in (sweep.beyond_reach(4, side) for side in (-1, 1)):
        kurtosis = math.inf
    return marginal_of(sweep, (mean, variance, known, kurtosis))


def _moments(sweep: Sweep, check: Sweep) -> tuple[float, float, bool]:
    """The mean and variance of the sweep's axis, and whether they could be told."""
    axis_map = sweep.axis_map
    u, shares = np.sinh(sweep.lines.nodes), np.exp(sweep.lines.log_masses - sweep.log_total)
    checked = (check.points[sweep.axis] - axis_map.centre) / axis_map.scale
    moments = []
    for power in (1, 2):
        left, right = (sweep.beyond_reach(power, side) for side in (-1, 1))
        within = float((shares * u**power).sum())
        gap = abs(within - float(check.shares @ checked**power))
        size = float((shares * np.abs(u) ** power).sum())
        known = left + right > 0 or (left + right == 0 and gap < 2 * _AGREEMENT * size)
        moments.append(within + right + (-1) ** power * left if known else math.nan)
        if not math.isfinite(moments[-1]):
            break
    mean = axis_map.centre + axis_map.scale * moments[0]
    if len(moments) == 1:
        return mean, math.nan, known
    variance = (moments[1] - moments[0] ** 2) * axis_map.scale**2
    # What is left of a mean of 0 is the rule's error, and would read as a real figure.
    noise = 2e-5 * (
        min(math.sqrt(abs(variance)), axis_map.scale) if axis_map.whole else axis_map.scale
    )
    return (0.0 if abs(mean) < noise else mean), variance, known


def _correlation(sweeps: tuple[Sweep, Sweep], x: Marginal, y: Marginal) -> float:
    if not math.isfinite(x.variance + y.variance):
        return math.nan
    estimates = []
    for sweep in sweeps:
        u = (sweep.points[0] - x.mean) / math.sqrt(x.variance)
        v = (sweep.points[1] - y.mean) / math.sqrt(y.variance)
        if abs(sweep.shares @ (u * u + v * v) - 2) > 8 * _AGREEMENT:
            return math.nan
        estimates.append(float(sweep.shares @ (u * v)))
    if abs(estimates[0] - estimates[1]) > _AGREEMENT:
        return math.nan
    correlation = float(np.clip(np.mean(estimates), -1, 1))
    return 0.0 if abs(correlation) < 1e-5 else correlation


def _explained(sweep: Sweep, law: Marginal) -> float:
    """The share of the variance along the sweep's lines that lies between their means."""
    if not math.isfinite(law.variance):
        return math.nan
    z = (sweep.points[1 - sweep.axis] - law.mean) / math.sqrt(law.variance)
    mass, moment = (np.bincount(sweep.line, sweep.shares * z**power) for power in (0, 1))
    total = float(sweep.shares @ z**2)
    between = float(np.sum(moment[mass > 0] ** 2 / mass[mass > 0])) / total
    return round(between, 9) if abs(total - 1) < 4 * _AGREEMENT else math.nan


def _outside(sweep: Sweep, laws: tuple[Marginal, Marginal], window: Box) -> float:
    tails = [1 - float(np.ptp(law.cdf(ends))) for law, ends in zip(laws, window, strict=True)]
    whole = (-np.inf, np.inf)
    both = ~(inside((window[0], whole), *sweep.points) | inside((whole, window[1]), *sweep.points))
    return float(np.clip(sum(tails) - sweep.shares[both].sum(), max(tails), 1))


def _contour_levels(sweep: Sweep) -> Floats:
    heavy = sweep.shares > 1e-8
    below = 1 - np.array(CONTOUR_SHARES)
    weights = sweep.shares[heavy]
    return np.quantile(sweep.log_f[heavy], below, weights=weights, method="inverted_cdf")


def _weighted(sweep: Sweep, *laws: Marginal) -> tuple[Floats, Floats]:
    heavy = np.flatnonzero(sweep.shares > 1e-12)
    order = heavy[np.argsort(sweep.line[heavy], kind="stable")]
    points = sweep.points[:, order]
    x, y = ((v - law.ppf(0.5)) / law.spread for v, law in zip(points, laws, strict=True))
    favour = 1 + np.minimum((x * x + y * y) ** 2 / 16, 1000)
    below = np.cumsum(sweep.shares[order] * favour)
    levels = (np.arange(_WEIGHTED_POINTS) + 0.5) / _WEIGHTED_POINTS * below[-1]
    chosen = np.searchsorted(below, levels)
    return points[:, chosen], 1 / favour[chosen] / np.sum(1 / favour[chosen])


def _typical(sweep: Sweep) -> Floats:
    heavy = np.flatnonzero(sweep.shares > 1e-9)
    order = heavy[np.argsort(sweep.line[heavy], kind="stable")]
    below = np.cumsum(sweep.shares[order])
    levels = (np.arange(_TYPICAL_POINTS) + 0.5) / _TYPICAL_POINTS * below[-1]
    return sweep.precise_points(order[np.searchsorted(below, levels)])
