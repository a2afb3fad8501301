"""Squeezed rejection: accept–reject that evaluates f only when a cheap bound cannot decide."""

from collections.abc import Mapping

import numpy as np

from samplers.core import checks
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.densities.sources.dispatch import DensityLike
from samplers.proposals import ratio
from samplers.rejection.accept_reject.arguments import read_M, read_pair
from samplers.rejection.accept_reject.findings import findings
from samplers.rejection.findings import too_few_accepted
from samplers.rejection.squeezed_rejection.arguments import MAX_STEPS, SqueezeLike, read_squeeze
from samplers.rejection.squeezed_rejection.findings import squeeze_findings
from samplers.rejection.squeezed_rejection.record import SqueezedRejectionRun


def squeezed_rejection(
    target: DensityLike,
    proposal: DensityLike,
    *,
    squeeze: SqueezeLike | None = None,
    parameters: Mapping[str, float] | None = None,
    steps: int = 16,
    n: int = 10_000,
    M: float | None = None,
    seed: Seed = None,
) -> SqueezedRejectionRun:
    """Make n tries of accept–reject, accepting at once any point that lies under the squeeze s.

    If s ≤ f, the draws are those of `accept_reject` with the same seed, at less cost. Like Mg, s
    is compared with the target as typed. `squeeze=None` builds a staircase of `steps` steps under
    f, and `parameters` gives the values of a typed squeeze's free letters.

    It fails as accept–reject does, and where s rises above f: there it accepts points that f
    would reject, and the run has the finding `squeeze-too-high`.

    Source: Marsaglia (1977), "The squeeze method for generating gamma variates".

    >>> run = squeezed_rejection("exp(-x^2/2)", "Laplace(0, 1)", squeeze="1 - x^2/2", seed=1)
    >>> print(f"{run.exact_saved_share:.0%} of the tries need no f")
    57% of the tries need no f
    """
    n = checks.whole("n", n)
    steps = checks.whole("steps", steps, high=MAX_STEPS)
    M = None if M is None else checks.positive("M", M)
    for_x, for_u = streams(seed, 2)
    f, g = read_pair(target, proposal)
    s = read_squeeze(squeeze, parameters, f, steps)
    M, log_M = read_M(f, g, M)

    x = g.sample(n, for_x)
    u = open_uniforms(for_u, n)
    squeezed = np.log(u) + log_M + g.logpdf(x) < s.log_values(x)  # u·M·g(x) < s(x)
    undecided = ~squeezed  # Only these cost an evaluation of f.
    accepted = squeezed.copy()
    accepted[undecided] = np.log(u[undecided]) + log_M <= ratio.log_ratio(f, g, x[undecided])

    return SqueezedRejectionRun(
        target=f,
        proposal=g,
        squeeze=s,
        M=M,
        log_M=log_M,
        proposals=x,
        uniforms=u,
        squeezed=squeezed,
        accepted=accepted,
        findings=findings(f, g, log_M, n) + squeeze_findings(f, g, s)
        or too_few_accepted(f, x, accepted, n),
    )
