"""The picture that plays on the home page."""

from dataclasses import replace
from functools import cache

import samplers
from samplerlab.methods.accept_reject.scene import scene
from samplerlab.scene.layers import Points
from samplerlab.scene.model import Panel
from samplerlab.scene.packing import pack


@cache
def showreel() -> bytes:
    target = "(1 + sin^2(6x) + 3 cos^2(x) sin^2(4x)) exp(-x^2/2)"
    shown = scene(samplers.accept_reject(target, "Normal(0, 1)", n=12_000, seed=1), (-3.5, 3.5))
    titles = ("Points at random", "The accepted ones")
    panels = [_plain(panel, title) for panel, title in zip(shown.panels, titles, strict=False)]
    shown = replace(shown, panels=panels, layout=("0", "1"), heights=(3, 2), speed=800)
    return pack(shown, showreel=True, subject="home", title="", hint="", findings=[], views=[])


def _plain(panel: Panel, title: str) -> Panel:
    """It is the first thing that a newcomer sees, so it has no scales, and names no symbol."""
    x, y = (replace(axis, title="", ticks={}) for axis in (panel.x, panel.y))
    layers = [each if isinstance(each, Points) else replace(each, name="") for each in panel.layers]
    return replace(panel, title=title, x=x, y=y, layers=layers, handles=())
