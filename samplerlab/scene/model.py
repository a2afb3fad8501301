"""A scene: all that the player needs to replay a run. It knows no sampler."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from samplerlab.scene.layers import Array, Layer
from samplers.core import Figure, Interval


@dataclass(frozen=True)
class Axis:
    """`range` is in data units, also on a log axis. `ticks` names places on it.

    A `steady` y axis keeps its range while a slider moves, as long as the picture still fits.
    `early` holds other ranges for the start of the run, in order, each with the last step that it
    is for: see early_ranges.py.
    """

    title: str
    range: Interval
    log: bool = False
    integer: bool = False
    ticks: Mapping[float, str] | None = None
    steady: bool = True
    early: Sequence[tuple[int, Interval]] = ()

    def after(self, step: int) -> "Axis":
        """The axis as it stands once so many steps are done."""
        if not self.early:
            return self
        now = next((ends for until, ends in self.early if step <= until), self.range)
        return replace(self, range=now, early=())


@dataclass(frozen=True)
class Grip:
    """The `values` that a handle gives at some `places` on an axis, which ascend.

    In between they are joined by straight lines, and beyond them the handle does not go.
    """

    places: Sequence[float]
    values: Sequence[float]
    whole: bool = False


@dataclass(frozen=True)
class Handle:
    """A point of the picture that can be dragged `across`, `up` or both, to change a `setting`.

    The setting becomes `text`, with the grips' values for {x} and {y}, or the one grip's value.
    If it `rides` on the `Marks` of that name, x is counted from their `shift` at the current step.
    """

    label: str
    setting: str
    x: float
    y: float
    across: Grip | None = None
    up: Grip | None = None
    text: str = ""
    rides: str = ""
    color: str = "proposal"


@dataclass(frozen=True)
class Panel:
    """One chart. Layers are drawn in order, and `alt` describes it to those who cannot see it.

    `square` gives both axes one scale. `findings` says that x is the target's variable, so the
    findings' regions are shaded here. `cube` makes it a view of the unit cube that can be turned:
    it maps the label of each preset view to the direction looked along, the first to open with.
    """

    title: str
    x: Axis
    y: Axis
    layers: Sequence[Layer]
    alt: str
    square: bool = False
    findings: bool = False
    cube: Mapping[str, tuple[float, float, float]] | None = None
    handles: Sequence[Handle] = ()


@dataclass(frozen=True)
class Case:
    """One way a step can go. `text` names the story's values in braces: "x = {x}: accept".

    `line` is the deciding line of the algorithm, from 0.
    """

    text: str
    line: int
    tone: Literal["accept", "reject", "plain"] = "plain"


@dataclass(frozen=True)
class Story:
    """The algorithm in at most six short lines, and what happened at each step.

    `case[i]` picks step i's case (False and True count as 0 and 1); None always picks the first.
    A value is an array of numbers over steps, or a list of texts. They may stop before the run.
    """

    algorithm: Sequence[str]
    cases: Sequence[Case] = ()
    case: Array | None = None
    values: Mapping[str, Array | Sequence[str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Tally:
    """A running total of flags or counts, one per step; with `share`, as a percentage too."""

    label: str
    counts: Array
    share: bool = False


@dataclass(frozen=True)
class Readout:
    """A number that changes over the run: item i holds from step `at[i]`, or from step i."""

    label: str
    values: Array
    at: Array | None = None


@dataclass(frozen=True)
class Scene:
    """Panels on one clock. With no `steps` it is a still picture.

    `layout` places the panels by number, one text per row: ("0 1", "0 2"), the default for three,
    puts panel 0 beside the other two. `widths` and `heights` weigh the columns and rows.
    `verdict` is said when the run has no findings. `notes` are remarks that are no fault.
    `columns` heads the two columns of `figures`; six rows fit without scrolling.
    `speed` is the usual playing speed in steps per second, which play builds up to.
    """

    panels: Sequence[Panel]
    steps: int = 0
    step_name: str = "draw"
    story: Story | None = None
    counters: Sequence[Tally | Readout] = ()
    figures: Sequence[Figure] = ()
    columns: tuple[str, str] = ("Simulated", "Exact")
    verdict: str = "Nothing is wrong with this set-up."
    notes: Sequence[str] = ()
    layout: Sequence[str] = ()
    widths: Sequence[float] = ()
    heights: Sequence[float] = ()
    speed: float | None = None
