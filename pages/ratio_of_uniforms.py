"""The ratio of uniforms."""

import samplers
from samplerlab.frame.page import Page
from samplerlab.methods.accept_reject.controls import TRIES_HELP
from samplerlab.methods.ratio_of_uniforms.scene import refusal, scene
from samplerlab.scene.drawing import window_of

WHY = r"""
Spread points evenly over the region $0 < u \le \sqrt{f(v/u)}$. Those with $v/u$ between $x$ and
$x + dx$ fill a thin triangle, with its tip at the origin, of area $\tfrac12 f(x)\,dx$. So the slope
$x = v/u$ has density proportional to $f$, and the region's area is $\tfrac12 \int f$.

$$
u_{\max} = \sup \sqrt{f(x)}, \quad v_{\min}, v_{\max} = \inf, \sup\; x \sqrt{f(x)}, \qquad
P(\text{accept}) = \frac{\tfrac12 \int f}{u_{\max}\,(v_{\max} - v_{\min})}
$$

Endless tails fold into a bounded region, provided that $f$ and $x^2 f$ are bounded. A pole, or a
tail heavier than $1/x^2$, gives it a horn that no rectangle holds.

A law far from 0 has a thin, slanting region. Drawing $x - \text{mode}$ instead shears it level:
its area stays, and the rectangle shrinks.
"""


def build(page: Page) -> None:
    target = page.density("target", "Target f", "Normal(0, 1)", place="main")
    shift = page.switch(
        "shift_to_mode",
        "Shift to the mode",
        help="Measure x from the target's peak. The rectangle then fits the region more tightly.",
        phrase="shifted to the mode",
        place="main",
    )
    n, seed = page.draws(2000, "Tries n", help=TRIES_HELP), page.seed()

    try:
        run = page.run(
            samplers.ratio_of_uniforms, target=target, n=n, shift_to_mode=shift, seed=seed
        )
    except samplers.InputError as error:
        if error.code != "unbounded-region":
            raise
        page.show_refusal(refusal(target, error.regions), error)
    else:
        page.show(scene(run, page.window(window_of(target))))
