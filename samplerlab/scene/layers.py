"""What a panel can draw.

Time is counted in steps from 0. In a layer that moves, item i belongs to step i, unless `at`
gives each item's step (in ascending order); `where` leaves items out. An array that several
layers share is sent once, so pass the same array with `where` rather than slices of it.
NaN breaks a line. All text is plain text.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

from numpy.typing import NDArray

Array = NDArray[Any]
Shape = Literal["dot", "cross", "ring", "square", "diamond", "triangle"]
Stroke = Literal["line", "arrow", "fill"]

#: Colours go by role, and the theme decides how each looks.
COLORS = ("target", "proposal", "accept", "reject", "exact", "extra", "muted", "warning")
#: For things that are only told apart, such as chains.
SERIES = tuple(f"series{i}" for i in range(8))


@dataclass(frozen=True, eq=False)
class Layer:
    """A layer with a `name` is in the legend. "Predict first" hides a `spoiler`."""

    _: KW_ONLY
    name: str = ""
    color: str = "target"
    opacity: float | None = None
    spoiler: bool = False


# Layers that stand still


@dataclass(frozen=True, eq=False)
class Curve(Layer):
    """A line, shaded down (or up) to `fill` if that is given. Width 0 leaves only the shade."""

    x: Array
    y: Array
    fill: Array | float | None = None
    width: float = 2.2
    dash: bool = False


@dataclass(frozen=True, eq=False)
class Markers(Layer):
    """A few marked points, each with its label if `labels` is given."""

    x: Array | Sequence[float]
    y: Array | Sequence[float]
    shape: Shape = "dot"
    size: float = 4.5
    labels: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Bars(Layer):
    """Bars from 0, centred on x, `width` wide in the units of x."""

    x: Array
    y: Array
    width: float = 0.8


@dataclass(frozen=True, eq=False)
class Rule(Layer):
    """A line across the panel, at `x` or at `y`."""

    x: float | None = None
    y: float | None = None
    label: str = ""
    dash: bool = True


@dataclass(frozen=True, eq=False)
class Region(Layer):
    """A shaded stretch of x. Its ends may be infinite; off-screen, it shows at the edge.

    With a `label` it is hatched, and the label is written on the widest region that has it.
    """

    low: float
    high: float
    label: str = ""


@dataclass(frozen=True, eq=False)
class Contours(Layer):
    """Shaded contours of z[row of y, column of x] at 1, 2, … `levels`: scale z to suit."""

    x: Array
    y: Array
    z: Array
    levels: int = 6


# Layers that move


@dataclass(frozen=True, eq=False)
class Moving(Layer):
    _: KW_ONLY
    at: Array | None = None
    where: Array | None = None


@dataclass(frozen=True, eq=False)
class Points(Moving):
    """A cloud that grows. `size` is a radius in pixels, and suits the count if left out.

    A `size` or `opacity` is for the crowd: while the points are few they are drawn bolder.
    `z` is for a panel with `cube` set. The share of points off the axes is stated.
    """

    x: Array
    y: Array
    z: Array | None = None
    shape: Shape = "dot"
    size: Array | float | None = None


@dataclass(frozen=True, eq=False)
class Path(Moving):
    """A line that grows: a trace, a running estimate, or with `fill` its band.

    x=None counts 1, 2, 3, … With `tail`, only that many of the latest items show, fading out;
    give one to any long path that does not run from left to right.
    """

    x: Array | None
    y: Array
    fill: Array | float | None = None
    width: float = 1.6
    dash: bool = False
    tail: int | None = None


@dataclass(frozen=True, eq=False)
class Histogram(Moving):
    """The density of the values so far. Those outside `edges` count, and their share is stated.

    A bar that is too tall for the axis is marked, and the first few values show as dots.
    """

    values: Array
    edges: Array
    weights: Array | None = None
    sideways: bool = False
    outline: bool = False


@dataclass(frozen=True, eq=False)
class Current(Moving):
    """Geometry of the current step alone, shown when playback is slow or paused.

    `always` shows it at any speed. `hold` does too, and keeps an item up until the next one is
    due: that makes a curve that changes. `grow` draws it from first to last vertex as the step
    unfolds. The arrays may stop before the run does.
    """

    _: KW_ONLY
    draw: Stroke | Shape = "line"
    size: float = 6.0
    width: float = 2.0
    dash: bool = False
    always: bool = False
    hold: bool = False
    grow: bool = False


@dataclass(frozen=True, eq=False)
class Marks(Current):
    """A figure with a fixed number of vertices. Each coordinate is an array over steps or a number.

    `Marks([x, x], [0, height])` is an upright line; ±inf stands for the panel's edge. `shift` is
    added to every x, which carries one shape along with a walker. `label`, one text or one
    for each item, is written by the last vertex. A lone marker that is off the axes is pointed at.
    """

    x: Sequence[Array | float]
    y: Sequence[Array | float]
    shift: Array | None = None
    label: str | Sequence[str] = ""


@dataclass(frozen=True, eq=False)
class Shapes(Current):
    """A figure with vertices of its own at each step: a list of arrays, or the rows of one."""

    x: Sequence[Array] | Array
    y: Sequence[Array] | Array
