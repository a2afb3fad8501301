"""Accept–reject."""

import samplers
from samplerlab.frame.controls import MAX_DRAWS
from samplerlab.frame.handles import Handles
from samplerlab.frame.page import Page
from samplerlab.methods.accept_reject.controls import envelope_constant
from samplerlab.methods.accept_reject.scene import scene, window
from samplers.core import Fix, InputError

WHY = r"""
A try is a point $(x,\; u\,M g(x))$ with $x \sim g$ and $u$ uniform, so the tries are spread evenly
under the envelope $Mg$. Those that also lie under $f$ are spread evenly under $f$, and the $x$ of
such a point has density proportional to $f$. No draw from $f$ is needed to begin with: the method
keeps part of a larger cloud.

$$
P(\text{accept}) = \int \frac{f(x)}{M g(x)}\, g(x)\,dx = \frac{\int f}{M},
\qquad M \ge \sup_x \frac{f(x)}{g(x)}
$$

$M$ multiplies the normalised proposal and is compared with $f$ **as typed**. If $f$ is normalised,
a draw takes $M$ tries on average. Where $f > Mg$ every try is accepted and that is still too few:
the draws then follow $\min(f, Mg)$, however many there are.
"""


def refuse_too_many_tries(n: int, cost: float) -> None:
    if n * cost <= MAX_DRAWS:
        return
    most = int(MAX_DRAWS / cost)
    fix = Fix(f"Ask for {most:,} draws", {"n": most})
    if not most:
        fix = Fix("Count tries instead", {"count": "tries"})
    tries = f"{n * cost:,.0f}" if n * cost < 1e15 else "over 10¹⁵"
    message = f"The expected number of tries is {tries}, above the limit of {MAX_DRAWS:,}."
    raise InputError("too-large", message, argument="n", fix=fix)


def build(page: Page) -> None:
    target = page.density("target", "Target f", "Beta(2, 4)")
    proposal = page.density_or(
        "proposal", "Proposal g", "box", {"box": "A box over the target"}, place="setup"
    )
    M = envelope_constant(page, target, proposal)
    n = page.draws(2000, "n")
    seed = page.seed()
    count = page.choice("count", "n counts", {"tries": "Tries", "accepted": "Accepted draws"})

    if count == "accepted" and not page.problems:
        cost = samplers.accept_reject(target, proposal, n=1, M=M, seed=seed).exact_tries_per_draw
        refuse_too_many_tries(n, cost)
    run = page.run(
        samplers.accept_reject, target=target, proposal=proposal, n=n, M=M, seed=seed, count=count
    )
    handles = Handles(page, scene(run, page.window(window(run.target, run.proposal))))
    page.show(handles.law("proposal", run.proposal).envelope(run.proposal).scene)
