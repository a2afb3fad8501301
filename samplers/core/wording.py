"""Places and shares as findings say them."""

import math
from collections.abc import Sequence

import numpy as np

from samplers.core.runs import Interval


def describe_regions(regions: Sequence[Interval], *, discrete: bool = False) -> str:
    """Intervals in words, such as "x < 0 and 2 < x < 3"."""
    parts = [_describe(a, b, discrete) for a, b in regions[:3]]
    if len(regions) > 3:
        parts.append(f"{len(regions) - 3:,} more")
    return " and ".join([", ".join(parts[:-1]), parts[-1]] if len(parts) > 2 else parts)


def _describe(a: float, b: float, discrete: bool) -> str:
    less, more = ("≤", "≥") if discrete else ("<", ">")
    digits = next((d for d in range(4, 16) if f"{a:.{d}g}" != f"{b:.{d}g}"), 6)
    low, high = (f"{end + 0.0:.{15 if discrete else digits}g}" for end in (a, b))
    if a == b:
        return f"x = {low}"
    if a == -np.inf:
        return "every x" if b == np.inf else f"x {less} {high}"
    return f"x {more} {low}" if b == np.inf else f"{low} {less} x {less} {high}"


def describe_place(x: float) -> str:
    """Where something blows up, such as "as x → ∞" or "near x = 0"."""
    if math.isinf(x):
        return "as x → ∞" if x > 0 else "as x → −∞"
    return f"near x = {x + 0.0:.6g}"


def counted(n: int, one: str, many: str = "") -> str:
    """Such as "1 try" and "2,000 tries"."""
    return f"{n:,} {one if n == 1 else many or one + 's'}"


def describe_share(share: float) -> str:
    """A probability as a percentage that is never rounded to 0 or to 100."""
    if 0.999 < share < 1:
        return "more than 99.9%"
    return f"{100 * share:.3g}%" if share >= 1e-6 else f"{share:.2g}"
