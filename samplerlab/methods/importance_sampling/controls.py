"""The control that picks which of a proposal's parameters to sweep."""

from samplerlab.frame.controls import Controls
from samplerlab.frame.form import Choice
from samplers.core import checks
from samplers.densities import Density


def swept_parameter(page: Controls, proposal: Density | str, *, shown: bool) -> str | None:
    """The setting `sweep`. It may name a parameter of an earlier proposal, which is no mistake."""
    names = [] if isinstance(proposal, str) else [p.name for p in proposal.parameters]
    asked = page.read("sweep", "Sweep", "")
    if asked and not asked.replace("-", "_").isidentifier():
        page.complain(checks.bad_setting("sweep", "the name of a parameter of the proposal", asked))
    name = asked if asked in names else next(iter(names), None)
    if shown and len(names) > 1:
        page.places["main"].add(Choice("sweep", "Sweep", name, {each: each for each in names}))
    return name
