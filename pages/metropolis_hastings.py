"""Metropolis–Hastings."""

import samplers
from samplerlab.frame.controls import MAX_DRAWS
from samplerlab.frame.handles import Handles
from samplerlab.frame.page import Page
from samplerlab.methods.metropolis_hastings import diagnostics_scene as diagnostics
from samplerlab.methods.metropolis_hastings import scene as chain
from samplerlab.methods.metropolis_hastings import tuning_scene as tuning
from samplerlab.methods.metropolis_hastings.controls import (
    first_proposal,
    starting_points,
    step_size,
)
from samplers.core import checks

WHY = r"""
From $x$ the chain proposes $y \sim q(y \mid x)$ and moves there with probability

$$
\alpha(x, y) = \min\left(1,\; \frac{f(y)}{f(x)} \cdot \frac{q(x \mid y)}{q(y \mid x)}\right).
$$

Otherwise it stays, and $x$ **counts again**. The flow from $x$ to $y$ is then
$\min\{f(x)\,q(y \mid x),\; f(y)\,q(x \mid y)\}$, which is also the flow back. With every exchange
in balance, a chain that follows $f$ goes on following it. A constant in $f$ cancels.

The Hastings factor $q(x \mid y)/q(y \mid x)$ is $1$ for uniform and normal steps, $y/x$ for
log-normal steps, and $g(x)/g(y)$ for independent proposals from $g$.

The price is that draws are correlated. With $\rho_k$ the autocorrelation at lag $k$,

$$
\tau = 1 + 2\sum_{k \ge 1} \rho_k, \qquad \text{ESS} = \frac{n}{\tau}, \qquad
\operatorname{Var} \bar{x} \approx \frac{\operatorname{Var} X}{\text{ESS}}.
$$

Small steps are accepted but go nowhere, and large ones are rejected, so the best $\delta$ lies
between. The simulated ESS and $\hat R$ know only where the chains have been. The exact figures and
the verdict come from the transition kernel, so they also know what a chain has missed.
"""
WALKS = {
    "uniform": "Uniform step on ±δ",
    "normal": "Normal step with sd δ",
    "lognormal": "Log-normal step",
    "independent": "Independent draw from g",
}
VIEWS = {"chain": "Chain", "diagnostics": "Diagnostics", "tuning": "Tuning"}
WALK_HELP = "How the chain picks the point that it may move to next."


def build(page: Page) -> None:
    target = page.density("target", "Target f", "Normal(0, 1)")
    implied = "independent" if "proposal" in page.settings.chosen else "uniform"
    walk = page.choice("walk", "Proposal", WALKS, implied, help=WALK_HELP, phrase="{}")
    delta = proposal = None
    if walk == "independent":
        proposal = page.density("proposal", "Proposal g", first_proposal(target), place="setup")
    else:
        delta = step_size(page, target, walk)
    hastings = page.switch(
        "hastings",
        "Hastings factor",
        True,
        help="It corrects for a proposal that favours one direction. Turn it off to see the bias. "
        "For uniform and normal steps it is 1 anyway.",
        phrase="no Hastings factor",
        place="setup" if walk in ("lognormal", "independent") else "more",
    )
    help = "How many chains to run side by side. If they disagree, they have not yet settled."
    chains = page.whole("chains", "Chains", 1, slider=(1, 8), high=8, help=help, place="setup")
    start = starting_points(page, target, walk, proposal, chains)
    help = "How many of the first steps to throw away, while the chain forgets its start."
    burn_in = page.whole("burn_in", "Burn-in", 0, slider=(0, 2000), low=0, help=help, place="setup")
    help = "Keep only one step in this many. That saves memory, but never adds accuracy."
    thin = page.whole("thin", "Thin by", 1, slider=(1, 50), help=help, place="more")
    help = "Add a histogram of independent draws, to set the chain's against."
    compare = page.switch("rejection", "Overlay a rejection sample", help=help)
    page.unsaid.add("rejection")
    n, seed = page.draws(10_000, "Steps n", help="The length of each chain."), page.seed()
    page.limit("burn_in", high=n - 1)
    page.limit("n", low=burn_in + 1)
    page.share_budget(MAX_DRAWS, chains=chains, n=n)
    view = page.views(VIEWS)

    checks.within_budget("chains × n", chains * n, MAX_DRAWS, argument="n")
    run = page.run(
        samplers.metropolis,
        target=target,
        walk=walk,
        **({"delta": delta} if proposal is None else {"proposal": proposal}),
        start=start,
        n=n,
        chains=chains,
        burn_in=burn_in,
        thin=thin,
        hastings=hastings,
        seed=seed,
    )
    page.offer("missed-mode", "Try tempering", "tempering", "target")
    bulk = page.window(chain.bulk(run), "bulk")
    if view == "chain":
        scene = chain.scene(run, page.window(chain.window(run)), bulk, seed if compare else None)
        handles = Handles(page, scene).reach("delta").start_on_line(run.path[0, 0])
        page.show((handles.law("proposal", proposal) if proposal else handles).scene)
    elif view == "diagnostics":
        page.show(diagnostics.scene(run, bulk))
    else:
        page.show(tuning.scene(run, bulk, seed))
