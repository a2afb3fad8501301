"""Which of a proposal's parameters to sweep, and how far the sliders of weighted draws may go."""

import math

from samplerlab.frame.controls import Controls
from samplerlab.frame.density_controls import TypedControls
from samplerlab.frame.form import Choice
from samplers.core import checks
from samplers.densities import Density
from samplers.proposals import masses

SELF_NORMALIZED_HELP = (
    "Divide by the sum of the weights, and not by n. The target's constant is then not needed."
)
#: With this many draws expected where the target has mass, 1 run in 20,000 has none there.
FEWEST_LANDING = 10


def swept_parameter(page: Controls, proposal: Density | str, *, shown: bool) -> str | None:
    """The setting `sweep`. It may name a parameter of an earlier proposal, which is no mistake."""
    names = [] if isinstance(proposal, str) else [p.name for p in proposal.parameters]
    asked = page.read("sweep", "Sweep", "")
    if asked and not asked.replace("-", "_").isidentifier():
        page.complain(checks.bad_setting("sweep", "the name of a parameter of the proposal", asked))
    name = asked if asked in names else next(iter(names), None)
    if shown and len(names) > 1:
        help = "The number of the proposal that the variance is drawn against."
        options = {each: each for each in names}
        page.places["main"].add(Choice("sweep", "Sweep", name, options, help=help))
    return name


def keep_weighable(
    page: TypedControls, target: Density, proposal: Density | str, size: str, count: int
) -> None:
    """Stop the sliders where all `count` draws, of the slider `size`, might get a weight of 0."""
    if isinstance(proposal, str) or page.problems:
        return

    def needed(target: Density, proposal: Density) -> float:
        share = min(sum(masses(proposal, target.pieces)), 1 - 1e-9)
        return -FEWEST_LANDING / math.log1p(-share) if share > 0 else math.inf

    def check(target: Density, proposal: Density) -> None:
        checks.within_budget("The draws needed", needed(target, proposal), count, argument=size)

    page.limit(size, low=min(count, needed(target, proposal)))
    page.require(check, target=target, proposal=proposal)
