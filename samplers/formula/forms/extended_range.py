"""Arithmetic on arrays whose values may lie far beyond the range of a float.

An `Extended` keeps each value twice: rounded to a float, and as a sign and a logarithm. An
operation uses the floats where they are good, so x - 1e6 loses no digits, and the logs elsewhere.
"""

import math
from collections.abc import Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from samplers.formula.vocabulary.primitives import PRIMITIVES

TINY = 1e-300
_LOG_BASES = {"log": 1.0, "log2": math.log(2), "log10": math.log(10)}


class Extended(NamedTuple):
    value: Any
    sign: Any
    log: Any


def extend(number: Any) -> Extended:
    if isinstance(number, Extended):
        return number
    return Extended(number, np.sign(number), np.log(np.abs(number)))


def rounded(number: Any) -> Any:
    return number.value if isinstance(number, Extended) else number


def in_range(value: Any) -> Any:
    size = np.abs(value)
    return (size > TINY) & (size < np.inf)


def _faithful(*numbers: Extended) -> Any:
    """Where the floats lose nothing: they are in range, or truly 0, infinite or undefined."""
    return reduce(np.logical_and, (in_range(n.value) | ~np.isfinite(n.log) for n in numbers))


def _merge(direct: Any, trusted: Any, sign: Any, log: Any) -> Extended:
    log = np.where(np.isnan(sign), np.nan, log)
    sign = np.where(log == -np.inf, 0.0, np.where(np.isnan(log), np.nan, sign))
    value = np.where(trusted, direct, sign * np.exp(log))
    exact = extend(direct)
    return Extended(value, np.where(trusted, exact.sign, sign), np.where(trusted, exact.log, log))


def add(a: Extended, b: Extended) -> Extended:
    direct = a.value + b.value
    top = np.maximum(a.log, b.log)
    shift = np.where(np.isfinite(top), top, 0.0)
    total = a.sign * np.exp(a.log - shift) + b.sign * np.exp(b.log - shift)
    # Beside a true infinity, any finite term is nothing.
    infinite = a.sign * (a.log == np.inf) + b.sign * (b.log == np.inf)
    total = np.where(top == np.inf, infinite * np.inf, total)
    trusted = in_range(direct) | ((direct == 0) & _faithful(a, b))
    return _merge(direct, trusted, np.sign(total), shift + np.log(np.abs(total)))


def multiply(a: Extended, b: Extended) -> Extended:
    direct = a.value * b.value
    return _merge(direct, in_range(direct) & _faithful(a, b), a.sign * b.sign, a.log + b.log)


def divide(a: Extended, b: Extended) -> Extended:
    direct = np.divide(a.value, b.value)
    sign = a.sign * np.where(b.sign == 0, 1.0, b.sign)
    return _merge(direct, in_range(direct) & _faithful(a, b), sign, a.log - b.log)


def power(a: Extended, b: Extended) -> Extended:
    direct = np.power(a.value, b.value)
    sign = np.power(np.where(a.sign == 0, 1.0, a.sign), b.value)
    log = np.where((b.sign == 0) | (a.log == 0), 0.0, multiply(b, extend(a.log)).value)
    return _merge(direct, in_range(direct) & _faithful(a, b), sign, log)


def choose(conditions: Sequence[Any], options: Sequence[Extended], otherwise: Extended) -> Extended:
    for condition, option in zip(conditions[::-1], options[::-1], strict=True):
        otherwise = Extended(*map(np.where, [condition] * 3, option, otherwise))
    return otherwise


def order(a: Extended, b: Extended) -> Any:
    """-1, 0 or 1 as a is below, at or above b; NaN if either is undefined."""
    equal = (a.sign == b.sign) & (a.log == b.log) & (a.value == b.value)
    return np.where(equal, 0.0, add(a, Extended(-b.value, -b.sign, b.log)).sign)


def apply(name: str, *arguments: Extended) -> Any:
    """A primitive function of arguments in extended range."""
    function, u = PRIMITIVES[name], arguments[0]
    if name in _LOG_BASES:
        far = np.where(u.sign < 0, np.nan, u.log / _LOG_BASES[name])
        return np.where(in_range(u.value), function.array(u.value), far)
    if name == "exp":
        return Extended(
            np.exp(u.value), np.where(np.isnan(u.value), np.nan, u.value > -np.inf), u.value
        )
    if name == "abs":
        return Extended(np.abs(u.value), np.abs(u.sign), u.log)
    if name == "sign":
        return u.sign
    if name in ("min", "max"):
        side = order(*arguments) * (1 if name == "max" else -1)
        return choose([side >= 0, side < 0], arguments, extend(np.float64(np.nan)))
    if name == "xlogy":
        product = multiply(u, extend(apply("log", arguments[1])))
        return choose([(u.sign == 0) & ~np.isnan(arguments[1].sign)], [u], product)

    values = [argument.value for argument in arguments]
    direct = function.array(*values)
    if name in ("log1p", "asinh", "acosh"):
        far = u.sign * (u.log + (name != "log1p") * math.log(2))
        direct = np.where(np.isinf(direct) & np.isinf(u.value), far, direct)
    result = extend(direct)
    if function.log is not None:
        sign = 1.0 if function.sign is None else function.sign(*values)
        result = _merge(direct, in_range(direct), sign, function.log(*values))
    if function.slope:
        near = Extended(direct, u.sign, u.log + math.log(function.slope))
        result = choose([np.abs(u.value) <= TINY], [near], result)
    return result
