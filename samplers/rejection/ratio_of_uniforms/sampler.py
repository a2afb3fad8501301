"""The ratio of uniforms: the slope v/u of a point that is uniform under u = √f(v/u)."""

import numpy as np

from samplers.core import checks
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.rejection.findings import too_few_accepted
from samplers.rejection.ratio_of_uniforms.exact import rectangle
from samplers.rejection.ratio_of_uniforms.findings import findings
from samplers.rejection.ratio_of_uniforms.record import RatioOfUniformsRun

#: Few enough points to stay in the processor's cache.
_BATCH = 2**15


def ratio_of_uniforms(
    target: DensityLike, *, n: int = 10_000, shift_to_mode: bool = False, seed: Seed = None
) -> RatioOfUniformsRun:
    """Throw n points (u, v) into a rectangle, and keep x = v/u if u² ≤ f(x).

    The points kept are uniform on a region of area ∫f / 2, and their ratios follow f. With
    `shift_to_mode`, x = mode + v/u, which usually makes the region fill more of its rectangle.

    It fails if f or x²f is unbounded. Then so is the region, and `unbounded-region` is raised.

    Source: Kinderman and Monahan (1977), "Computer generation of random variables using the ratio
    of uniform deviates".

    >>> run = ratio_of_uniforms("1/(1 + x^2)", seed=1)  # The region is half a disc.
    >>> print(f"{run.u_max:.3f} {run.v_max:.3f} {run.exact_acceptance_rate:.3f}")
    1.000 1.000 0.785
    """
    n = checks.whole("n", n)
    shift_to_mode = checks.flag("shift_to_mode", shift_to_mode)
    for_u, for_v = streams(seed, 2)
    with checks.blaming("target"):
        f = density(target)
    box = rectangle(f, shift_to_mode)

    u = open_uniforms(for_u, n)
    v = for_v.uniform(box.left, box.right, n)
    x = v / u + box.centre
    if f.discrete:
        x = np.floor(x + 0.5)
    accepted = np.empty(n, dtype=bool)
    for i in range(0, n, _BATCH):  # u² ≤ f(x), in logs
        batch = slice(i, i + _BATCH)
        accepted[batch] = 2 * (np.log(u[batch]) + box.log_u_max) <= f.log_typed(x[batch])

    return RatioOfUniformsRun(
        target=f,
        shift_to_mode=shift_to_mode,
        rectangle=box,
        u=u,
        v=v,
        proposals=x,
        accepted=accepted,
        findings=findings(f, shift_to_mode, n) or too_few_accepted(f, x, accepted, n),
    )
