"""The usual bugs, each with the law that it would give in place of the intended one."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, combinations, islice
from typing import get_args

import numpy as np
import scipy
from scipy import special

from samplers.checking.bug_laws import Cells, Cut, Reweighted, Rounded, Rounding
from samplers.checking.digits import Grid
from samplers.core.findings import InputError
from samplers.core.numerals import show
from samplers.core.runs import Floats
from samplers.densities.base import Density, Parameter
from samplers.densities.combinations.affine import affine
from samplers.densities.families.bounded import Beta
from samplers.densities.families.catalogue import family
from samplers.densities.families.family import Family
from samplers.densities.families.positive import Gamma, Rayleigh
from samplers.densities.law import Law
from samplers.densities.sources.dispatch import density

_RATES = {"rate", "scale", "lambda", "beta", "theta"}
_SPREADS = {"sd", "sdlog", "sigma", "s", "var"}
_COUNTS = {"df", "df1", "df2", "r", "shape"}
#: A typed formula is analysed anew for each change of its letters.
_MOST_CHANGES = 24
#: With less of the law left than this, more than a tail has gone.
_LEAST_KEPT = 0.4


@dataclass(frozen=True)
class Bug:
    """A likely bug. `explanation` is a sentence, and `law` is what such a sampler draws from."""

    code: str
    explanation: str
    law: Density


def as_family(law: Density) -> Density:
    """The named law that a formula such as x exp(-3x) spells out, or else the law itself."""
    mean, variance = law.mean, law.variance
    if isinstance(law, Family) or not 0 < variance < math.inf:
        return law
    guesses: list[tuple[str, tuple[float, ...]]] = [("normal", (mean, math.sqrt(variance)))]
    if mean > 0:
        total = mean * (1 - mean) / variance - 1
        trials = round(mean**2 / (mean - variance)) if mean > variance else 1
        shape = mean**2 / variance
        log_variance = math.log1p(variance / mean / mean)
        guesses += [
            ("exponential", (1 / mean,)),
            ("gamma", (shape, mean / variance)),
            ("beta", (mean * total, (1 - mean) * total)),
            ("poisson", (mean,)),
            ("geometric", (1 / (1 + mean),)),
            ("binomial", (trials, mean / max(trials, 1))),
            ("rayleigh", (mean * math.sqrt(2 / math.pi),)),
            ("lognormal", (math.log(mean) - log_variance / 2, math.sqrt(log_variance))),
            ("inverse_gamma", (shape + 2, mean * (shape + 1))),
            ("negative_binomial", (mean**2 / max(variance - mean, 1e-9), mean / variance)),
        ]
    guesses.append(("laplace", (mean, math.sqrt(variance / 2))))
    x = law.ppf(np.linspace(0.001, 0.999, 25))
    for named in chain(_named(guesses), () if law.parameters else _cut_to(law, x)):
        if named.discrete == law.discrete and np.abs(named.cdf(x) - law.cdf(x)).max() < 1e-5:
            return named
    return law


def _named(guesses: Iterable[tuple[str, tuple[float, ...]]]) -> Iterator[Family]:
    for name, numbers in guesses:
        try:
            named = family(name, *(float(f"{round(v, 9):.7g}") for v in numbers))
        except InputError:
            continue
        yield named


def _cut_to(law: Density, x: Floats) -> Iterator[Density]:
    """An exponential or a normal on the law's support, if its log is a line or a parabola at x."""
    width, logs = float(np.ptp(x)), law.logpdf(x)
    if law.discrete or not (1e-100 < width < 1e100 and np.isfinite(logs).all()):
        return
    powers = np.vander((x - x[0]) / width, 3)
    fit = np.linalg.lstsq(powers, logs, rcond=None)[0]
    bend, slope = float(fit[0]) / width**2, float(fit[1]) / width
    if np.abs(powers @ fit - logs).max() > 1e-6:
        return
    guess: tuple[str, tuple[float, ...]] = "exponential", (-slope,)
    if fit[0] < -1e-6:
        guess = "normal", (float(x[0]) - slope / 2 / bend, math.sqrt(-0.5 / bend))
    for named in _named([guess]):
        with suppress(InputError):
            yield density(named.text, law.support)


