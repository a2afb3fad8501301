"""Rejection, importance sampling and a random walk as the dimension grows."""

import samplers
from samplerlab.frame.page import Page
from samplerlab.methods.high_dimensions.scene import VIEWS, scene
from samplers.mcmc import MAX_DIMENSION, MAX_DRAWS, best_step

WHY = r"""
In $d$ dimensions a standard normal lives on a thin shell of radius $\sqrt d$, and a proposal that
is $\sigma$ times wider on one of radius $\sigma\sqrt d$. The shells drift apart, and a small
mismatch on each axis is multiplied $d$ times:

$$
\text{acceptance} = \sigma^{-d}, \qquad
\frac{\text{ESS}}{n} = \left(\frac{\sqrt{2\sigma^2 - 1}}{\sigma^2}\right)^{d}
$$

A random walk never leaves the shell. With steps of sd $\ell/\sqrt d$ it accepts
$2\,P(t_d < -\ell/2)$ of them, which does not vanish as $d$ grows.
The mean squared jump is largest at
$\ell \to 2.38$, where the acceptance tends to **0.234** and a step is worth about $0.33/d$ draws.

The worth of a step is $(1 - r)/(1 + r)$ for the lag-1 autocorrelation $r$ of one coordinate. That
is an upper bound on ESS$/n$, and a close one for a tuned walk. A run in which rejection kept
nothing has no point on the log scale.
"""


def build(page: Page) -> None:
    dimension = page.whole(
        "dimension",
        "Up to d",
        MAX_DIMENSION,
        slider=(1, MAX_DIMENSION),
        high=MAX_DIMENSION,
        help="The largest number of dimensions to try.",
    )
    proposal_sd = page.number(
        "proposal_sd",
        "σ",
        1.2,
        slider=(1, 3),
        help="How many times wider than the target the proposal is, on each axis.",
    )
    step_scale = page.automatic(
        "step_scale",
        "Step × √d",
        round(best_step(dimension) * dimension**0.5, 3),
        slider=(0.1, 20),
        log=True,
        help="The typical length of the walk's steps. On auto, the best for each dimension.",
    )
    n = page.draws(
        4000, "Tries n", high=MAX_DRAWS, help="How many points each of the three methods proposes."
    )
    page.phrases["dimension"] = f"Up to {dimension} dimensions"
    seed = page.seed()
    view = page.views(VIEWS)

    run = page.run(
        samplers.high_dimensions,
        dimension=dimension,
        proposal_sd=proposal_sd,
        step_scale=step_scale,
        n=n,
        seed=seed,
    )
    page.show(scene(run, view))
