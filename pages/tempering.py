"""Parallel tempering and simulated annealing."""

import samplers
from samplerlab.frame.page import Page
from samplerlab.methods.tempering import annealing_scene as annealing
from samplerlab.methods.tempering import controls
from samplerlab.methods.tempering import scene as ladder
from samplers.core import numerals
from samplers.mcmc import LONGEST_ADVISED

WHY = r"""
A Metropolis walker seldom crosses a valley where $f$ is tiny. Raising $f$ to the power $1/T$ lifts
the valley: at temperature $T = 10$, a floor a million times below the peaks is only four times
below them. A hot walker crosses it easily, but follows the wrong law.

**Parallel tempering** runs a walker at each of $1 = T_1 < T_2 < \dots$, and lets neighbours trade
places. A walker at $x$ with temperature $T$ swaps with a hotter one at $x'$ with probability

$$
\min\left(1,\; \left(\frac{f(x')}{f(x)}\right)^{1/T - 1/T'}\right).
$$

This is the Metropolis rule for the joint law $\prod_k f(x_k)^{1/T_k}$, so each rung keeps its own
law, and the walker at $T = 1$ still follows $f$ exactly. The top rung must be hot enough to cross,
and neighbours alike enough to swap. A step evaluates $f$ once on each rung, so plain Metropolis is
given that many moves for each step here. On a line, a $\delta$ as long as the valley also lets it
cross, if you know how long that is. In many dimensions such a leap almost never lands on a peak.

**Simulated annealing** cools one walker far below $T = 1$. Then $f^{1/T}$ piles up on the highest
peak, so it searches for the maximum of $f$, and gives no sample. Cooled too fast, the walker
freezes on a lower peak.
"""
VIEWS = {"ladder": "Parallel tempering", "annealing": "Annealing"}


def build(page: Page) -> None:
    view = page.views(VIEWS)
    target = page.density("target", "Target f", "0.5 Normal(0, 1) + 0.5 Normal(10, 1)")
    top, rungs = controls.top_temperature(page), controls.rung_count(page, view == "ladder")
    delta, start = controls.cold_step(page, target), controls.starting_point(page, target)
    walls = controls.walls(page)
    n, seed = (
        page.draws(
            10_000, "Steps n", high=LONGEST_ADVISED, help="How many steps each walker takes."
        ),
        page.seed(),
    )

    run = page.run(
        samplers.tempering,
        target=target,
        rungs=rungs,
        top=top,
        delta=delta,
        start=start,
        walls=walls,
        n=n,
        seed=seed,
    )
    page.follow("top", run.ladder.top)
    page.phrases["top"] = f"up to T = {numerals.show(run.ladder.top, 4)}"
    page.follow("rungs", run.temperatures.size)
    page.follow("start", float(run.starts[0]))
    window = page.window(ladder.window(run))
    if view == "ladder":
        page.show(ladder.scene(run, window, page.window(ladder.bulk(run), "bulk")))
    else:
        page.show(annealing.scene(run.annealing, window), run.annealing.findings)
