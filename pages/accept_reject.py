"""Accept–reject."""

import samplers
from samplerlab.frame import method_page
from samplerlab.frame.controls import MAX_DRAWS
from samplerlab.frame.envelope import envelope_constant
from samplerlab.scenes.accept_reject import scene, window
from samplers import checks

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

with method_page("accept_reject", why=WHY) as page:
    target = page.density("target", "Target f", "Beta(2, 4)")
    proposal = page.density_or("proposal", "Proposal g", "box", {"box": "A box over the target"})
    M = envelope_constant(page, target, proposal)
    n = page.draws(2000, "n")
    seed = page.seed()
    count = page.choice("count", "n counts", {"tries": "Tries", "accepted": "Accepted draws"})

    if count == "accepted" and not page.problems:
        cost = samplers.accept_reject(target, proposal, n=1, M=M, seed=seed).exact_tries_per_draw
        checks.within_budget("The expected number of tries", n * cost, MAX_DRAWS, argument="n")
    run = page.run(
        samplers.accept_reject, target=target, proposal=proposal, n=n, M=M, seed=seed, count=count
    )
    page.show(scene(run, page.window(window(run.target, run.proposal))))
