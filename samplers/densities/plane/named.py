"""The targets that have a name. Each is a typed log-density with letters for its parameters."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from samplers.core.findings import InputError
from samplers.densities.base import Parameter
from samplers.densities.plane.surface import Box, Flags

Values = Mapping[str, float]


@dataclass(frozen=True)
class ShapeParameter:
    """A parameter with its default and slider, its letter in the formula and its valid range."""

    parameter: Parameter
    letter: str
    low: float
    high: float


@dataclass(frozen=True)
class Shape:
    log_density: str
    parameters: tuple[ShapeParameter, ...]
    #: The rough spread of x and y, by the letters. None has it searched for, as if it were typed.
    bulk: Callable[[Values], tuple[float, float]] | None
    about: str
    latex: str = ""  # where the formula itself is too long to read
    whole: Flags = (False, False)


SHAPES = {
    "Normal": Shape(
        "-(x^2 - 2*rho*x*y + y^2) / (2*(1 - rho^2))",
        (ShapeParameter(Parameter("rho", 0.8, -0.99, 0.99), "rho", -0.999999, 0.999999),),
        lambda v: (1, 1),
        "x and y are correlated standard normals",
    ),
    "Banana": Shape(
        "-x^2/2 - (y - b*(x^2 - 1))^2 / (2*w^2)",
        (
            ShapeParameter(Parameter("bend", 0.5, 0.0, 2.0), "b", -100, 100),
            ShapeParameter(Parameter("width", 0.6, 0.1, 2.0), "w", 1e-3, 1e3),
        ),
        lambda v: (1, abs(v["b"]) + v["w"]),
        "x is standard normal, and y is normal with sd w about the parabola b(x² − 1)",
    ),
    "Ring": Shape(
        "-(sqrt(x^2 + y^2) - r)^2 / (2*w^2)",
        (
            ShapeParameter(Parameter("radius", 3.0, 0.5, 6.0), "r", 0, 1e3),
            ShapeParameter(Parameter("width", 0.4, 0.1, 1.5), "w", 1e-3, 1e3),
        ),
        lambda v: (v["r"] + v["w"], v["r"] + v["w"]),
        "a ring of radius r and width w",
    ),
    "Modes": Shape(
        "log(w*exp(-((x + d)^2 + (y + d)^2)/2) + (1 - w)*exp(-((x - d)^2 + (y - d)^2)/2))",
        (
            ShapeParameter(Parameter("offset", 3.0, 0.0, 6.0), "d", 0, 1e3),
            ShapeParameter(Parameter("weight", 0.5, 0.05, 0.95), "w", 1e-3, 0.999),
        ),
        lambda v: (1 + v["d"], 1 + v["d"]),
        "standard normals φ about (−d, −d), with weight w, and about (d, d)",
        r"f = w\,\varphi_{(-d, -d)} + (1 - w)\,\varphi_{(d, d)}",
    ),
    "Funnel": Shape(
        "-y^2/(2*s^2) - y/2 - x^2*exp(-y)/2",
        (ShapeParameter(Parameter("scale", 3.0, 0.5, 4.0), "s", 1e-3, 4),),
        lambda v: (1 + v["s"], v["s"]),
        "Neal's funnel: y is normal with sd s, and x is normal with variance exp(y)",
    ),
    "Ridge": Shape(
        "-x^2/8 - (y - a*sin(k*x))^2 / (2*w^2)",
        (
            ShapeParameter(Parameter("amplitude", 1.0, 0.0, 3.0), "a", -100, 100),
            ShapeParameter(Parameter("frequency", 1.5, 0.2, 4.0), "k", 0, 20),
            ShapeParameter(Parameter("width", 0.4, 0.1, 1.5), "w", 1e-3, 1e3),
        ),
        lambda v: (2, abs(v["a"]) + v["w"]),
        "x is normal with sd 2, and y is normal with sd w about the wave a sin(kx)",
    ),
    "Posterior": Shape(
        "-(n/2 + 1)*log(y) - (s + n*(x - m)^2) / (2*y)",
        (
            ShapeParameter(Parameter("prior_n", 0.0, 0.0, 50.0), "", 0, 1e9),
            ShapeParameter(Parameter("prior_mean", 0.0, -10.0, 10.0), "", -1e12, 1e12),
            ShapeParameter(
                Parameter("prior_variance", 1.0, 0.01, 100.0, log=True), "", 1e-24, 1e24
            ),
        ),
        lambda v: (math.sqrt(v["s"]) / v["n"], v["s"] / v["n"] ** 1.5),
        "x is the mean and y the variance of normal data. With the prior's imaginary values, "
        "there are n values with mean m and sum of squared deviations s",
    ),
    "BetaBinomial": Shape(
        "lfactorial(n) - lfactorial(x) - lfactorial(n - x)"
        " + (x + a - 1)*log(y) + (n - x + b - 1)*log(1 - y)",
        (
            ShapeParameter(Parameter("trials", 16.0, 1.0, 100.0, integer=True), "n", 1, 1e6),
            ShapeParameter(Parameter("a", 2.0, 0.5, 20.0, log=True), "a", 0.5, 1e6),
            ShapeParameter(Parameter("b", 4.0, 0.5, 20.0, log=True), "b", 0.5, 1e6),
        ),
        None,
        "y is a chance, drawn from Beta(a, b), and x counts the successes in n trials",
        r"f \propto \binom{n}{x}\, y^{x + a - 1} (1 - y)^{n - x + b - 1}",
        whole=(True, False),
    ),
    "PoissonGamma": Shape(
        "(x + a - 1)*log(y) - (1 + b)*y - lfactorial(x)",
        (
            ShapeParameter(Parameter("shape", 2.0, 0.5, 20.0, log=True), "a", 0.5, 1e4),
            ShapeParameter(Parameter("rate", 1.0, 0.05, 5.0, log=True), "b", 1e-2, 1e3),
        ),
        None,
        "y is drawn from the gamma law of shape a and rate b, and x is a Poisson count with mean y",
        r"f \propto y^{x + a - 1} e^{-(1 + b) y} / x!",
        whole=(True, False),
    ),
}

DEFAULT_DATA = (4.2, 5.9, 5.1, 3.6, 6.4, 4.8, 5.5, 4.4, 7.0, 5.3, 3.9, 5.0)
"""Made-up values, for a posterior that is given none."""


def letters(name: str, values: Values, data: tuple[float, ...]) -> dict[str, float]:
    """The value of each letter in the shape's formula."""
    if name != "Posterior":
        return {entry.letter: values[entry.parameter.name] for entry in SHAPES[name].parameters}
    # The prior is normal–inverse-gamma, and the reference prior 1/variance if prior_n is 0.
    k, prior_mean = values["prior_n"], values["prior_mean"]
    n = len(data) + k
    m = (math.fsum(data) + k * prior_mean) / n
    s = float(np.sum((np.array(data) - m) ** 2))
    s += k * (values["prior_variance"] + (prior_mean - m) ** 2)
    if n < 2 or (k == 0 and min(data) == max(data)) or s == 0:
        message = (
            "These data say nothing about the variance, so the posterior has no finite integral. "
            "Give at least two different values, or a prior_n of 1 or more."
        )
        raise InputError("not-integrable", message)
    return {"n": n, "m": m, "s": s}


def bulk(name: str, v: Values) -> Box | None:
    """A box of about the size and place of the shape's mass, given its letters."""
    if (spreads := SHAPES[name].bulk) is None:
        return None
    x, y = (v["m"], v["s"] / v["n"]) if name == "Posterior" else (0.0, 0.0)
    dx, dy = spreads(v)
    return (x - dx, x + dx), (y - dy, y + dy)
