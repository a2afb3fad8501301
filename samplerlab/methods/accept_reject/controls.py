"""A rejection sampler's M, which follows the smallest valid value until set, and its budget."""

import math

import samplers
from samplerlab.frame.controls import MAX_DRAWS
from samplerlab.frame.density_controls import TypedControls
from samplers.core import Fix, InputError, exp
from samplers.densities import Density
from samplers.proposals import peak
from samplers.rejection import log_M_for_the_bulk, read_pair

TRIES_HELP = "How many points to propose. Only the accepted ones become draws."


def envelope_constant(
    page: TypedControls, target: Density, proposal: Density | str
) -> float | None:
    """The argument `M`. Where no M is valid, "auto" picks one that shows why."""
    try:
        f, g = read_pair(target, proposal)
    except InputError:  # the sampler will say so, once all the controls are drawn
        f = g = target
    following, valid = _automatic(f, g)
    M = page.automatic(
        "M",
        "M",
        following,
        slider=(float(f"{following / 4:.1g}"), float(f"{following * 2.5:.2g}")),
        help="The envelope is M times the proposal, and has to lie above the target. On auto, M "
        "is the smallest that does.",
    )
    return following if M is None and not valid else M


def _automatic(f: Density, g: Density) -> tuple[float, bool]:
    """M on auto, and whether it makes an envelope."""
    log_M = peak(f, g).log_value
    if math.isfinite(log_M):
        return math.exp(log_M) if abs(log_M) < 700 else math.nan, True
    log_M = log_M_for_the_bulk(f, g)
    return float(f"{math.exp(log_M):.3g}") if abs(log_M) < 700 else 1.0, False


def afford(
    page: TypedControls, target: Density, proposal: Density | str, M: float | None, n: int
) -> None:
    """Refuse n accepted draws that take too many tries, and stop the sliders short of that."""
    if page.problems:
        return
    auto = page.is_auto("M")

    def cost(target: Density, proposal: Density | str, M: float | None) -> float:
        return samplers.accept_reject(target, proposal, n=1, M=M, seed=1).exact_tries_per_draw

    def check(target: Density, proposal: Density | str) -> None:
        f, g = read_pair(target, proposal)
        following, valid = _automatic(f, g) if auto else (M, False)
        tight = exp(peak(f, g).log_value - f.log_normalizer) if valid else None
        _refuse_too_many(n, tight or cost(f, g, following))

    tries = cost(target, proposal, M)
    page.limit("n", high=MAX_DRAWS / tries)
    _refuse_too_many(n, tries)
    page.narrow("M", lambda M: _refuse_too_many(n, cost(target, proposal, M)))
    page.require(check, target=target, proposal=proposal)


def _refuse_too_many(n: int, cost: float) -> None:
    if n * cost <= MAX_DRAWS:
        return
    most = int(MAX_DRAWS / cost)
    fix = Fix(f"Ask for {most:,} draws", {"n": most})
    if not most:
        fix = Fix("Count tries instead", {"count": "tries"})
    tries = f"{n * cost:,.0f}" if n * cost < 1e15 else "over 10¹⁵"
    message = f"The expected number of tries is {tries}, above the limit of {MAX_DRAWS:,}."
    raise InputError("too-large", message, argument="n", fix=fix)
