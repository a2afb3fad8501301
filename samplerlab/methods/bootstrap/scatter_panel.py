"""The bootstrap of pairs: the data's scatter, and which points the current resample drew."""

import numpy as np

from samplerlab.scene.estimate_panels import bulk
from samplerlab.scene.layers import Curve, Layer, Markers, Marks, Shapes
from samplerlab.scene.model import Axis, Panel
from samplers.estimation import BootstrapRun

_MOST_DOTS = 300
_MOST_PICKS = 60_000
#: A dot's area is in proportion to its copies, up to the last of these.
_COPIES = ("drawn once", "twice", "3+ times")


def scatter_panel(run: BootstrapRun, names: tuple[str, str]) -> Panel:
    picks = run.picks[: max(1, _MOST_PICKS // run.size)]
    at, title = np.arange(len(picks)), "Data and resample"
    if len(picks) < run.replicates.size:
        title = f"Resamples 1 to {len(picks):,}, and the last"
        picks, at = np.vstack([picks, run.last_picks]), np.append(at, run.replicates.size - 1)
    x, y = run.data[:, :_MOST_DOTS]
    cells = picks + run.size * np.arange(len(picks))[:, None]
    copies = np.bincount(cells.astype(np.intp).ravel(), minlength=picks.size).reshape(picks.shape)[
        :, : x.size
    ]
    size = 4.0 if x.size <= 40 else 2.2
    shown = "data" if x.size == run.size else f"first {x.size} of the data"
    layers: list[Layer] = [Markers(x, y, "ring", size, name=shown)]
    across = np.broadcast_to(x, copies.shape)
    for least, name in enumerate(_COPIES, 1):
        up = np.where(np.minimum(copies, len(_COPIES)) == least, y, np.nan)
        radius = (size + 0.5) * least**0.5
        layers.append(
            Shapes(
                across, up, draw="dot", size=radius, always=True, at=at, name=name, color="accept"
            )
        )
    window = bulk(x.min(), x.max(), margin=0.08)
    ends = np.array(window)
    intercept, slope = run.line_of(np.arange(run.size))
    intercepts, slopes = run.line_of(picks)
    heights = [intercepts + slopes * end for end in window]
    layers += [
        Curve(ends, intercept + slope * ends, width=1.5, dash=True),
        Marks(list(window), heights, color="accept", always=True, at=at),
    ]
    return Panel(
        title,
        Axis(names[0], window),
        Axis(names[1], bulk(y.min(), y.max(), margin=0.12)),
        layers,
        alt="A scatter plot of the pairs. Those in the current resample are filled, and larger "
        "the more often they were drawn. The dashed line is the data's, the solid the resample's.",
    )
