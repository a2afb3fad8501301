"""Inversion: if U is uniform, then F⁻¹(U) has the CDF F."""

from samplers.core import checks
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.densities.rare_parts import missed_part
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.direct.inverse_cdf.arguments import chosen_method
from samplers.direct.inverse_cdf.findings import findings
from samplers.direct.inverse_cdf.inversion import faulty_table, invert
from samplers.direct.inverse_cdf.record import InverseCdfRun


def inverse_cdf(
    target: DensityLike,
    n: int = 10_000,
    seed: Seed = None,
    *,
    method: str = "auto",
    mistake: str = "none",
    leftover: int = 4,
    reverse: bool = False,
) -> InverseCdfRun:
    """Draw u uniformly, and return the smallest x with F(x) ≥ u.

    That x is at most t exactly when u ≤ F(t), which has probability F(t). `method` is
    "closed-form", "numerical", "rational" (an approximation for the normal), or for a discrete law
    a search "upward" from its lowest value or "outward" from its median.

    `mistake` makes a common one on purpose: "misprinted-quantile", "rate-as-scale",
    "sum-from-one", or "stale-counter", whose Poisson loop starts counting at `leftover`.
    `reverse` judges and tabulates the converse claim, that F(X) is uniform.

    Without a mistake it fails only if doubles cannot hold the draws (`rounded-draws`), or if n is
    large enough to show the approximation's error (`too-coarse`).

    Source: Devroye (1986), "Non-Uniform Random Variate Generation", chapters II and III.

    >>> import numpy as np
    >>> run = inverse_cdf("Exponential(2)", n=100, seed=1)
    >>> np.allclose(run.samples, -np.log(1 - run.uniforms) / 2)
    True
    """
    n = checks.whole("n", n)
    leftover = checks.whole("leftover", leftover, low=1, high=1_000_000)
    reverse = checks.flag("reverse", reverse)
    ours, numpys = streams(seed, 2)
    with checks.blaming("target"):
        f = density(target)
    method = chosen_method(f, method, mistake)
    table = faulty_table(f, mistake, leftover)

    u = open_uniforms(ours, n)
    x = invert(u, f, method, mistake, table)  # x = F⁻¹(u)
    missed = () if reverse else missed_part(f, n, lambda: x, n)

    return InverseCdfRun(
        target=f,
        method=method,
        mistake=mistake,
        uniforms=u,
        draws=x,
        reverse=reverse,
        _faulty_table=table,
        _numpy_seed=int(numpys.integers(2**63)),
        findings=findings(f, method, mistake, table, n, reverse) or missed,
    )
