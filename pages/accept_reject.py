"""Accept–reject."""

import samplers
from samplerlab.frame.handles import Handles
from samplerlab.frame.page import Page
from samplerlab.methods.accept_reject.controls import TRIES_HELP, afford, envelope_constant
from samplerlab.methods.accept_reject.scene import scene, window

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
COUNTS = {"tries": "Tries", "accepted": "Accepted draws"}
N_HELP = {"tries": TRIES_HELP, "accepted": "How many draws to accept, whatever the tries."}


def build(page: Page) -> None:
    target = page.density("target", "Target f", "Beta(2, 4)")
    proposal = page.density_or(
        "proposal", "Proposal g", "box", {"box": "A box over the target"}, place="setup"
    )
    M = envelope_constant(page, target, proposal)
    help = "Stop after n tries, or go on until n of them have been accepted."
    count = page.choice("count", "n counts", COUNTS, help=help)
    n, seed = page.draws(2000, "n", help=N_HELP[count]), page.seed()
    if count == "accepted":
        page.phrases["n"] = f"n = {n} accepted"
        page.unsaid.add("count")
        afford(page, target, proposal, M, n)

    run = page.run(
        samplers.accept_reject, target=target, proposal=proposal, n=n, M=M, seed=seed, count=count
    )
    handles = Handles(page, scene(run, page.window(window(run.target, run.proposal))))
    page.show(handles.law("proposal", run.proposal).envelope(run.proposal).scene)
