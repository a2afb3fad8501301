"""Proposals made to measure: a box around a target, and candidates with tails heavy enough."""

import math
from collections.abc import Callable, Iterator

from samplers.core import checks
from samplers.core.findings import Fix, InputError
from samplers.densities.base import Density
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.proposals.coverage import require_same_kind


def read_proposal(source: DensityLike, target: Density) -> Density:
    """A law, or the word "box" for `box(target)`."""
    is_box = isinstance(source, str) and source.strip().lower() == "box"
    return box(target) if is_box else density(source)


def read_laws(
    target: DensityLike, proposal: DensityLike, fix: Callable[[Density], Fix | None]
) -> tuple[Density, Density]:
    """A target and its proposal, of one kind. `fix` gives the target's way out of a mismatch."""
    with checks.blaming("target"):
        f = density(target)
    with checks.blaming("proposal"):
        g = read_proposal(proposal, f)
    require_same_kind(f, g, lambda: fix(f))
    return f, g


def box(target: Density) -> Density:
    """Uniform over the target's support, or over its window if the support is unbounded."""
    start, end = target.support
    low, high = (start, end) if math.isfinite(end - start) else target.window
    low, high = max(low, start), min(high, end)
    if target.discrete:
        return density(f"DiscreteUniform({math.floor(low)}, {math.ceil(high)})")
    return density(f"Uniform({_exact(low)}, {_exact(high)})")


def candidates(target: Density) -> Iterator[tuple[str, Density]]:
    """Laws fitted to the target's support and spread, simplest first, each with its text."""
    for text in _discrete_texts(target) if target.discrete else _continuous_texts(target):
        try:
            yield text, density(text)
        except InputError:
            continue  # A fitted parameter fell outside its family's range.


def _continuous_texts(target: Density) -> Iterator[str]:
    low, high = target.support
    q1, median, q3 = (float(q) for q in target.ppf([0.25, 0.5, 0.75]))
    spread = (q3 - q1) / 2
    if not 0 < spread < math.inf:
        return
    centre = _near(median, spread)
    bell = f"Cauchy({centre}, {_round(spread)})"
    if math.isfinite(low) and math.isfinite(high):
        yield box(target).text
        yield f"{bell} on ({_exact(low)}, {_exact(high)})"
        for shape in (0.5, 0.2, 0.05):  # Poles at the ends need poles in the proposal.
            yield _placed(f"Beta({shape}, {shape})", low, high - low)
    elif math.isfinite(low) or math.isfinite(high):
        end, side = (low, 1.0) if math.isfinite(low) else (high, -1.0)
        reach = max(abs(q1 - end), abs(q3 - end))
        yield _placed(f"Exponential({_round(1 / reach)})", end, side)
        yield f"{bell} on ({_exact(low)}, {_exact(high)})"
        for shape in (0.5, 0.2):
            yield _placed(f"Gamma({shape}, {_round(shape / reach / 2)})", end, side)
        step = side * float(_round(reach))
        shift = float(f"{end - step:.14g}")
        if shift + step != end:  # The law has to start at the very end of the support.
            shift = end - step
        for tail in (0.5, 0.2):
            yield _placed(f"Pareto({tail})", shift, step)
    else:
        yield bell
        for df in (0.5, 0.2):
            yield _placed(f"StudentT({df})", float(centre), float(_round(spread)))


def _discrete_texts(target: Density) -> Iterator[str]:
    low, high = target.support
    q1, median, q3 = (float(q) for q in target.ppf([0.25, 0.5, 0.75]))
    if math.isfinite(low) and math.isfinite(high):
        yield box(target).text
    if math.isfinite(low):
        for stretch in (1, 3):
            yield _placed(f"Geometric({_round(1 / (2 + stretch * (q3 - low)))})", low, 1.0)
    width = _round(max(1.0, (q3 - q1) / 2))
    span = f"{_exact(low)}..{_exact(high)}"
    offset = f"x {'-' if median >= 0 else '+'} {_exact(abs(median))}"
    square = "x^2" if median == 0 else f"({offset})^2"
    yield f"1 / ({_exact(round(float(width) ** 2, 2))} + {square}) on {span}"


def _placed(law: str, shift: float, scale: float) -> str:
    scaled = law if abs(scale) == 1 else f"{_exact(abs(scale))} * {law}"
    if shift == 0 and scale > 0:
        return scaled
    return f"{_exact(shift)} {'+' if scale > 0 else '-'} {scaled}"


def _exact(x: float) -> str:
    return repr(float(x) + 0.0).removesuffix(".0")


def _round(x: float) -> str:
    return _exact(float(f"{x:.2g}"))


def _near(x: float, spread: float) -> str:
    """x with as few digits as its place within `spread` needs."""
    return _exact(round(x, 1 - math.floor(math.log10(spread))))
