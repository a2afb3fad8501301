"""Gamma draws with a shape below 1, made on the log scale."""

import numpy as np

from samplers.core import checks
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.rejection.tailored_gamma.arguments import read_shape
from samplers.rejection.tailored_gamma.envelopes import ENVELOPES
from samplers.rejection.tailored_gamma.findings import findings
from samplers.rejection.tailored_gamma.record import TailoredGammaRun


def tailored_gamma(
    shape: float, *, method: str = "liu-martin-syring", n: int = 10_000, seed: Seed = None
) -> TailoredGammaRun:
    """Make n proposals for Gamma(shape, rate 1), with 0 < shape < 1.

    The density has a pole at 0, so the envelope has one part for the pole and one for the tail.
    `method` is "liu-martin-syring", "ahrens-dieter", "best" or "kundu-gupta".

    With a tiny shape many draws are too small for a double, so use the run's `log_samples`. The
    first method fails as the shape nears 1, where it accepts next to nothing.

    Sources: Liu, Martin and Syring (2017), "Efficient simulation from a gamma distribution with
    small shape parameter"; Ahrens and Dieter (1974); Best (1983); Kundu and Gupta (2007).

    >>> import numpy as np
    >>> run = tailored_gamma(0.001, seed=1)
    >>> print(f"{run.exact_zero_share:.0%} of the draws round to 0")
    47% of the draws round to 0
    >>> bool(np.isfinite(run.log_samples).all())
    True
    """
    shape = read_shape(shape)
    envelope = ENVELOPES[checks.one_of("method", method, ENVELOPES)](shape)
    n = checks.whole("n", n)
    *ours, spare = streams(seed, 4)
    coin, position, u = (open_uniforms(rng, n) for rng in ours)

    log_x = envelope.draw(coin, position)
    accepted = np.log(u) <= envelope.log_ratio(log_x)  # u ≤ f(x) / envelope(x)

    return TailoredGammaRun(
        shape=shape,
        method=method,
        envelope=envelope,
        log_proposals=log_x,
        uniforms=u,
        accepted=accepted,
        findings=findings(envelope, n),
        _spare_seed=int(spare.integers(2**63)),
    )
