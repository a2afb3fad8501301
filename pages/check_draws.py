"""Checking draws that were made elsewhere against the law that they should follow."""

import samplers
from samplerlab.frame.page import Page
from samplerlab.methods.check_draws.controls import own_draws, source_of_draws, specimen
from samplerlab.methods.check_draws.scene import VIEWS, scene

WHY = r"""
If $n$ independent draws follow a law with CDF $F$, the number of them at or below any point $x$ is
binomial:

$$
n \hat F_n(x) \sim \text{Binomial}\bigl(n,\ F(x)\bigr).
$$

The grey band holds a few hundred such counts at once, and is narrow in the tails, where a histogram
shows nothing. Further tests look for a shift, a stretch, a ripple, and order among the draws. A
sound sampler fails one or another in at most 1 run of 100, so if yours fails narrowly, run it
again with a new seed.

The draws of a **Markov chain** are correlated, so $n$ of them are worth only $n/\tau$ independent
ones, where $\tau = 1 + 2\sum_k \rho_k$ adds up the autocorrelations. The band is widened to suit,
after a burn-in.

Each usual **bug** gives a law of its own: $\min(f, Mg)$ for too low an envelope, $f(x)/x$ for a
walk in $\log x$ without its Hastings factor. A bug is named only if the draws pass against its law.

**Passing is no proof.** The band's width falls like $1/\sqrt n$, and any error inside it can hide.
"""
KINDS = {"false": "Independent", "true": "A chain"}


def build(page: Page) -> None:
    source = source_of_draws(page)
    demo = specimen(page) if source == "demo" else None
    draws = None if demo else own_draws(page, source)
    meant = demo.target if demo else "Normal(0, 1)"
    target = page.density("target", "Intended law", meant)
    usual = "true" if demo and demo.chain else "false"
    help = "In a chain each draw resembles the one before, and the tests allow for that."
    chain = page.choice("chain", "The draws are", KINDS, usual, help=help) == "true"
    if not chain:
        page.unsaid.add("chain")
    if demo:
        draws = demo.draw(page.draws(), page.seed())
    view = page.views(VIEWS)

    run = page.run(samplers.check_draws, draws=draws, target=target, chain=chain)
    page.show(scene(run, view, demo.steps if demo else ()))
