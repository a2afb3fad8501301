"""F⁻¹(u) by each method, and by each mistake."""

import math

import numpy as np

from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.direct.findings import LARGEST
from samplers.direct.inverse_cdf import cut_points, interpolation
from samplers.direct.inverse_cdf.arguments import chosen_method
from samplers.direct.inverse_cdf.closed_forms import closed_form
from samplers.direct.inverse_cdf.cut_points import CutPoints
from samplers.direct.inverse_cdf.rational_approximation import (
    normal_quantile,
    rational_T,
)


def invert(u: Floats, f: Density, method: str, mistake: str, faulty: CutPoints | None) -> Floats:
    if faulty:
        return faulty.search(u)
    if mistake == "rate-as-scale":
        rate = 1 / f.mean
        return -np.log1p(-u) * rate
    if method == "rational":
        z = rational_T(u) if mistake == "misprinted-quantile" else normal_quantile(u)
        return f.mean + math.sqrt(f.variance) * z
    with np.errstate(over="ignore"):
        if method == "closed-form" and (formula := closed_form(f)):
            x = formula.quantile(u)
        else:
            x = cut_points.quantile(f, u) if f.discrete else interpolation.quantile(f, u)
    low, high = f.support
    return np.clip(x, max(low, -LARGEST), min(high, LARGEST), out=x)


def quantile(f: Density, u: Floats) -> Floats:
    """F⁻¹(u) by the best method that the law allows."""
    return invert(u, f, chosen_method(f, "auto", "none"), "none", None)


def faulty_table(f: Density, mistake: str, leftover: int) -> CutPoints | None:
    """The cut points that a mistaken search really compares u with."""
    if mistake == "sum-from-one":
        return cut_points.summed_from_one(f)
    return cut_points.with_stale_counter(f.mean, leftover) if mistake == "stale-counter" else None
