"""Numbers and intervals written so that they read back exactly, and typeset."""

import math
from fractions import Fraction

from samplers.core.runs import Interval


def _ratio(value: float) -> tuple[int, int, bool] | None:
    """(p, q, times pi) if a number with a long decimal form is exactly p/q or p·pi/q."""
    if len(repr(value)) <= 10 or not 1e-3 < abs(value) < 1e3:
        return None
    for unit in (1.0, math.pi):
        p, q = Fraction(value / unit).limit_denominator(100).as_integer_ratio()
        if p * unit / q == value:
            return p, q, unit != 1
    return None


def _multiple(p: int, pi: str) -> str:
    return {1: "", -1: "-"}.get(p, str(p)) + pi if pi else str(p)


def _decimal(digits: str) -> str:
    mantissa, _, exponent = digits.partition("e")
    return mantissa.removesuffix(".0") + (f"e{int(exponent)}" if exponent else "")


def number_text(value: float) -> str:
    """Short text that reads back as exactly `value`, such as 2, 0.35, 1/3, 2pi or inf."""
    value = float(value) + 0.0
    if ratio := _ratio(value):
        p, q, pi = ratio
        return _multiple(p, "pi" * pi) + (f"/{q}" if q > 1 else "")
    return _decimal(repr(value))


def number_words(value: float) -> str:
    """`value` to ten digits, for a sentence."""
    return min(_decimal(f"{value + 0.0:.10g}"), number_text(value), key=len)


def number_latex(value: float) -> str:
    """`value` typeset to ten digits."""
    value = float(value) + 0.0
    if math.isinf(value):
        return r"\infty" if value > 0 else r"-\infty"
    if ratio := _ratio(value):
        p, q, pi = ratio
        top = _multiple(abs(p), r"\pi" * pi)
        return "-" * (p < 0) + (rf"\tfrac{{{top}}}{{{q}}}" if q > 1 else top)
    mantissa, _, exponent = _decimal(f"{value:.10g}").partition("e")
    return rf"{mantissa}\times 10^{{{exponent}}}" if exponent else mantissa


def interval_text(interval: Interval, discrete: bool = False) -> str:
    """An interval as "(0, 2pi)", or a run of integers as "[0, 10]"."""
    low, high = map(number_text, interval)
    opening = "[" if discrete and math.isfinite(interval[0]) else "("
    closing = "]" if discrete and math.isfinite(interval[1]) else ")"
    return f"{opening}{low}, {high}{closing}"


def interval_latex(interval: Interval, discrete: bool = False) -> str:
    """An interval, or a run of integers, typeset."""
    if discrete:
        low, high = ([number_latex(end)] if math.isfinite(end) else [] for end in interval)
        return r"\{" + ", ".join([*low, r"\dots", *high]) + r"\}"
    return rf"\left({number_latex(interval[0])},\ {number_latex(interval[1])}\right)"
