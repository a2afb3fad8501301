"""Importance sampling."""

import samplers
from samplerlab.frame.handles import Handles
from samplerlab.frame.page import Page
from samplerlab.methods.importance_sampling import scene as scenes
from samplerlab.methods.importance_sampling import variance_scene as variance
from samplerlab.methods.importance_sampling.controls import (
    SELF_NORMALIZED_HELP,
    keep_weighable,
    swept_parameter,
)
from samplerlab.methods.importance_sampling.laws_panel import window
from samplerlab.methods.monte_carlo.controls import PRECISION_HELP, keep_defined

WHY = r"""
Multiply and divide by $g$: an expectation under $f$ becomes one under $g$, with the weight
$w = f/g$ making up for drawing from the wrong law.

$$
\mu = \int h f = \int h\,\frac{f}{g}\,g \;\approx\; \frac1n \sum_i w(x_i)\,h(x_i),
\qquad v = \int \frac{h^2 f^2}{g} - \mu^2
$$

This simple estimate is unbiased if $g > 0$ wherever $hf \ne 0$, and its standard error is
$\sqrt{v/n}$. The variance $v$ is least for $g \propto |h| f$, and is then 0 if $h$ keeps one sign.
If $g$'s tails are too light, $v$ is infinite, though most runs will look fine.

$$
\text{Self-normalised:}\quad \mu \approx \frac{\sum_i w(x_i)\,h(x_i)}{\sum_i w(x_i)},
\qquad v = \int \frac{(h - \mu)^2 f^2}{g}
$$

Here $f$'s constant cancels, so it need not be known. (For the simple estimate, this page computes
it for you.) The price is a bias of order $1/n$, and $g$ must be positive wherever $f$ is. The best
$g$ is $\propto |h - \mu| f$.

The effective sample size $(\sum w)^2 / \sum w^2$ and Pareto $k$, which is above 0.5 for weights of
infinite variance, are estimated from the weights alone. They know nothing of $h$, so a good
proposal for a rare event can score badly. The verdict rests on $v$ instead.
"""


def build(page: Page) -> None:
    view = page.views({"draws": "Draws", "weights": "Weights", "variance": "Variance"})
    target = page.density("target", "Target f", "Normal(0, 1)")
    h = page.formula(
        "h",
        "Function h",
        "x",
        help="What to average under the target. Try `x^2`, or `x > 2` for a probability.",
    )
    page.expectation("h", h)
    words = {"optimal": "The optimal proposal", "box": "A box over the target"}
    proposal = page.density_or("proposal", "Proposal g", "Normal(0, 2)", words, place="main")
    self_normalized = page.switch(
        "self_normalized",
        "Self-normalised",
        help=SELF_NORMALIZED_HELP,
        phrase="self-normalised",
        place="setup",
    )
    precision = page.number(
        "precision",
        "Precision",
        0.001,
        slider=(1e-6, 1),
        log=True,
        help=PRECISION_HELP,
        place="setup",
    )
    parameter = swept_parameter(page, proposal, shown=view == "variance")
    n, seed = page.draws(10_000), page.seed()
    keep_defined(page, "h", h, {"target": target})
    if self_normalized:
        keep_weighable(page, target, proposal, "n", n)

    run = page.run(
        samplers.importance_sampling,
        target=target,
        proposal=proposal,
        h=h.text,
        n=n,
        seed=seed,
        self_normalized=self_normalized,
        **({"h_parameters": dict(h.parameters)} if h.parameters else {}),
    )
    x_range = page.window(window(run))
    if view == "variance":
        scene = variance.scene(run, x_range, precision, parameter)
    elif view == "weights":
        scene = scenes.weights_scene(run, x_range)
    else:
        scene = scenes.draws_scene(run, x_range, precision)
    page.show(Handles(page, scene).law("proposal", run.proposal).threshold().scene)
