"""The ratio of uniforms and adaptive rejection, beside SciPy's samplers."""

import math

import numpy as np
from scipy.stats import sampling

from benchmarks.timing import Result, best_times
from samplers.core.runs import Floats
from samplers.densities.sources.dispatch import density
from samplers.rejection.adaptive_rejection.sampler import adaptive_rejection
from samplers.rejection.ratio_of_uniforms.sampler import ratio_of_uniforms

DRAWS = 1_000_000
TARGET = "x^6.7 exp(-x) on (0, inf)"


class _Gamma:
    """The same target, written by hand for SciPy."""

    def pdf(self, x: float) -> float:
        return x**6.7 * math.exp(-x)

    def dpdf(self, x: float) -> float:
        return (6.7 - x) * x**5.7 * math.exp(-x)


def _pdf(x: Floats) -> Floats:
    return x**6.7 * np.exp(-x)


def _ratio_of_uniforms() -> Result:
    f = density(TARGET)
    box = ratio_of_uniforms(f, n=1)
    proposals = round(DRAWS / box.exact_acceptance_rate)
    peer = sampling.RatioUniforms(
        _pdf, umax=box.u_max, vmin=box.v_min, vmax=box.v_max, random_state=np.random.default_rng(1)
    )
    ours, theirs = best_times(
        lambda: ratio_of_uniforms(f, n=proposals, seed=1).samples, lambda: peer.rvs(DRAWS)
    )
    return Result(
        name="Ratio of uniforms, 1,000,000 gamma draws",
        ours=f"{ours * 1e3:.0f} ms",
        peer=f"SciPy RatioUniforms {theirs * 1e3:.0f} ms",
        ratio=f"{ours / theirs:.2f} × the time",
        target="at most 1.5 ×",
        met=ours <= 1.5 * theirs,
    )


def _adaptive_rejection() -> Result:
    f = density(TARGET)
    ours, theirs = best_times(
        lambda: adaptive_rejection(f, n=DRAWS, seed=1).samples,
        lambda: sampling.TransformedDensityRejection(
            _Gamma(), c=0.0, mode=6.7, domain=(0, math.inf), random_state=np.random.default_rng(1)
        ).rvs(DRAWS),
    )
    return Result(
        name="Adaptive rejection, 1,000,000 gamma draws",
        ours=f"{DRAWS / ours / 1e6:.1f} million draws/s",
        peer=f"SciPy TransformedDensityRejection {DRAWS / theirs / 1e6:.1f} million draws/s",
        ratio=f"{theirs / ours:.2f} × the speed",
        target="at least 1 million draws/s",
        met=DRAWS / ours >= 1e6,
    )


def measure() -> list[Result]:
    return [_ratio_of_uniforms(), _adaptive_rejection()]
