"""What a chain's draws estimate, and how closely."""

import math
from dataclasses import dataclass

import numpy as np

from samplers.core.findings import Finding
from samplers.core.runs import Floats
from samplers.densities.plane.target import Density2D
from samplers.mcmc import diagnostics

Pair = tuple[float | None, float | None]

_UNMIXED = ("poor-mixing", "missed-mode", "divergences")


@dataclass(frozen=True)
class Estimates:
    """Each pair is (x, y). A figure is None where the draws are too few, or never moved."""

    mean: tuple[float, float]
    standard_error: Pair  # None also where the target has no finite variance
    variance: tuple[float, float]
    correlation: float | None
    ess: Pair  # by ranks, so it needs no moments
    r_hat: Pair


def estimate(target: Density2D, samples: Floats) -> Estimates:
    """`samples` has shape (chains, n, 2)."""
    x, y = samples[..., 0], samples[..., 1]
    moved = np.ptp(x) > 0 and np.ptp(y) > 0
    errors = [
        diagnostics.mcse(draws) if math.isfinite(variance) else None
        for draws, variance in zip((x, y), target.variance, strict=True)
    ]
    standard = [((v - v.mean()) / np.ptp(v)).ravel() for v in (x, y)] if moved else None
    return Estimates(
        mean=(float(x.mean()), float(y.mean())),
        standard_error=(errors[0], errors[1]),
        variance=(float(x.var()), float(y.var())),
        correlation=float(np.corrcoef(standard)[0, 1]) if standard else None,
        ess=(diagnostics.ess(x, "bulk"), diagnostics.ess(y, "bulk")),
        r_hat=(diagnostics.r_hat(x), diagnostics.r_hat(y)),
    )


@dataclass(frozen=True)
class MomentErrors:
    """Standard errors of the `Estimates`. Each pair is (x, y), and None is an unknown error."""

    mean: Pair = (None, None)
    variance: Pair = (None, None)
    correlation: float | None = None


def moment_errors(
    target: Density2D, samples: Floats, estimates: Estimates, findings: tuple[Finding, ...]
) -> MomentErrors:
    """For one chain, of shape (n, 2). Its draws are no guide unless it has got round the target."""
    if any(finding.code in _UNMIXED for finding in findings):
        return MomentErrors()
    centred = samples - estimates.mean
    of_variance = []
    for law, deviations in zip(target.marginals, centred.T, strict=True):
        # The true kurtosis gives the error, since a chain seldom sees the tails that drive it.
        ess = diagnostics.ess(deviations**2)
        of_variance.append(
            law.variance * math.sqrt(max(law.kurtosis - 1, 0) / ess) if ess else None
        )
    of_correlation, r = None, estimates.correlation
    if r is not None and math.isfinite(sum(law.kurtosis for law in target.marginals)):
        u, v = (centred / np.sqrt(estimates.variance)).T
        of_correlation = diagnostics.mcse(u * v - r * (u * u + v * v) / 2)  # the delta method
    return MomentErrors(estimates.standard_error, (of_variance[0], of_variance[1]), of_correlation)
