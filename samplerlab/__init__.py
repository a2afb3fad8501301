"""The view: page frame, controls, scenes, player, examples and exports."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from samplerlab.notebook.display import Shown
    from samplers import Run

__all__ = ["show"]


def show(run: "Run", *, view: str | None = None) -> "Shown":
    """Play a run in a notebook, as its page would. It needs no server and no internet.

    `view` names one of the page's tabs, as a link's `view` does. The player is stored in the
    notebook, so it also works in the notebook's HTML export.
    """
    from samplerlab.notebook import display  # The server imports this package, and never NumPy.

    return display.show(run, view)