def slips(law: Density) -> Iterator[Bug]:
    """Bugs in the law's numbers, which leave nothing to be fitted."""
    now = {parameter.name: parameter.value for parameter in law.parameters}
    changes = (change for change in _changes(law) if now | change[2] != now)
    for code, said, values in islice(changes, _MOST_CHANGES):
        try:
            wrong = law.with_parameters(**values)
        except InputError:
            continue
        # A formula's text does not show its letters' values.
        numbers = ", ".join(f"{name} = {show(value, 4)}" for name, value in values.items())
        named = isinstance(wrong, Family) and len(wrong.text) < 30
        yield Bug(code, f"{said}, which gives {wrong.text if named else numbers}.", wrong)
    hint = " Check where the count starts." if law.discrete else ""
    for shift, size in ((1, "large"), (-1, "small")):
        with suppress(InputError):
            if isinstance(law, Law):
                said = f"every draw is off by one, 1 too {size}.{hint}"
                yield Bug("off-by-one", said, affine(law, shift))


def _changes(law: Density) -> Iterator[tuple[str, str, dict[str, float]]]:
    """A mixture's numbers are named as rate_1 and rate_2. One slip changes all of a kind."""
    kinds: dict[str, list[Parameter]] = {}
    parts: dict[str, list[Parameter]] = {}
    for parameter in law.parameters:
        kind, _, part = parameter.name.partition("_")
        if kind not in ("cut", "shift", "factor"):
            kinds.setdefault(kind, []).append(parameter)
            parts.setdefault(part, []).append(parameter)

    def changed(kind: str, change: Callable[[float], float]) -> dict[str, float]:
        return {p.name: change(p.value) for p in kinds[kind]}

    is_spread = "location" in kinds or isinstance(law, Rayleigh)
    for kind, same in kinds.items():
        positive = all(1e-100 < p.value < 1e100 for p in same)
        if positive and (kind in _RATES or (kind == "mean" and len(law.parameters) == 1)):
            said = "a rate and a scale (1/rate) were mixed up"
            yield "rate-for-scale", said, changed(kind, lambda v: 1 / v)
        if positive and (kind in _SPREADS or (kind == "scale" and is_spread)):
            said = "the variance was used as the standard deviation"
            yield "variance-for-sd", said, changed(kind, lambda v: v * v)
            said = "the standard deviation was used as the variance"
            yield "variance-for-sd", said, changed(kind, math.sqrt)
        if positive and kind == "precision":
            for role, power in (("variance", -1), ("standard deviation", -2)):
                said = f"the precision was used as the {role}"
                yield "variance-for-sd", said, {p.name: p.value**power for p in same}
        if kind == "p":
            yield "parameters-swapped", "p and 1 − p were swapped", changed(kind, lambda v: 1 - v)
        if same[0].integer or (kind in _COUNTS and float(same[0].value).is_integer()):
            for step in (-1, 1):
                yield "off-by-one", f"{kind} is off by one", {p.name: p.value + step for p in same}
    if isinstance(law, Beta | Gamma):
        shapes = law.parameters[: 2 if isinstance(law, Beta) else 1]
        said = "a power in the density (shape − 1) was used as the shape"
        yield "off-by-one", said, {p.name: p.value - 1 for p in shapes}
    for group in (*parts.values(), *kinds.values()):
        for a, b in combinations(group, 2):
            said = f"{a.name} and {b.name} were swapped"
            yield "parameters-swapped", said, {a.name: b.value, b.name: a.value}


def roundings(law: Density, grid: Grid, middle: float) -> Iterator[Bug]:
    step = float(grid.spacing(np.array(middle)))
    size = "whole numbers" if step == 1 else f"multiples of {show(step, 4)}"
    for way in get_args(Rounding):
        how = "" if way == "to the nearest" else f" {way}"
        said = f"the draws were rounded{how} to {size}. Keep at least four digits."
        yield Bug("rounding", said, Rounded(law, grid, way))


