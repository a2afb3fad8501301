"""A page's controls and messages as plain data. A worker makes them, and ui/ draws them.

Labels and help are ours, and may hold Markdown. All other text is plain.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeVar

#: New texts for settings. None hands one back to the example or its default.
Changes = Mapping[str, str | None]


@dataclass
class Text:
    kind: Literal["caption", "latex", "inline-latex", "code"]
    text: str


@dataclass
class TextBox:
    """Typing in it makes the changes `also`, too."""

    name: str
    label: str
    text: str
    lines: int = 1
    placeholder: str = ""
    help: str = ""
    also: Changes = field(default_factory=dict)


@dataclass
class Choice:
    """`options` maps link values to labels. `also` holds further changes for some of them."""

    name: str
    label: str
    value: str | None
    options: Mapping[str, str]
    dropdown: bool = True
    help: str = ""
    also: Mapping[str, Changes] = field(default_factory=dict)


@dataclass
class Switch:
    name: str
    label: str
    on: bool
    help: str = ""


@dataclass
class Slider:
    """The place of a slider. What it shows is in `Form.sliders`."""

    name: str


@dataclass
class Seed:
    text: str


@dataclass
class Button:
    key: str
    label: str
    changes: Changes
    primary: bool = True


@dataclass
class Menu:
    """A button that offers ready-made changes, by label."""

    name: str
    options: Mapping[str, Changes]


@dataclass
class DataBox:
    """Where a visitor pastes or uploads numbers. New ones make the changes `also`."""

    upload: bool
    text: str
    also: Changes


@dataclass
class Group:
    """`key` gives it the CSS class st-key-…, and `label` names a popover or a fold."""

    kind: Literal["column", "row", "popover", "fold"] = "column"
    key: str | None = None
    label: str = ""
    gap: Literal["xxsmall", "xsmall", "small"] | None = None
    items: list["Item"] = field(default_factory=list)

    def add(self, item: "ItemT") -> "ItemT":
        self.items.append(item)
        return item

    def __iter__(self) -> Iterator["Item"]:
        """Everything in it, at any depth."""
        for item in self.items:
            yield item
            if isinstance(item, Group):
                yield from item


Item = Text | TextBox | Choice | Switch | Slider | Seed | Button | Menu | DataBox | Group
ItemT = TypeVar("ItemT", bound=Item)
#: From the top: the "problem", the method's "main" knobs and the rest of its "setup", then the
#: "size" and seed of the run. "more" is folded away. Presenter mode keeps "main" and "size".
Place = Literal["problem", "main", "setup", "size", "more"]


def setting_of(item: Item) -> str | None:
    """The setting that is entered in a control."""
    if isinstance(item, TextBox | Choice | Switch | Slider):
        return item.name
    return {Seed: "seed", DataBox: "data"}.get(type(item))


def in_sight(group: Group) -> Iterator[str]:
    """The settings of a group's controls, but for those that a popover hides."""
    for item in group.items:
        if isinstance(item, Group) and item.kind != "popover":
            yield from in_sight(item)
        elif setting := setting_of(item):
            yield setting


@dataclass
class Notice:
    """A message, about a `setting` if one is to blame. `pointer` is its text, with carets."""

    level: Literal["error", "warning", "info"]
    message: str
    heading: str = ""
    pointer: str = ""
    buttons: list[Button] = field(default_factory=list)
    setting: str = ""

    def __str__(self) -> str:
        return f"{self.heading}: {self.message}" if self.heading else self.message


@dataclass(frozen=True)
class SliderSpec:
    """What player/page/slider.js shows. `value` is None if `text` is no valid number.

    `spoken` is the label in full, for a screen reader. `auto` is None if it cannot be automatic.
    """

    label: str
    spoken: str
    text: str
    value: float | None
    low: float
    high: float
    log: bool
    integer: bool
    auto: bool | None
    help: str


def _places() -> dict[Place, Group]:
    return {
        "problem": Group(key="problem", gap="xsmall"),
        "main": Group(key="main", gap="xxsmall"),
        "setup": Group(key="setup", gap="xsmall"),
        "size": Group(key="size", gap="xxsmall"),
        "more": Group(gap="xsmall"),
    }


@dataclass
class Form:
    """Two forms are equal if Streamlit would draw them alike: the browser fills the sliders in."""

    places: dict[Place, Group] = field(default_factory=_places)
    notices: list[Notice] = field(default_factory=list)
    #: Markdown with formulas, under the heading "Why it works".
    why: str = ""
    example: str | None = None
    #: An example that the link names, and that is on another page.
    example_elsewhere: str | None = None
    #: Whether anything differs from the example, so that there is something to reset.
    edited: bool = False
    sliders: dict[str, SliderSpec] = field(default_factory=dict, compare=False)
    #: Said beside the link when it cannot restore everything, as with an uploaded file.
    link_caveat: str = field(default="", compare=False)
    #: The script that repeats the run, if there is a run. It is empty if too long to show.
    script: str | None = field(default=None, compare=False)

    @property
    def prominent_sliders(self) -> list[str]:
        """Those that presenter mode keeps."""
        items = [*self.places["main"], *self.places["size"]]
        return [item.name for item in items if isinstance(item, Slider)]

    @property
    def main_slider(self) -> str | None:
        """The one that the page is mostly tuned with."""
        return next(iter(self.prominent_sliders), None)

    def __iter__(self) -> Iterator[Item]:
        for group in self.places.values():
            yield from group
