"""Squeezed rejection."""

import samplers
from samplerlab.frame.handles import Handles
from samplerlab.frame.page import Page
from samplerlab.frame.settings import AUTO
from samplerlab.methods.accept_reject.controls import TRIES_HELP, envelope_constant
from samplerlab.methods.accept_reject.scene import window
from samplerlab.methods.squeezed_rejection.scene import scene
from samplers.rejection import MAX_STEPS

WHY = r"""
Accept–reject keeps a point if it lies under $f$. When $f$ is costly, put a cheap **squeeze** $s$
under it. A point under $s$ is under $f$ as well, so it can be kept without evaluating $f$. Every
decision is the one that plain accept–reject would make, so the draws are the very same.

$$
s(x) \le f(x) \le M g(x), \qquad
P(f \text{ is not evaluated}) = \frac{\int s}{M}, \qquad P(\text{accept}) = \frac{\int f}{M}
$$

Like $Mg$, the squeeze is compared with $f$ **as typed**, and where it is negative it counts as 0.
Where it rises above $f$ it accepts points that $f$ would reject, and as $f$ is never asked, the
sampler cannot notice: the draws follow $\min(\max(f, s), Mg)$.

The automatic squeeze is a staircase under $f$. Building it evaluates $f$ too, once for any $n$;
the counts here are of the tries alone.
"""
SQUEEZE_HELP = (
    "A cheap curve under the target: points below it are accepted without working out f. Type a "
    "formula that lies under f as typed, or `auto` for a staircase."
)


def build(page: Page) -> None:
    target = page.density("target", "Target f", "Beta(2, 4)")
    squeeze = None
    if page.is_auto("squeeze"):
        page.text("squeeze", "Squeeze s", AUTO, help=SQUEEZE_HELP)
    else:
        squeeze = page.formula("squeeze", "Squeeze s", "0", help=SQUEEZE_HELP, place="setup")
    proposal = page.density_or(
        "proposal", "Proposal g", "box", {"box": "A box over the target"}, place="setup"
    )
    steps = 16
    if squeeze is None:
        help = "How many steps the staircase has. More of them fit f more closely."
        steps = page.whole(
            "steps", "Steps", steps, slider=(1, 100), log=True, high=MAX_STEPS, help=help
        )
    M = envelope_constant(page, target, proposal)
    n, seed = page.draws(2000, "Tries n", help=TRIES_HELP), page.seed()

    run = page.run(
        samplers.squeezed_rejection,
        target=target,
        proposal=proposal,
        squeeze=squeeze.text if squeeze else None,
        parameters=dict(squeeze.parameters) if squeeze and squeeze.parameters else None,
        steps=steps,
        n=n,
        M=M,
        seed=seed,
    )
    handles = Handles(page, scene(run, page.window(window(run.target, run.proposal))))
    page.show(handles.law("proposal", run.proposal).envelope(run.proposal).scene)
