"""Direct methods beside hand-written NumPy, and numerical inversion beside SciPy's."""

import math
from collections.abc import Callable
from itertools import count
from types import SimpleNamespace

import numpy as np
from scipy.stats import sampling

from benchmarks.timing import Result, best_times
from samplers.core.runs import Floats
from samplers.direct.box_muller.sampler import box_muller
from samplers.direct.inverse_cdf.sampler import inverse_cdf
from samplers.direct.transformation.sampler import transformation

N = 1_000_000

Job = Callable[[], object]


def _uniforms(*shape: int) -> Floats:
    return np.random.default_rng(1).random(shape or N)


def _triangular() -> Floats:
    u, sign = _uniforms(2, N)
    return np.copysign(1 - np.sqrt(1 - u), sign - 0.5)


def _normals(pairs: int = N) -> Floats:
    u, v = _uniforms(2, pairs)
    radius, angle = np.sqrt(-2 * np.log(u)), 2 * np.pi * v
    return np.array([radius * np.cos(angle), radius * np.sin(angle)])


def _beta() -> Floats:
    logs = np.log(_uniforms(7, N))
    return logs[:2].sum(axis=0) / logs.sum(axis=0)


def _poisson(rate: float = 4) -> Floats:
    rng = np.random.default_rng(1)
    time, counts, waiting = np.zeros(N), np.zeros(N), np.arange(N)
    while waiting.size:
        time[waiting] -= np.log(rng.random(waiting.size))
        waiting = waiting[time[waiting] <= rate]
        counts[waiting] += 1
    return counts


_COVARIANCE = [[4, 2], [2, 3]]
CLOSED_FORMS: dict[str, tuple[Job, Job]] = {
    "Inversion, exponential": (
        lambda: inverse_cdf("Exponential(5)", N, 1),
        lambda: -np.log(_uniforms()) / 5,
    ),
    "Inversion, Cauchy": (
        lambda: inverse_cdf("Cauchy(1, 2)", N, 1),
        lambda: 1 + 2 * np.tan(np.pi * (_uniforms() - 0.5)),
    ),
    "Inversion, triangular": (lambda: inverse_cdf("Triangular(-1, 0, 1)", N, 1), _triangular),
    "Box–Muller, pairs": (lambda: box_muller(N, 1), _normals),
    "Beta(2, 5) from logs": (lambda: transformation("beta", N, 1, a=2, b=5), _beta),
    "Binomial from ten Bernoullis": (
        lambda: transformation("binomial", N, 1, trials=10, p=0.6),
        lambda: (_uniforms(10, N) <= 0.6).sum(axis=0),
    ),
    "Poisson(4) from arrivals": (lambda: transformation("poisson", N, 1, rate=4), _poisson),
    "Bivariate normal by Cholesky": (
        lambda: transformation("multivariate-normal", N, 1, covariance=_COVARIANCE),
        lambda: np.linalg.cholesky(_COVARIANCE) @ _normals(),
    ),
}

#: A text with a place for a number, and the same density for SciPy with its domain and centre.
NUMERICAL: dict[str, tuple[str, Callable[[float], float], tuple[float, float], float]] = {
    "Gamma(2.5, 1)": ("Gamma(2.5, {})", lambda x: x**1.5 * math.exp(-x), (0, math.inf), 1.5),
    "a two-normal mixture": (
        "1/3 Normal(-3, 2) + 2/3 Normal(5, 2*{})",
        lambda x: math.exp(-((x + 3) ** 2) / 8) + 2 * math.exp(-((x - 5) ** 2) / 8),
        (-math.inf, math.inf),
        5,
    ),
    "a typed formula": (
        "(1 + cos^2(x) + 2 sin^2(2x)) exp(-{} x^2/2)",
        lambda x: (1 + math.cos(x) ** 2 + 2 * math.sin(2 * x) ** 2) * math.exp(-x * x / 2),
        (-40, 40),
        0,
    ),
}


def _result(name: str, ours: Job, peer_name: str, peer: Job) -> Result:
    mine, theirs = best_times(ours, peer)
    return Result(
        name=f"{name}, 1,000,000 draws",
        ours=f"{mine * 1e3:.0f} ms",
        peer=f"{peer_name} {theirs * 1e3:.0f} ms",
        ratio=f"{mine / theirs:.2f} × the time",
        target="at most 2 ×",
        met=mine <= 2 * theirs,
    )


def _numerical(name: str) -> Result:
    text, pdf, domain, centre = NUMERICAL[name]
    # A slightly different law each time, so that no cache can spare the set-up.
    texts = (text.format(1 + 1e-9 * i) for i in count(1))
    return _result(
        f"Numerical inversion of {name} with set-up",
        lambda: inverse_cdf(next(texts), N, 1),
        "SciPy NumericalInversePolynomial",
        lambda: sampling.NumericalInversePolynomial(
            SimpleNamespace(pdf=pdf),
            center=centre,
            domain=domain,
            random_state=np.random.default_rng(1),
        ).rvs(N),
    )


def measure() -> list[Result]:
    closed = [_result(name, ours, "NumPy", peer) for name, (ours, peer) in CLOSED_FORMS.items()]
    return closed + [_numerical(name) for name in NUMERICAL]
