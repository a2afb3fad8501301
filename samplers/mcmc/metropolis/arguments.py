"""From the arguments of `metropolis` to a checked set-up, and the law that it really samples."""

import math
from dataclasses import dataclass, replace

import numpy as np

from samplers.core import checks
from samplers.core.caching import remembered
from samplers.core.findings import Fix, InputError
from samplers.core.runs import Floats
from samplers.core.wording import describe_regions
from samplers.densities.base import Density
from samplers.densities.numeric import numeric_density
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.mcmc.metropolis.mesh import LARGEST, SMALLEST
from samplers.mcmc.metropolis.moves import WALKS, Independent, Move, Walk, any_step
from samplers.mcmc.metropolis.tuning import tuning
from samplers.proposals import ratio
from samplers.proposals.coverage import require_same_kind, uncovered

MAX_CHAINS = 64
PLAIN_WALK = Fix("Use a normal walk", {"walk": "normal", "delta": None})
GOOD_START = Fix("Start in the bulk of the target", {"start": None})


@dataclass(frozen=True)
class Setup:
    target: Density
    move: Move
    hastings: bool

    @property
    def law(self) -> Density | None:
        """What the chain follows in the long run, or None if it never settles."""
        law = _law(self.target, any_step(self.move), self.hastings)
        return self.target if law == self.target else law

    @property
    def reachable(self) -> Density:
        """The target, less any part that the move cannot get to."""
        return replace(self, hastings=True).law or self.target


def read_counts(
    n: object, chains: object, burn_in: object, thin: object
) -> tuple[int, int, int, int]:
    n = checks.whole("n", n)
    chains = checks.whole("chains", chains, high=MAX_CHAINS)
    checks.within_budget("chains × n", chains * n, checks.MAX_DRAWS, argument="n")
    burn_in = checks.whole("burn_in", burn_in, low=0, high=None)
    if burn_in >= n:
        raise checks.bad_setting("burn_in", f"below n = {n:,}, so that a draw is left", burn_in)
    thin = checks.whole("thin", thin)
    return n, chains, burn_in, thin


def read_setup(
    target: DensityLike, delta: object, walk: object, proposal: DensityLike | None, hastings: object
) -> Setup:
    kind = checks.one_of("walk", walk, WALKS)
    step = None if delta is None else checks.positive("delta", delta)
    if step is not None:
        checks.real("delta", step, low=SMALLEST, high=LARGEST)
    corrected = checks.flag("hastings", hastings)
    with checks.blaming("target"):
        f = density(target)

    if proposal is not None or kind == "independent":
        return Setup(f, _independent(f, kind, proposal), corrected)
    if kind == "lognormal":
        _require_positive_reals(f)
    if step is None:
        step = tuning(Setup(f, Walk(kind, 1.0), True).reachable, kind).best_delta
    return Setup(f, Walk(kind, step, f.discrete), corrected)


def _independent(f: Density, kind: str, proposal: DensityLike | None) -> Independent:
    if proposal is None:
        message = 'walk="independent" needs a proposal to draw from. Give one, or choose a walk.'
        raise InputError("bad-setting", message, argument="proposal", fix=ratio.proposal_fix(f))
    if kind not in ("uniform", "independent"):
        message = f'A proposal makes an independence chain, but walk is "{kind}". Drop one of them.'
        raise InputError("bad-setting", message, argument="walk")
    with checks.blaming("proposal"):
        g = density(proposal)
    require_same_kind(f, g, lambda: ratio.proposal_fix(f))
    if uncovered(f, g).share >= 1:
        message = (
            f"The proposal never lands on the target's support, {_support(f)}, so the chain "
            "could never move. Choose a proposal that covers it."
        )
        raise InputError(
            "support-not-covered", message, argument="proposal", fix=ratio.proposal_fix(f)
        )
    return Independent(g)


def _require_positive_reals(f: Density) -> None:
    if f.discrete:
        code, cause = "kind-mismatch", "leaves the integers, where this target lives"
    elif not f.sf(0.0) > 0:
        code, cause = "support-not-covered", "stays above 0, where this target has no mass"
    else:
        return
    message = f"A log-normal walk multiplies x by a positive number, so it {cause}. "
    raise InputError(
        code, message + "Use a uniform or normal walk.", argument="walk", fix=PLAIN_WALK
    )


