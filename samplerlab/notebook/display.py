"""A run as a notebook's output: the exported web page, in a frame of its own."""

import sys
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import Any

from samplerlab import exports
from samplerlab.catalog import METHODS
from samplerlab.frame.dressing import dressed, glossed
from samplerlab.notebook.scenes import scene_of
from samplerlab.scene.packing import pack
from samplers.core import Run

#: A larger record would make its notebook slow to open and to save.
MOST_BYTES = 10_000_000
_STILL = "This run is too long to keep in a notebook, so only its end is shown. Lower n to play it."
_FOLDER = Path(__file__).parent


class Shown:
    """The player as HTML. Where scripts are stripped, as on GitHub, the summary shows instead."""

    def __init__(self, run: Run, view: str | None) -> None:
        self._summary = run.summary()
        self._page = exports.web_page(_packed(run, view, self._summary.heading), _head()).decode()
        #: The cell that has displayed it, and so need not display it again as its value.
        self._cell: int | None = None

    def __repr__(self) -> str:
        return f"{self._summary!r}\n(In a notebook, this is a player.)"

    def _repr_html_(self) -> str:
        return (
            "<style>iframe.samplerlab + div { display: none; }</style>"
            f'<iframe class="samplerlab" title="{escape(self._summary.heading)}" allow="fullscreen"'
            ' style="display: block; width: 100%; height: 696px; border: 0"'
            f' srcdoc="{escape(self._page)}"></iframe>'
            f"<div>{self._summary._repr_html_()}"
            "<p>For the player, run this cell or trust the notebook.</p></div>"
        )

    def _ipython_display_(self) -> None:
        shell = _shell()
        if shell.execution_count != self._cell:
            self._cell = shell.execution_count
            shell.display_pub.publish({"text/html": self._repr_html_(), "text/plain": repr(self)})


def show(run: Run, view: str | None) -> Shown:
    if not isinstance(run, Run):
        raise TypeError(
            "show takes what a sampler returns, as in show(samplers.inverse_cdf('Exponential(1)')),"
            f" but it was given a value of type {type(run).__name__}."
        )
    shown = Shown(run, view)
    if _shell():  # At once, so that it also shows from a loop or from the middle of a cell.
        shown._ipython_display_()
    return shown


def _shell() -> Any:
    """IPython's, if this runs in one."""
    ipython = sys.modules.get("IPython")
    return ipython and ipython.get_ipython()


def _packed(run: Run, view: str | None, heading: str) -> bytes:
    route, scene = scene_of(run, view)
    scene, outcome = dressed(scene, run.findings)
    title = METHODS[route].title
    fields: dict[str, Any] = {"route": route, "title": title, "subject": route, "hint": heading}
    fields |= outcome | glossed(route, scene, run.findings)
    if scene.steps <= MOST_BYTES / 4 and len(whole := pack(scene, **fields)) <= MOST_BYTES:
        return whole
    return pack(replace(scene, notes=[_STILL, *scene.notes]), scene.steps, **fields)


def _head() -> str:
    style, script = ((_FOLDER / f"frame.{kind}").read_text("utf-8") for kind in ("css", "js"))
    return f'<style>{style}</style><script type="module">{script}</script>'
