"""MALA, HMC and NUTS."""

import samplers
from samplerlab.frame import plane_controls as plane
from samplerlab.frame.handles import Handles
from samplerlab.frame.page import Page
from samplerlab.methods.hamiltonian.scene import VIEWS, scene
from samplers.mcmc import GOALS

WHY = r"""
Give the point $q$ a random momentum $p$ and let it slide on the landscape $-\log f$. The exact
motion keeps both volume and the energy $H$, so it keeps the law $e^{-H}$, whose $q$ part is $f$.

$$
H(q, p) = -\log f(q) + \tfrac12 |p|^2, \qquad
p \mathrel{+}= \tfrac{\varepsilon}{2} \nabla \log f, \quad q \mathrel{+}= \varepsilon p, \quad
p \mathrel{+}= \tfrac{\varepsilon}{2} \nabla \log f
$$

These leapfrog steps keep volume and can be run backwards, but miss the energy by $\Delta H$.
**HMC** makes up for that by accepting with probability $\min(1, e^{-\Delta H})$. **MALA** is HMC
with one step. **NUTS** doubles the path until it turns back, so it needs no path length, and then
picks one of its points.

Where the target is narrower than $\varepsilon/2$ the error grows without bound: a **divergence**
($\Delta H > 1000$). The chain is still valid in theory, but in any finite run it shuns such
places. A warm-up tunes $\varepsilon$ by dual averaging, and its draws are thrown away.
"""
METHODS = {"mala": "MALA", "hmc": "HMC", "nuts": "NUTS"}
METHOD_HELP = (
    "All three follow the target's slope. MALA takes one step, HMC a path of fixed length, and "
    "NUTS a path that ends when it turns back."
)


def build(page: Page) -> None:
    target = plane.plane_target(page, "Banana", counts=False)
    method = page.choice(
        "method", "Method", METHODS, "hmc", help=METHOD_HELP, phrase="{}", place="main"
    )
    warm_up = plane.warm_up(page, 0, "setup")
    label, help = (
        "Step ε",
        "The size of one step along the path. Small ones are accurate but costly.",
    )
    if warm_up:
        label, help = "First ε", "The step size that the warm-up starts its tuning from."
    step_size, path_length = plane.lengths(page, target, method, (label, "Path"), help)
    n = page.draws(
        2000 if method == "mala" else 500,
        high=plane.most_steps(target, method),
        help="How many paths to follow. Each gives one draw.",
    )
    seed = page.seed()
    goal = None
    if warm_up:
        goal = page.automatic(
            "target_acceptance",
            "Aim to accept",
            GOALS[method],
            slider=(0.3, 0.99),
            help="The share of paths to accept. For a higher one, the warm-up picks smaller steps.",
            place="setup",
        )
    start = plane.start(page, target)
    view = page.views(VIEWS)

    run = page.run(
        samplers.hamiltonian,
        target=target,
        method=method,
        step_size=step_size,
        path_length=path_length,
        warm_up=warm_up,
        target_acceptance=goal,
        n=n,
        start=start,
        seed=seed,
    )
    plane.within_time(page, run.evaluations, {"": "" if warm_up else method})
    handles = Handles(page, scene(run, plane.window(page, target), view))
    page.show(handles.start_in_plane(run.chain.path[0], target.discrete).scene)