def cut_tails(law: Density, ordered: Floats, grid: Grid) -> Iterator[tuple[Bug, int]]:
    """The law ended where the draws end, with the number of ends that were set so."""
    least, most = float(ordered[0]), float(ordered[-1])
    below = above = 0.0
    if not law.discrete:  # The limit lies a little beyond the last draw.
        first, last = law.cdf([least, most])
        gap = (last - first) / ordered.size
        start, end = law.ppf([max(first - gap, 0), min(last + gap, 1)])
        below, above = np.fmax([least - start, end - most], grid.spacing(ordered[[0, -1]]) * 0.49)
    low, high = show(least, 4), show(most, 4)
    for ends, where, fitted in (
        ((-math.inf, most), f"above {high}", 1),
        ((least, math.inf), f"below {low}", 1),
        ((least, most), f"outside {low} to {high}", 2),
    ):
        wide = ends[0] - float(below), ends[1] + float(above)
        if np.ptp(law.cdf([wide[0] - law.discrete, wide[1]])) >= _LEAST_KEPT:
            said = (
                f"a tail is cut off: nothing is drawn {where}. Look for a bound or a short table."
            )
            yield Bug("tail-cut-off", said, Cut(law, wide, clipped=False)), fitted
            if all((ordered == end).sum() > 2 for end in ends if math.isfinite(end)):
                said = f"a tail is cut off: draws {where} are moved to the limit."
                yield Bug("tail-cut-off", said, Cut(law, ends, clipped=True)), fitted


def low_envelopes(law: Density, cells: Cells, misfit: Callable[[Density], float]) -> Iterator[Bug]:
    """min(f, Mg) for the proposals g that textbooks use, each with the M that fits best."""
    for name, log_g in _proposals(law, cells.x):
        with np.errstate(invalid="ignore"):
            log_ratio = np.nan_to_num(law.logpdf(cells.x) - log_g, posinf=1e300, neginf=-1e300)
        order = np.argsort(log_ratio)
        # The envelope may cut into nearly all of the law, or into next to none of it.
        ends = log_ratio[order][np.searchsorted(np.cumsum(cells.chances[order]), [0.005, 0.999])]
        if not 1e-3 < ends[1] - ends[0] < 1e3:
            continue

        def under(log_M: float, log_ratio: Floats = log_ratio) -> Density:
            kept = np.exp(np.minimum(log_M - log_ratio, 0))
            return Reweighted(law, cells.levels, kept, "under too low an envelope")

        best = scipy.optimize.minimize_scalar(
            lambda log_M: misfit(under(log_M)), bounds=ends, options={"xatol": 2e-3}
        )
        said = f"an accept–reject envelope is too low, as {name} with too small an M would be."
        yield Bug("envelope-too-low", said, under(best.x))


def _proposals(law: Density, x: Floats) -> Iterator[tuple[str, Floats]]:
    yield "a box", np.zeros(x.size)
    (start, end), (q1, median, q3) = law.support, law.ppf([0.25, 0.5, 0.75])
    if math.isfinite(start) and math.isinf(end):
        mean = (law.mean if math.isfinite(law.mean) else median) - start
        if law.discrete and mean > 0:
            yield "a geometric proposal", -(x - start) * math.log1p(1 / mean)
        elif mean > 0:
            for scale in dict.fromkeys((mean, 4 / 3 * mean, 2 * mean, 1.0)):
                yield "an exponential proposal", -(x - start) / scale
    if law.discrete or math.isfinite(end - start) or not q3 > q1:
        return
    for centre, scale in dict.fromkeys(
        [(0.0, 1.0), (round(median, 9), round((q3 - q1) / 1.349, 3))]
    ):
        z = np.clip((x - centre) / max(scale, 1e-3), -1e100, 1e100)
        yield "a Cauchy proposal", -np.log1p(z**2)
        if math.isinf(start):
            yield "a Laplace proposal", -np.abs(z)
            yield "a normal proposal", -(z**2) / 2


def without_hastings(law: Density, cells: Cells) -> Iterator[Bug]:
    """A walk in log x that leaves out the factor y/x settles on f(x)/x, and f(x)/x² if inverted."""
    for power, fault, follows in ((1, "leaves out", "f(x)/x"), (2, "inverts", "f(x)/x²")):
        if not law.discrete and law.support[0] >= 0 and _power_at_zero(law) > power - 0.95:
            said = f"a walk in log x {fault} the Hastings factor y/x, so it follows {follows}."
            wrong = Reweighted(law, cells.levels, cells.over_x(0.0) ** power, "over x")
            yield Bug("no-hastings-factor", said, wrong)


