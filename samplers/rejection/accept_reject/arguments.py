"""Reading the target, the proposal and M, and refusing what cannot run."""

import math

import numpy as np

from samplers.core import checks
from samplers.core.findings import InputError
from samplers.core.logs import exp
from samplers.densities.base import Density
from samplers.densities.sources.dispatch import DensityLike
from samplers.proposals import ratio
from samplers.proposals.candidates import read_laws
from samplers.rejection.accept_reject import exact
from samplers.rejection.accept_reject.findings import more_efficient
from samplers.rejection.findings import is_wasteful


def read_pair(target: DensityLike, proposal: DensityLike) -> tuple[Density, Density]:
    """The target and the proposal as densities of one kind. The proposal may be "box"."""
    return read_laws(target, proposal, lambda f: ratio.proposal_fix(f, M=None))


def read_M(f: Density, g: Density, M: float | None) -> tuple[float, float]:
    """M and its log. None stands for sup f/g, and is refused if no M makes an envelope."""
    if M is not None:
        return M, math.log(M)
    top = ratio.peak(f, g)
    if top.log_value == -math.inf:
        fault = ratio.uncovered_finding(f, g, "No try could be accepted.", M=None)
    else:
        fault = ratio.unbounded_finding(f, g, "No M makes Mg an envelope.", M=None)
    if fault is None:
        return exp(top.log_value), top.log_value
    remedy = f"{fault.fix.label} instead." if fault.fix else "Choose another proposal."
    raise InputError(
        fault.code,
        f"{fault.message} {remedy}",
        argument="proposal",
        regions=fault.regions,
        fix=fault.fix,
    )


def log_M_for_the_bulk(f: Density, g: Density) -> float:
    """Where sup f/g is of no use: an M that suits the target's middle 90%, from 1 to 5 times ∫f.

    A run with it accepts enough tries to show what goes wrong in the rest.
    """
    bulk = ratio.log_ratio(f, g, f.ppf(np.linspace(0.05, 0.95, 37)))
    return min(max(float(bulk.max()), f.log_normalizer), f.log_normalizer + math.log(5))


def require_affordable(f: Density, g: Density, log_M: float, wanted: int) -> None:
    """Refuse to wait for more accepted draws than the limit on tries is expected to give."""
    rate = exact.acceptance_rate(f, g, log_M)
    if wanted <= rate * checks.MAX_DRAWS:
        return
    cost = f"would take about {wanted / rate:.3g} tries" if rate > 1e-300 else "would never end"
    message = (
        f"At an acceptance rate of {rate:.3g}, waiting for n = {wanted:,} accepted draws {cost}; "
        f"the limit is {checks.MAX_DRAWS:,} tries. Lower n or M, or choose a closer proposal."
    )
    fix = more_efficient(f, g) if is_wasteful(rate) else None
    raise InputError("too-large", message, argument="n", fix=fix)
