"""Two Markov chain samplers on one target."""

import samplers
from samplerlab.frame import plane_controls as plane
from samplerlab.frame.handles import Handles
from samplerlab.frame.page import Page
from samplerlab.methods.compare_chains.scene import VIEWS, scene
from samplers.mcmc import GOALS, MAX_CHAINS, TITLES

WHY = r"""
All seven samplers leave the target in place, so all are right in the end. They differ in how soon.
Correlated draws count for less than independent ones:

$$
\operatorname{Var}(\bar x) \approx \frac{\operatorname{Var} x}{\text{ESS}}, \qquad
\text{ESS} = \frac{n}{1 + 2\sum_{k \ge 1} \rho_k}
$$

A step of NUTS may cost fifty times a step of the walk, so the fair score is **ESS per
evaluation**. One evaluation is one density, one gradient with its density, or one exact
conditional draw. Gibbs with numerical conditionals pays for every point of its grids.

**R-hat** compares the chains, and is near 1 when they agree. Chains that all miss the same mode
agree perfectly, which only the true density can reveal. The error of the mean is measured in true
standard deviations, as a root mean square over both axes and all chains. A step size left on
“auto” is tuned in the warm-up, whose draws and cost are not scored.
"""
HELP = (
    "The size of this sampler's steps. On auto, the warm-up tunes it for a walk, MALA, HMC and "
    "NUTS. One that you set stays fixed."
)


def sampler(page: Page, name: str, side: str, default: str) -> str:
    help = f"The sampler in the {side.lower()} half of the picture."
    return page.choice(name, side, TITLES, default, help=help, place="problem")


def build(page: Page) -> None:
    target = plane.plane_target(page, "Normal(rho=0.8)")
    first = sampler(page, "first", "Left", "random-walk")
    second = sampler(page, "second", "Right", "hmc")
    chains = page.whole(
        "chains",
        "Chains",
        4,
        slider=(1, MAX_CHAINS),
        high=MAX_CHAINS,
        help="How many chains each sampler runs. If they disagree, they have not yet settled.",
        place="setup",
    )
    warm_up = plane.warm_up(page, 100, "more")
    start = plane.start(page, target)
    view = page.views(VIEWS)
    first_step, first_path = plane.lengths(
        page, target, first, ("Left step", "Left path"), HELP, "first_"
    )
    second_step, second_path = plane.lengths(
        page, target, second, ("Right step", "Right path"), HELP, "second_"
    )
    most = min(plane.most_steps(target, method) for method in (first, second))
    n = page.draws(500, "Steps n", high=most // chains, help="The length of each chain.")
    page.limit("chains", high=most / n)
    page.phrases["first"] = f"{TITLES[first]} against {TITLES[second]}"
    automatic = (name for name, spec in page.form.sliders.items() if spec.auto)
    page.unsaid |= {"second", "chains", *automatic}
    seed = page.seed()

    run = page.run(
        samplers.compare_chains,
        target=target,
        first=first,
        second=second,
        first_step_size=first_step,
        second_step_size=second_step,
        first_path_length=first_path,
        second_path_length=second_path,
        n=n,
        warm_up=warm_up,
        chains=chains,
        start=start,
        seed=seed,
    )
    for prefix, side in (("first_", run.first), ("second_", run.second)):
        if side.method in GOALS and side.step_size:
            page.follow(f"{prefix}step_size", float(f"{side.step_size:.3g}"))
    evaluations = run.first.evaluations + run.second.evaluations
    plane.within_time(page, evaluations, {"first_": first, "second_": second})
    handles = Handles(page, scene(run, plane.window(page, target), view))
    page.show(handles.start_in_plane(run.first.chains[0].path[0], target.discrete).scene)
