"""Sampling importance resampling, from a target or from a prior and data."""

from typing import Any

import samplers
from samplerlab.frame.page import Page
from samplerlab.methods.importance_sampling.controls import keep_weighable
from samplerlab.methods.sir.controls import bayesian_model, keep_possible
from samplerlab.methods.sir.scene import scene
from samplerlab.scene.drawing import spanning, window_of

WHY = r"""
Draw $x_1, \dots, x_m$ from $g$ and pick among them with probability proportional to $f/g$. The
chance that a pick lands in a set $A$ is a ratio of two averages, and the constant of $f$ cancels:

$$
P(x^* \in A) = \frac{\sum_i w_i\,[x_i \in A]}{\sum_i w_i} \longrightarrow \frac{\int_A f}{\int f},
\qquad \text{ESS} = \frac{(\sum w_i)^2}{\sum w_i^2}
$$

Unlike rejection it needs no bound $M$, and it is exact only as $m \to \infty$. The resample holds
no more than the ESS is worth, however large $n$ is. **Systematic** resampling spaces its $n$
uniforms evenly, which adds less noise than **multinomial** and keeps more distinct values.

With a prior as the proposal the weight is the likelihood, $\prod_i p(x_i \mid \theta)$, computed in
logs. The more data there are, the fewer of the prior's draws matter.

A **flat** prior, and often the **Jeffreys** prior $\sqrt{I(\theta)}$, has an infinite total. It
cannot be drawn from, so it needs another proposal, and prior × likelihood must have a finite total.

For **angles**, 0 and $2\pi$ are one point, so an ordinary mean can land opposite the peak. Use the
direction and length of the mean of $(\cos\theta, \sin\theta)$. The angles of the worked examples
are from G. H. Givens and J. A. Hoeting, *Computational Statistics*, problem 2.2.
"""
MODES = {"target": "A target", "bayes": "Prior and data"}
SCHEMES = {"multinomial": "Multinomial", "systematic": "Systematic"}


def build(page: Page) -> None:
    usual = "bayes" if {"prior", "likelihood", "data"} & set(page.settings.chosen) else "target"
    help = "A law that you type, or a Bayesian posterior: what is believed once the data are seen."
    mode = page.choice("mode", "Sample from", MODES, usual, help=help, place="problem")
    page.unsaid.add("mode")
    model: dict[str, Any] = {}
    if mode == "target":
        if page.settings.chosen.get("proposal") == "prior":  # left over from the other mode
            page.settings.change({"proposal": None})
        model["target"] = page.density("target", "Target f", "Beta(2, 4)")
        box = {"box": "A box over the target"}
        model["proposal"] = page.density_or(
            "proposal", "Proposal g", "Uniform(0, 1)", box, place="main"
        )
    else:
        model = bayesian_model(page)
    help = "How many candidates to draw from the proposal, and weigh."
    m = page.whole("m", "Draws m", 10_000, slider=(10, 100_000), log=True, help=help)
    help = "Make each pick on its own, or space the picks evenly, which adds less noise."
    resampling = page.choice("resampling", "Resampling", SCHEMES, help=help)
    help = "Draw the values on a circle, where 0 and 2π are one point, and average them there."
    circular = page.switch(
        "circular", "The values are angles, in radians", help=help, place="setup"
    )
    page.unsaid.add("circular")
    help = "How many of the candidates to pick, by weight and with replacement."
    n, seed = page.draws(1000, "Picks n", help=help), page.seed()
    if mode == "target":
        keep_weighable(page, model["target"], model["proposal"], "m", m)
    else:
        keep_possible(page, m, **model)

    run = page.run(samplers.sir, **model, m=m, n=n, resampling=resampling, seed=seed)
    near = page.window(window_of(run.target))
    wide = page.window(spanning(near, window_of(run.proposal)), "draws")
    page.show(scene(run, wide, near, circular))
