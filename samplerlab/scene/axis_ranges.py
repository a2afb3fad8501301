"""Keeping axes still while a slider moves, so that the change is what moves."""

import math
from dataclasses import dataclass, field, replace

from samplerlab.scene.model import Panel
from samplers.core import Interval

_LEAST_SHARE = 0.35  # of its range that a picture has to fill for the range to stay
_HEADROOM = 0.15  # added where a range has to grow, so that it need not grow at every notch


@dataclass
class Ranges:
    """The range last given to each axis."""

    held: dict[object, Interval] = field(default_factory=dict)

    def hold(self, key: object, wanted: Interval) -> Interval:
        low, high = wanted
        held_low, held_high = self.held.get(key, wanted)
        span = high - low
        if low < held_low - 1e-3 * span:
            held_low = low - _HEADROOM * span
        if high > held_high + 1e-3 * span:
            held_high = high + _HEADROOM * span
        fills = span >= _LEAST_SHARE * (held_high - held_low)
        self.held[key] = (held_low, held_high) if fills else wanted
        return self.held[key]

    def steadied(self, key: object, panel: Panel) -> Panel:
        """The panel with its y axis held."""
        axis = panel.y
        if not axis.steady or panel.square or panel.cube:
            return panel
        key = (key, axis.title, axis.log)
        low, high = axis.range
        if axis.log:
            ends = self.hold(key, (math.log(low), math.log(high)))
            low, high = (math.exp(max(-700.0, min(700.0, end))) for end in ends)
        else:
            low, high = self.hold(key, axis.range)
        return replace(panel, y=replace(axis, range=(low, high)))
