"""Gibbs sampling."""

import samplers
from samplerlab.frame import plane_controls as plane
from samplerlab.frame.handles import Handles
from samplerlab.frame.page import Page
from samplerlab.methods.gibbs.scene import VIEWS, scene
from samplers.mcmc import has_exact_conditionals

WHY = r"""
If $(x, y)$ follows $f$, then so does $(x', y)$ with $x' \sim f(x \mid y)$: $y$ has kept its law,
and $x'$ has the right law given it. So each half step leaves $f$ in place, in any order, and
nothing is ever rejected.

$$
x' \sim f(x \mid y) \propto f(x, y), \qquad y' \sim f(y \mid x') \propto f(x', y)
$$

The price is that every move is parallel to an axis. For a standard normal pair,
$x \mid y \sim N(\rho y,\, 1 - \rho^2)$, so one sweep shrinks the memory of $x$ by only $\rho^2$,
and $n$ sweeps are worth $n\,(1 - \rho^2)/(1 + \rho^2)$ draws. For any target the lag-1 correlation
is $\gamma = \operatorname{Var} E[x \mid y] / \operatorname{Var} x$, or $(1 + 3\gamma)/4$ in a
random scan, which half the time redraws what it has just drawn.

Nothing here needs a slope, so either coordinate may be a **whole number**. Its conditional is then
a row of bars. The normal, the posterior, the beta-binomial and the Poisson–gamma have conditionals
with names. Any other is inverted on a fine grid along its line, and its exact ESS comes from the
kernel on a grid. The contours enclose 25, 50, 70, 90 and 99% of the mass.
"""


def build(page: Page) -> None:
    target = plane.plane_target(page, "Normal(rho=0.8)", place="main")
    help = "Redraw x and y in turn, or let a coin choose which one to redraw each time."
    scan = page.choice("scan", "Scan", {"systematic": "x, then y", "random": "Random"}, help=help)
    start = plane.start(page, target)
    help = "A sweep is two moves, each of which redraws one coordinate. It gives one draw."
    most = plane.most_steps(target, "gibbs")
    reach = most if has_exact_conditionals(target) else most // 2  # A grid for each move is slow.
    n = page.draws(500, "Sweeps n", high=most, reach=reach, help=help)
    seed = page.seed()
    view = page.views(VIEWS)

    run = page.run(samplers.gibbs, target=target, n=n, scan=scan, start=start, seed=seed)
    handles = Handles(page, scene(run, plane.window(page, target), view))
    page.show(handles.start_in_plane(run.chain.path[0], target.discrete).scene)
