"""The functions that are computed directly. All others are defined from these."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special


@dataclass(frozen=True)
class Primitive:
    """One function, in every form that evaluation needs.

    `derivatives` and `switches` are formulas in the arguments u and a. There is one derivative
    for each argument, empty if it is not known. The zeros of `switches` are where the function
    jumps, bends or blows up. A function that can overflow or underflow has `log`, which is
    log|f|, and `sign` unless it is never negative. `slope` is f'(0) for a function with f(0) = 0.
    """

    array: Callable[..., Any]
    scalar: Callable[..., float]
    derivatives: tuple[str, ...]
    switches: tuple[str, ...] = ("u",)
    log: Callable[..., Any] | None = None
    sign: Callable[..., Any] | None = None
    slope: float = 0.0
    nonnegative: bool = False


def _on_floats(function: Callable[..., Any]) -> Callable[..., float]:
    def scalar(*arguments: float) -> float:
        with np.errstate(all="ignore"):
            return float(function(*arguments))

    return scalar


def _is_pole(u: Any) -> Any:
    return (u <= 0) & (u == np.floor(u)) & np.isfinite(u)


def _gamma(u: Any) -> Any:
    # Infinite at every pole, so that 1/x! is 0 on the negative integers.
    return np.where(_is_pole(u), np.inf, special.gamma(u))


def _gamma_sign(u: Any) -> Any:
    return np.where(_is_pole(u), 1.0, special.gammasgn(u))


def _no_ways(n: Any, k: Any) -> Any:
    return (n >= 0) & (_is_pole(k + 1) | _is_pole(n - k + 1))


def _choose(n: Any, k: Any) -> Any:
    return np.where(_no_ways(n, k), 0.0, special.binom(n, k))


def _log_choose(n: Any, k: Any) -> Any:
    inside = -np.log(np.abs(n + 1)) - special.betaln(n - k + 1, k + 1)
    return np.where(_no_ways(n, k), -np.inf, inside)


def _choose_sign(n: Any, k: Any) -> Any:
    sign = _gamma_sign(n + 1) * _gamma_sign(k + 1) * _gamma_sign(n - k + 1)
    return np.where(_is_pole(n + 1), np.nan, sign)


def _log_cosh(u: Any) -> Any:
    return np.logaddexp(u, -u) - math.log(2)


def _log_sinh(u: Any) -> Any:
    return np.abs(u) + np.log(-np.expm1(-2 * np.abs(u))) - math.log(2)


def _log_expm1(u: Any) -> Any:
    return np.maximum(u, 0) + np.log(-np.expm1(-np.abs(u)))


def _log_bessel(u: Any, order: Any) -> Any:
    # SciPy's scaled form gives up at large arguments, where the leading term is enough.
    size = np.abs(u)
    far = -0.5 * np.log(2 * np.pi * size) - (4 * order**2 - 1) / (8 * size)
    scaled = np.where(size > 1e8, far, np.log(np.abs(special.ive(order, u))))
    near = special.xlogy(order, size / 2) - special.gammaln(order + 1) + size**2 / (4 * order + 4)
    return np.where(scaled == -np.inf, near, size + scaled)


def _bessel_sign(u: Any, order: Any) -> Any:
    size = np.where(special.ive(order, np.abs(u)) < 0, -1.0, 1.0)
    return size * np.power(np.where(u < 0, -1.0, 1.0), order)


def _log_bessel_k(u: Any, order: Any) -> Any:
    # The scaled form gives up far out, and overflows near 0 or at a high order. There the
    # uniform expansion in the order holds, or for a low order the leading term.
    size, scaled = np.abs(order), np.log(special.kve(order, u))
    far = 0.5 * np.log(np.pi / (2 * u)) + (4 * order**2 - 1) / (8 * u)
    near = special.gammaln(size) - math.log(2) + size * (math.log(2) - np.log(u))
    root = np.hypot(size, u)
    p = size / root
    first, second = (3 * p - 5 * p**3) / 24, (81 * p**2 - 462 * p**4 + 385 * p**6) / 1152
    high = 0.5 * np.log(np.pi / (2 * root)) - root + size * (np.log(size + root) - np.log(u))
    high += np.log1p(-first / size + second / size**2)
    overflowed = np.where(size > 40, high, np.where(size > 0, near, np.log(0.1159315 - np.log(u))))
    return np.where(u > 1e8, far - u, np.where(scaled < np.inf, scaled - u, overflowed))


def _polygamma(u: Any, order: Any) -> Any:
    whole = (order >= 0) & (order <= 100) & (order == np.floor(order))
    # The cost of SciPy's series grows without bound to the left.
    inside = whole & (u > -1e4)
    values = special.polygamma(np.where(whole, order, 0), np.where(inside, u, 1.0))
    return np.where(inside, values, np.nan)


def _normal_cdf(u: float) -> float:
    return 0.5 * math.erfc(-u / math.sqrt(2))


def _scalar_log(u: float) -> float:
    return math.log(u) if u > 0 else -math.inf if u == 0 else math.nan


def _scalar_log1p(u: float) -> float:
    return math.log1p(u) if u > -1 else _scalar_log(1 + u)


_STEPS = ("sin(pi*u)",)
_ENDS = ("u - 1", "u + 1")

PRIMITIVES: dict[str, Primitive] = {
    "exp": Primitive(np.exp, math.exp, ("exp(u)",), log=lambda u: u, nonnegative=True),
    "expm1": Primitive(np.expm1, math.expm1, ("exp(u)",), log=_log_expm1, sign=np.sign, slope=1),
    "log": Primitive(np.log, _scalar_log, ("1/u",)),
    "log2": Primitive(np.log2, math.log2, ("1/(u*log(2))",)),
    "log10": Primitive(np.log10, math.log10, ("1/(u*log(10))",)),
    "log1p": Primitive(np.log1p, _scalar_log1p, ("1/(1 + u)",), ("1 + u",), slope=1),
    "xlogy": Primitive(special.xlogy, _on_floats(special.xlogy), ("log(a)", "u/a"), ("a",)),
    "abs": Primitive(np.abs, abs, ("sign(u)",), nonnegative=True),
    "sign": Primitive(np.sign, lambda u: 1.0 if u > 0 else -1.0 if u < 0 else u, ("0",)),
    "floor": Primitive(np.floor, lambda u: float(math.floor(u)), ("0",), _STEPS),
    "ceil": Primitive(np.ceil, lambda u: float(math.ceil(u)), ("0",), _STEPS),
    "round": Primitive(np.rint, lambda u: float(round(u)), ("0",), ("cos(pi*u)",)),
    "mod": Primitive(np.mod, lambda u, a: u % a, ("1", "-floor(u/a)"), ("sin(pi*u/a)",)),
    "min": Primitive(
        np.minimum,
        lambda u, a: u if u <= a else a if a < u else math.nan,
        ("u <= a", "u > a"),
        ("u - a",),
    ),
    "max": Primitive(
        np.maximum,
        lambda u, a: u if u >= a else a if a > u else math.nan,
        ("u >= a", "u < a"),
        ("u - a",),
    ),
    "sin": Primitive(np.sin, math.sin, ("cos(u)",), (), slope=1),
    "cos": Primitive(np.cos, math.cos, ("-sin(u)",), ()),
    "tan": Primitive(np.tan, math.tan, ("1/cos(u)^2",), ("cos(u)",), slope=1),
    "asin": Primitive(np.arcsin, math.asin, ("1/sqrt(1 - u^2)",), _ENDS, slope=1),
    "acos": Primitive(np.arccos, math.acos, ("-1/sqrt(1 - u^2)",), _ENDS, nonnegative=True),
    "atan": Primitive(np.arctan, math.atan, ("1/(1 + u^2)",), slope=1),
    "atan2": Primitive(np.arctan2, math.atan2, ("a/(u^2 + a^2)", "-u/(u^2 + a^2)"), ("u", "a")),
    "sinh": Primitive(np.sinh, math.sinh, ("cosh(u)",), log=_log_sinh, sign=np.sign, slope=1),
    "cosh": Primitive(np.cosh, math.cosh, ("sinh(u)",), log=_log_cosh, nonnegative=True),
    "tanh": Primitive(np.tanh, math.tanh, ("1/cosh(u)^2",), slope=1),
    "asinh": Primitive(np.arcsinh, math.asinh, ("1/sqrt(1 + u^2)",), slope=1),
    "acosh": Primitive(np.arccosh, math.acosh, ("1/sqrt(u^2 - 1)",), _ENDS, nonnegative=True),
    "atanh": Primitive(np.arctanh, math.atanh, ("1/(1 - u^2)",), _ENDS, slope=1),
    "erf": Primitive(special.erf, math.erf, ("2*exp(-u^2)/sqrt(pi)",), slope=2 / math.pi**0.5),
    "ndtr": Primitive(
        special.ndtr, _normal_cdf, ("dnorm(u)",), log=special.log_ndtr, nonnegative=True
    ),
    "ndtri": Primitive(
        special.ndtri, _on_floats(special.ndtri), ("1/dnorm(ndtri(u))",), ("u", "u - 1")
    ),
    "gamma": Primitive(
        _gamma, math.gamma, ("gamma(u)*digamma(u)",), log=special.gammaln, sign=_gamma_sign
    ),
    "gammasgn": Primitive(_gamma_sign, lambda u: 1.0 if u > 0 else float(_gamma_sign(u)), ("0",)),
    "lgamma": Primitive(
        lambda u: np.where(u == -np.inf, np.inf, special.gammaln(u)), math.lgamma, ("digamma(u)",)
    ),
    "digamma": Primitive(special.digamma, _on_floats(special.digamma), ("psigamma(u, 1)",)),
    "psigamma": Primitive(_polygamma, _on_floats(_polygamma), ("psigamma(u, a + 1)", "")),
    "lbeta": Primitive(
        special.betaln,
        _on_floats(special.betaln),
        ("digamma(u) - digamma(u + a)", "digamma(a) - digamma(u + a)"),
        ("u", "a"),
    ),
    "choose": Primitive(
        _choose,
        lambda n, k: float(special.binom(n, k) if 0 <= k <= n else _choose(n, k)),
        (
            "choose(u, a)*(digamma(u + 1) - digamma(u - a + 1))",
            "choose(u, a)*(digamma(u - a + 1) - digamma(a + 1))",
        ),
        ("a", "u - a"),
        log=_log_choose,
        sign=_choose_sign,
    ),
    "besseli": Primitive(
        lambda u, a: special.iv(a, u),
        _on_floats(lambda u, a: special.iv(a, u)),
        ("(besselI(u, a - 1) + besselI(u, a + 1))/2", ""),
        log=_log_bessel,
        sign=_bessel_sign,
    ),
    "besselj": Primitive(
        lambda u, a: special.jv(a, u),
        _on_floats(lambda u, a: special.jv(a, u)),
        ("(besselJ(u, a - 1) - besselJ(u, a + 1))/2", ""),
    ),
    "besselk": Primitive(
        lambda u, a: special.kv(a, u),
        _on_floats(lambda u, a: special.kv(a, u)),
        ("-(besselK(u, a - 1) + besselK(u, a + 1))/2", ""),
        log=_log_bessel_k,
        nonnegative=True,
    ),
}

#: log(exp(u) + exp(a) + ...), of any number of arguments. Each evaluator has its own form of it.
LOG_SUM = "logaddexp"
