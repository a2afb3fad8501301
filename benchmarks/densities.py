"""Analysing a typed formula, drawing from it, and the exact answers that rest on it."""

import math
import statistics
import time
from collections.abc import Callable

import numpy as np
from scipy import integrate as scipy_integrate
from scipy.stats.sampling import NumericalInversePolynomial

from benchmarks.timing import Result, best_times
from samplers.densities.analysis.extrema import supremum
from samplers.densities.analysis.integrals import expectation
from samplers.densities.sources.dispatch import density
from samplers.formula import parse

#: Each has a constant k to vary, so that no cache has seen the text before.
FORMULAS = (
    "exp(-(x - {k})^2/2)",
    "x^{k} (1 - x)^3 on (0, 1)",
    "x^1800 (1 - x)^(1200*{k}) on (0, 1)",
    "x^249 exp(-{k} (x + 1/x)) on (0, inf)",
    "x^(-0.5) (1 - x)^(-0.4*{k}) on (0, 1)",
    "1/({k} + x^2)",
    "sqrt({k} - x^2)",
    "exp(-(x + 3)^2/8) + 2*{k} exp(-(x - 5)^2/8)",
    "(1 + cos(x)^2 + {k} sin(2x)^2) exp(-x^2/2)",
    "exp(-{k} cos(x)) on (0, 2pi)",
    "(sin({k} x)/x)^2",
)


def _fresh_constant() -> float:
    return 1 + time.perf_counter_ns() % 10**9 / 10**10


def _seconds(work: Callable[[str], object], text: str) -> float:
    start = time.perf_counter()
    work(text)
    return time.perf_counter() - start


def _analyse(text: str) -> object:
    f = density(text)
    return f.window, f.mean, f.variance


def _analysis() -> list[Result]:
    texts = [formula.format(k=_fresh_constant()) for formula in FORMULAS for _ in range(3)]
    first = [_seconds(_analyse, text) for text in texts]
    again = statistics.median(_seconds(_analyse, text) for text in texts)
    median = statistics.median(first)
    return [
        Result(
            "New formula to normaliser, window and moments (median)",
            f"{median * 1e3:.0f} ms; slowest {max(first) * 1e3:.0f} ms",
            "",
            "",
            "≤ 100 ms",
            median <= 0.1,
        ),
        Result(
            "The same formula again, as when M, δ, n or the seed moves",
            f"{again * 1e3:.3f} ms",
            f"first time {median * 1e3:.0f} ms",
            f"{again / median:.4f}",
            "not analysed again",
            again < median / 100,
        ),
    ]


class _TwoNormals:
    def pdf(self, x: float) -> float:
        return math.exp(-((x + 3) ** 2) / 8) + 2 * math.exp(-((x - 5) ** 2) / 8)


def _quantiles() -> Result:
    u = np.random.default_rng(1).random(1_000_000)
    text = "exp(-(x + 3)^2/8) + 2*{k} exp(-(x - 5)^2/8)"
    ours, peer = best_times(
        lambda: density(text.format(k=_fresh_constant())).ppf(u),
        lambda: NumericalInversePolynomial(_TwoNormals(), center=5.0).ppf(u),
    )
    return Result(
        "1,000,000 quantiles of a typed mixture, set-up included",
        f"{ours * 1e3:.0f} ms",
        f"SciPy NumericalInversePolynomial {peer * 1e3:.0f} ms",
        f"{ours / peer:.2f}",
        "≤ 2",
        ours <= 2 * peer,
    )


def _exact_answers() -> list[Result]:
    f, g, h = density("Gamma(2.5, 1)"), density("Exponential(0.4)"), parse("x^2")
    integral, quad, peak = best_times(
        lambda: expectation(f, h),
        lambda: scipy_integrate.quad(lambda x: x * x * f.pdf(x), 0, np.inf),
        lambda: supremum(lambda x: f.logpdf(x) - g.logpdf(x), [f, g]),
    )
    return [
        Result(
            "E[X²] with its verdict on convergence",
            f"{integral * 1e3:.1f} ms",
            f"SciPy quad {quad * 1e3:.1f} ms",
            f"{integral / quad:.2f}",
            "",
            None,
        ),
        Result("Supremum of f/g", f"{peak * 1e3:.1f} ms", "", "", "", None),
    ]


def measure() -> list[Result]:
    return [*_analysis(), _quantiles(), *_exact_answers()]
