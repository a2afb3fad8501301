"""Box–Muller."""

import samplers
from samplerlab.frame.page import Page
from samplerlab.methods.box_muller.scene import scene, window

WHY = r"""
The joint density of two independent standard normals depends only on the distance $r$ from the
origin. So their angle is uniform, and independent of a radius that is easy to invert:

$$
P(R > r) = \int_r^\infty s\,e^{-s^2/2}\,ds = e^{-r^2/2}
\quad\Longrightarrow\quad
(X, Y) = \sqrt{-2 \ln U}\;(\cos 2\pi V,\ \sin 2\pi V)
$$

Then $\mu + \sigma X$ has mean $\mu$ and variance $\sigma^2$. A uniform of exactly 0 is taken as
$2^{-54}$, so that the radius is finite.

**The polar variant** draws a point $(a, b)$ of the unit disc by rejection, which keeps $\pi/4$ of
the pairs. Its $s = a^2 + b^2$ is uniform and serves as $U$, and $(a, b)/\sqrt s$ is already the
cosine and the sine of a uniform angle.
"""


def build(page: Page) -> None:
    mean = page.number("mean", "μ", 0, slider=(-10, 10), help="The mean of the normal draws.")
    sd = page.number(
        "sd", "σ", 1, slider=(0.1, 10), log=True, help="The standard deviation of the normal draws."
    )
    polar = page.switch(
        "polar",
        "The polar variant",
        help="Take the angle from a random point of a disc, which needs no sine or cosine.",
        phrase="polar variant",
        place="setup",
    )
    first = page.numbers(
        "first",
        "First pair u, v",
        help="Choose the first two uniforms yourself, from 0 to 1, such as 1/4, 1/8.",
        place="setup",
    )
    help = "How many pairs of uniforms to use. Each gives two normal draws."
    n, seed = page.draws(2000, "Pairs n", help=help), page.seed()

    run = page.run(
        samplers.box_muller, n=n, seed=seed, mean=mean, sd=sd, polar=polar, first=first or None
    )
    page.show(scene(run, page.window(window(run)), quote_first=bool(first)))