def sinking(law: Density, cells: Cells, draws: Floats) -> Bug | None:
    """If f(x)/x has no finite integral, that walk has no law to test. But its steps give it away:
    they stay in proportion to x while it wanders through far smaller values than the law has."""
    logs = np.log(draws[draws > 1e-300])
    if law.discrete or law.support[0] != 0 or draws.min() < 0 or _power_at_zero(law) > 0.05:
        return None
    if logs.size < 50 or law.cdf(np.quantile(draws, 0.2)) > 0.02:
        return None
    steps, low = np.abs(np.diff(logs)), logs[:-1] < np.median(logs)
    near, far = steps[low & (steps > 0)], steps[~low & (steps > 0)]
    if min(near.size, far.size) < 20:
        return None
    if not 2 / 3 < np.median(near) / np.median(far) < 3 / 2 or np.ptp(logs) < 5:
        return None
    said = "a walk in log x leaves out the Hastings factor y/x, so it sinks towards 0."
    least = max(math.exp(logs.min()), cells.x[cells.x > 1e-300][0])
    wrong = Reweighted(law, cells.levels, cells.over_x(least), "over x, as far as it has sunk")
    return Bug("no-hastings-factor", said, wrong)


def _power_at_zero(law: Density) -> float:
    """The k for which f(x) behaves like x^k near 0."""
    far, near = law.logpdf(law.ppf(0.5) * np.array([1e-6, 1e-12]))
    return math.inf if near == -math.inf else float(far - near) / math.log(1e6)


def without_repeats(law: Density, cells: Cells, draws: Floats) -> Iterator[Bug]:
    """Keeping only accepted moves weighs each x by the chance of leaving it.

    That depends on the proposal, whose width is read from the mean length of the moves.
    """
    steps = np.diff(draws)
    if np.mean(steps == 0) > (0 if law.discrete else 0.02):
        return
    u = (np.arange(64) + 0.5) / 64
    x, middles = cells.x[:, None], law.ppf(u)[:, None]

    def accepted(x: Floats, y: Floats, log: bool = False) -> Floats:
        with np.errstate(all="ignore"):
            log_ratio = law.logpdf(y) - law.logpdf(x) + (np.log(y / x) if log else 0)
            return np.asarray(np.exp(np.fmin(log_ratio, 0)))

    chances = []
    if law.discrete:
        # Each length is proposed as often as it was taken, over its chance of being accepted.
        sizes, taken = (part[:200] for part in np.unique(np.abs(steps), return_counts=True))
        either_way = accepted(x, x + sizes) + accepted(x, x - sizes)
        chances.append(either_way * taken / np.maximum(cells.chances @ either_way, 0.01))
    else:
        walks = [(special.ndtri(u), False), (2 * u - 1, False)]
        walks += [(special.ndtri(u), True)] * bool(law.support[0] >= 0 and draws.min() > 0)
        for shape, log in walks:

            def moved(x: Floats, step: Floats, log: bool = log) -> Floats:
                with np.errstate(over="ignore"):
                    return accepted(x, x * np.exp(step) if log else x + step, log)

            length = float(np.abs(np.diff(np.log(draws)) if log else steps).mean())
            widths = length * np.geomspace(1, 12, 12)
            kept = [moved(middles, width * shape).sum(axis=0) + 1e-300 for width in widths]
            lengths = widths * [each @ np.abs(shape) / each.sum() for each in kept]
            if length < 1.03 * lengths.max():
                width = np.interp(length, np.maximum.accumulate(lengths), widths)
                chances.append(moved(x, width * shape))
        low, high = law.support
        if math.isfinite(high - low):
            chances.append(accepted(x, low + (high - low) * u))
    said = "only accepted moves were kept. After a rejection, record the current value again."
    for chance in chances:
        if chance.any():
            wrong = Reweighted(law, cells.levels, chance.mean(axis=1), "without repeats")
            yield Bug("rejections-not-repeated", said, wrong)
