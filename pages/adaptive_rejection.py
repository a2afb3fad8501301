"""Adaptive rejection."""

from functools import partial

import samplers
from samplerlab.frame.page import Page
from samplerlab.frame.phrases import equation
from samplerlab.frame.settings import AUTO
from samplerlab.methods.adaptive_rejection.scene import refusal, scene, window
from samplers.densities import Density

WHY = r"""
If $h = \log f$ is concave, every tangent lies above it and every chord below it. So from a few
points $x_1 < \dots < x_k$, the lowest tangent makes an envelope and the chords make a squeeze:

$$
\ell(x) \;\le\; h(x) \;\le\; t(x) = \min_j \big[\, h(x_j) + h'(x_j)\,(x - x_j) \,\big],
\qquad P(\text{accept}) = \frac{\int f}{\int e^{t}}
$$

The hull $e^{t}$ is made of exponential pieces, so it is drawn from by inversion. When a try misses
the squeeze, $f$ has to be evaluated, and that point joins the others: the hull tightens just where
it was loose. A run of $n$ draws evaluates $f$ about $3\sqrt[3]{n}$ times (Gilks and Wild, 1992).

Each try is ordinary rejection under a true envelope, whatever happened before. So the draws are
independent and exact from the first: there is no burn-in. The exact figures here are those of the
hulls that this run went through.
"""


def check_start(points: str, target: Density) -> None:
    """The points must make a first hull, if the target has one at all."""
    try:
        samplers.adaptive_rejection(target, n=1, start=points, seed=1)
    except samplers.InputError as error:
        if error.code != "not-log-concave":
            raise


def build(page: Page) -> None:
    target = page.density("target", "Target f", "Normal(0, 1)", discrete=False, place="main")
    start = page.text(
        "start",
        "Starting points",
        AUTO,
        help="Where the first tangents touch, such as `-1, 2`, or `auto`. Where the support has "
        "no end, one of them must lie beyond the mode.",
    ).strip()
    n, seed = page.draws(100), page.seed()
    points = None if start.lower() in (AUTO, "") else start
    if points:
        page.phrases["start"] = equation("first tangents at x", points)
        page.require(partial(check_start, points), target=target)

    try:
        run = page.run(samplers.adaptive_rejection, target=target, n=n, start=points, seed=seed)
    except samplers.InputError as error:
        if error.code != "not-log-concave":
            raise
        page.show_refusal(refusal(target, error.regions), error)
    else:
        page.show(scene(run, page.window(window(run))))
