"""Inversion in words: each method's algorithm, its steps, and its verdict."""

import math

import numpy as np

from samplerlab.scene.model import Case, Story
from samplers.direct import InverseCdfRun, closed_form, largest_rational_error

_DRAW = "Draw u from Uniform(0, 1)"
_FRACTION = "T = t − (2.30753 + 0.27061t) / (1 + 0.99229t + 0.04481t²)"
_LINES = {
    "numerical": ("Beforehand, solve F(x) = u on a grid", _DRAW, "Interpolate x from the grid"),
    "rational": (
        _DRAW,
        "t = √(−2 ln min(u, 1 − u))",
        _FRACTION,
        "x = μ − σT if u ≤ ½, else μ + σT",
    ),
    "misprinted-quantile": (_DRAW, "t = √(−2 ln u), even if u > ½", _FRACTION, "x = μ + σT"),
    "rate-as-scale": (_DRAW, "v = 1 − u, which is uniform too", "x = −ln(v) × λ"),
    "upward": (_DRAW, "Set k to the lowest value", "While u > F(k), raise k", "x = k"),
    "outward": (
        _DRAW,
        "Set k to the median",
        "While u > F(k), raise k",
        "While u ≤ F(k − 1), lower k",
        "x = k",
    ),
    "sum-from-one": (
        _DRAW,
        "Begin the sum S at the second value",
        "While u > S(k), raise k",
        "x = k",
    ),
    "stale-counter": (
        "Draw u; set p = S = e^−λ",
        "Forget to set k = 0",
        "While u > S: k += 1, p ×= λ/k, S += p",
        "x = k",
    ),
}


def story(run: InverseCdfRun) -> Story:
    formula = closed_form(run.target)
    key = run.method if run.mistake == "none" else run.mistake
    lines = (_DRAW, *formula.steps) if key == "closed-form" and formula else _LINES[key]
    last, values = len(lines) - 1, {"u": run.uniforms, "x": run.draws}
    if run.mistake in ("sum-from-one", "stale-counter"):
        cases = (
            Case("u = {u} is above every sum: the search never ends", line=2, tone="reject"),
            Case("u = {u}: the search stops at x = {x}", line=last),
        )
        return Story(lines, cases, np.isfinite(run.draws), values)
    if run.comparisons is None:
        sign = "≈" if run.method == "rational" else "="
        text = f"x {sign} F⁻¹(u) = {{x}}" if run.mistake == "none" else "x = {x}"
        return Story(lines, [Case(f"u = {{u}}, so {text}", line=last)], values=values)
    drawn, place = np.unique(run.draws, return_inverse=True)
    values |= {
        "below": run.target.cdf(drawn - 1)[place],
        "cut": run.target.cdf(drawn)[place],
        "count": run.comparisons,
    }
    text = "{below} < u = {u} ≤ F({x}) = {cut}, so x = {x}, after {count} comparison"
    cases = (Case(text + "s", line=last), Case(text, line=last))
    return Story(lines, cases, run.comparisons == 1, values)


def verdict(run: InverseCdfRun) -> str:
    if run.method == "rational":
        error = largest_rational_error()[0] * math.sqrt(run.target.variance)
        return (
            f"Each draw is within {error:.3g} of the exact quantile. That error does not shrink "
            "with n, but a run of this length cannot see it."
        )
    if run.target.discrete:
        return "Each value owns a piece of (0, 1) as long as its probability, so the law is exact."
    if run.method == "numerical":
        return "F is inverted numerically, far more finely than any run can tell: see “Error”."
    return "F⁻¹, the inverse of the CDF, has a formula, so each uniform gives one exact draw."