@remembered
def _law(f: Density, move: Move, hastings: bool) -> Density | None:
    """f where the move can reach. Without the Hastings factor g(x)/g(y), it is f·g there."""
    if isinstance(move, Independent):
        support, knots = ratio.shared_support(f, move.proposal), move.proposal.knots
        covered = not uncovered(f, move.proposal).regions
    elif move.logarithmic:
        support, knots = (max(f.support[0], 0.0), f.support[1]), np.empty(0)
        covered = f.support[0] >= 0
    else:
        return f
    if hastings and covered:
        return f

    def log_law(x: Floats) -> Floats:
        log_g = move.log_g(x)
        with np.errstate(invalid="ignore"):
            log_p = f.logpdf(x) + (np.where(log_g > -np.inf, 0, -np.inf) if hastings else log_g)
        return np.where(np.isnan(log_p), -np.inf, log_p)

    knots = np.union1d(f.knots, knots)
    text, latex = ("f, where reached", "f") if hastings else ("f·g", r"f \cdot g")
    try:
        return numeric_density(
            log_law,
            support=support,
            discrete=f.discrete,
            knots=knots[(support[0] <= knots) & (knots <= support[1])],
            text=text,
            latex=latex,
        )
    except InputError as error:
        if error.code == "not-integrable":
            return None
        raise


def read_starts(setup: Setup, start: object, chains: int) -> list[float]:
    """One point for each chain, from which it can move."""
    if start is None:
        return _spread_starts(setup, chains)
    if isinstance(start, np.ndarray):
        start = start.tolist()
    given = list(start) if isinstance(start, list | tuple | range) else [start]
    if len(given) not in (1, chains):
        raise checks.bad_setting("start", f"one number, or {chains} for chains={chains}", start)
    starts = [checks.real("start", x) for x in given]
    for x in starts:
        if fault := _start_fault(setup, x):
            message = f"A chain cannot start at {x:.10g}: {fault}"
            raise InputError("bad-start", message, argument="start", fix=GOOD_START)
    return starts * (chains // len(starts))


def _start_fault(setup: Setup, x: float) -> str | None:
    f, move = setup.target, setup.move
    log_f = f.scalar_log_typed(x)
    if log_f == -math.inf:
        kind = "a whole number" if f.discrete else "a point"
        return f"the target is 0 there. Its support is {_support(f)}; start at {kind} with f > 0."
    if log_f == math.inf:
        return f"the target is infinite there. Start inside its support, {_support(f)}."
    if move.logarithmic and x <= 0:
        return "a log-normal walk lives on the support x > 0. Start there."
    if isinstance(move, Independent) and not math.isfinite(move.proposal.scalar_log_typed(x)):
        return (
            "the proposal's density is 0 or infinite there, so the chain could not leave. "
            f"Start inside its support, {_support(move.proposal)}."
        )
    return None


def _spread_starts(setup: Setup, chains: int) -> list[float]:
    """Evenly spaced quantiles, each nudged off any valley, gap or pole that it falls in."""
    law, starts = setup.reachable, []
    nudges = np.array([0.5, 0.4, 0.6, 0.05, 0.95])
    shares = (np.arange(chains)[:, None] + nudges) / chains
    for options in law.ppf(shares.ravel()).reshape(shares.shape).tolist():
        options += [math.nextafter(x, side) for x in options for side in (math.inf, -math.inf)]
        usable = [x for x in options if _start_fault(setup, x) is None]
        if not usable:
            message = "Found no point from which the chain can move. Give a start with f > 0."
            raise InputError("bad-start", message, argument="start")
        heights = law.logpdf(np.array(usable[:3]))
        usual = np.sort(heights)[len(heights) // 2]
        starts.append(usable[int(np.argmax(np.abs(heights - usual) <= 3))])
    return starts


def _support(f: Density) -> str:
    return describe_regions(f.pieces, discrete=f.discrete)
