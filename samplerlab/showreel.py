"""The picture that plays on the home page."""

from dataclasses import replace
from functools import cache

import samplers
from samplerlab.methods.accept_reject.scene import scene
from samplerlab.scene.packing import pack


@cache
def showreel() -> bytes:
    target = "(1 + sin^2(6x) + 3 cos^2(x) sin^2(4x)) exp(-x^2/2)"
    shown = scene(samplers.accept_reject(target, "Normal(0, 1)", n=12_000, seed=1), (-3.5, 3.5))
    shown = replace(shown, panels=shown.panels[:2], heights=(), speed=800)
    return pack(shown, showreel=True, subject="home", title="", hint="", findings=[], views=[])
