"""What a link, as it is typed after `samplerlab export`, asks to have exported."""

from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any
from urllib.parse import parse_qsl

from samplerlab.catalog import METHODS
from samplerlab.frame.settings import DISPLAY, Settings
from samplerlab.lessons.links import LessonError, decode
from samplerlab.lessons.shipped import LESSONS
from samplerlab.server.desk import HOME, Desk


class BadLink(ValueError):
    """Its message is for the user."""


@dataclass(frozen=True)
class Stop:
    """A set-up. In a lesson, `ways` is what the player is told of that step."""

    settings: Settings
    ways: dict[str, Any] | None = None


def stops(text: str) -> list[Stop]:
    """One for a page, or all of a lesson's. An address is only read, never fetched."""
    path, _, query = text.strip().partition("#")[0].partition("?")
    if not query and path.startswith("lesson="):
        path, query = "", path
    name = path.rstrip("/").rpartition("/")[2]
    link = dict(parse_qsl(query, keep_blank_values=True))
    version, dot, _ = path.partition(".")
    is_code = dot and version.isdecimal() and path.count(".") == 1 and "/" not in path
    if name in LESSONS or is_code:
        link.setdefault("lesson", name)
    if "lesson" in link:
        return _lesson({n: value for n, value in link.items() if n in ("lesson", *DISPLAY)})
    if name in METHODS:
        return [Stop(Settings(name, link))]
    close = get_close_matches(name.replace("-", "_"), [*METHODS, *LESSONS], 1)
    raise BadLink(
        f"The link {text[:80]!r} names no page or lesson."
        + (f" Did you mean {close[0]}?" if close else "")
        + f"\nPages: {', '.join(METHODS)}.\nLessons: {', '.join(LESSONS)}."
    )


def _lesson(link: dict[str, str]) -> list[Stop]:
    """The steps as a visitor who presses Next meets them."""
    try:
        steps = decode(link["lesson"]).steps
    except LessonError as error:
        raise BadLink(str(error)) from None
    if not steps:
        raise BadLink("This lesson has no steps. Add some in the app, and copy its link again.")
    desk, found = Desk(), []
    desk.open(HOME, link)
    for _ in steps:
        assert desk.settings is not None
        found.append(Stop(desk.settings, desk.ways))
        desk.go(1)
    return found
