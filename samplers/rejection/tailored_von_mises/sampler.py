"""Von Mises draws from under two opposed exponentials."""

import math

import numpy as np

from samplers.core import checks
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.rejection.tailored_von_mises.arguments import tangent_point
from samplers.rejection.tailored_von_mises.envelope import OpposedExponentials
from samplers.rejection.tailored_von_mises.findings import findings
from samplers.rejection.tailored_von_mises.record import TailoredVonMisesRun


def tailored_von_mises(
    kappa: float,
    *,
    mean: float = math.pi,
    tangent: float | str = "safe",
    truncated: bool = True,
    n: int = 10_000,
    seed: Seed = None,
) -> TailoredVonMisesRun:
    """Make n proposals for the density ∝ exp(κ cos(x − mean)) on mean ± π.

    The envelope is a tangent to log f, mirrored about the mean: two opposed exponentials. The
    default mean makes the density exp(−κ cos x) on [0, 2π]. `tangent` is the distance a from the
    mean at which the envelope touches, or a rule: "safe" is min(0.81, 1/√κ), valid for every κ;
    "least-area" suits untruncated exponentials best. Unless `truncated`, the exponentials run on
    past mean ± π and are rejected there.

    It fails for a > 0.810470, which "least-area" chooses if κ < 1.702777. The tangent then cuts
    below f on the far side of the circle, and the run has the finding `envelope-too-low`.

    Source: Devroye (1986), "Non-Uniform Random Variate Generation", chapter II, for rejection
    under a curve fitted to the target.

    >>> print(f"{tailored_von_mises(2).exact_acceptance_rate:.3f}")
    0.826
    >>> tailored_von_mises(1, tangent="least-area").findings[0].code
    'envelope-too-low'
    """
    kappa = checks.real("kappa", checks.positive("kappa", kappa), low=1e-300, high=1e300)
    mean = checks.real("mean", mean, low=-1e6, high=1e6)
    truncated = checks.flag("truncated", truncated)
    envelope = OpposedExponentials(kappa, tangent_point(kappa, tangent), truncated)
    n = checks.whole("n", n)
    position, coin, u = (open_uniforms(rng, n) for rng in streams(seed, 3))

    d = envelope.distance(position)  # from the mean, and exponential
    accepted = np.log(u) <= envelope.log_ratio(d)  # u ≤ f / envelope
    offsets = np.where(coin < 0.5, -d, d)

    return TailoredVonMisesRun(
        mean=mean,
        envelope=envelope,
        offsets=offsets,
        uniforms=u,
        accepted=accepted,
        findings=findings(envelope, mean, n),
    )
