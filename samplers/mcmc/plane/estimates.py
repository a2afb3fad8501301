"""What a chain's draws estimate, and how closely."""

import math
from dataclasses import dataclass, replace

import numpy as np

from samplers.core.findings import Finding
from samplers.core.runs import Floats
from samplers.densities.plane.target import Density2D
from samplers.mcmc import diagnostics
from samplers.mcmc.plane.errors import CORRELATION, MEANS, VARIANCES, Spectrum, standard_errors

Pair = tuple[float | None, float | None]

_UNMIXED = ("poor-mixing", "missed-mode", "divergences")


@dataclass(frozen=True)
class Estimates:
    """Each pair is (x, y). A figure is None where the draws are too few, or never moved."""

    mean: tuple[float, float]
    standard_error: Pair  # None also where the target has no finite variance, or a finding voids it
    variance: tuple[float, float]
    correlation: float | None
    ess: Pair  # by ranks, so it needs no moments
    r_hat: Pair


def estimate(target: Density2D, samples: Floats, spectrum: Spectrum | None = None) -> Estimates:
    """`samples` has shape (chains, n, 2)."""
    x, y = samples[..., 0], samples[..., 1]
    moved = np.ptp(x) > 0 and np.ptp(y) > 0
    errors = standard_errors(target, samples, MEANS, spectrum if moved else None)
    errors = [e and e * math.sqrt(v) for e, v in zip(errors, target.variance, strict=True)]
    standard = [((v - v.mean()) / np.ptp(v)).ravel() for v in (x, y)] if moved else None
    return Estimates(
        mean=(float(x.mean()), float(y.mean())),
        standard_error=(errors[0], errors[1]),
        variance=(float(x.var()), float(y.var())),
        correlation=float(np.corrcoef(standard)[0, 1]) if standard else None,
        ess=(diagnostics.ess(x, "bulk"), diagnostics.ess(y, "bulk")),
        r_hat=(diagnostics.r_hat(x), diagnostics.r_hat(y)),
    )


def qualified(estimates: Estimates, findings: tuple[Finding, ...]) -> Estimates:
    """Without standard errors, if the chain has not got round the target."""
    return replace(estimates, standard_error=(None, None)) if _unmixed(findings) else estimates


def _unmixed(findings: tuple[Finding, ...]) -> bool:
    return any(finding.code in _UNMIXED for finding in findings)


@dataclass(frozen=True)
class MomentErrors:
    """Standard errors of the `Estimates`. Each pair is (x, y), and None is an unknown error."""

    mean: Pair = (None, None)
    variance: Pair = (None, None)
    correlation: float | None = None


def moment_errors(
    target: Density2D,
    samples: Floats,
    estimates: Estimates,
    findings: tuple[Finding, ...],
    spectrum: Spectrum | None = None,
) -> MomentErrors:
    """For one chain, of shape (n, 2). Its draws are no guide unless it has got round the target."""
    if _unmixed(findings) or estimates.correlation is None:
        return MomentErrors()
    *shares, of_correlation = standard_errors(
        target, samples[None], (*VARIANCES, CORRELATION), spectrum
    )
    # Measuring from the draws' own mean takes off the square of that mean's error.
    x, y = (
        math.hypot(share * variance, 2 * of_mean**2) if share and of_mean else None
        for share, variance, of_mean in zip(
            shares, target.variance, estimates.standard_error, strict=True
        )
    )
    if of_correlation:  # It is a ratio, so draws that spread too little magnify its error.
        of_correlation /= min(1, math.sqrt(np.prod(np.divide(estimates.variance, target.variance))))
    return MomentErrors(estimates.standard_error, (x, y), of_correlation)
