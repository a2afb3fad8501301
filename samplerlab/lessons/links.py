"""A lesson as the text of the link parameter `lesson`: a shipped lesson's id, or a code.

A code is "1." for its format, then JSON, deflated, in URL-safe base 64 with no padding:
{"title": …, "steps": [{"route": …, "link": {…}, "caption": …, "question": …, "at": …, "play": …}]}
Every later release has to read format 1.
"""

import base64
import binascii
import json
import zlib
from typing import Any

from samplerlab.catalog import METHODS
from samplerlab.lessons.model import Lesson, Step
from samplerlab.lessons.shipped import LESSONS

#: The link parameters that say which lesson is followed, and which step of it, from 1.
PARAMETERS = ("lesson", "slide")
MOST_STEPS = 60
LONGEST_TEXT = 300
LONGEST_CODE = 30_000
_FORMAT = "1"
_MOST_BYTES = 500_000
_DAMAGED = "This lesson's link is damaged, perhaps cut short when it was sent. Ask for it again."


class LessonError(ValueError):
    """Its message is for the visitor."""


def encode(lesson: Lesson) -> str:
    if len(lesson.steps) > MOST_STEPS:
        raise LessonError(
            f"A lesson holds at most {MOST_STEPS} steps. Share it, and begin another."
        )
    steps = [vars(step) | {"link": dict(step.link)} for step in lesson.steps]
    text = json.dumps({"title": lesson.title, "steps": steps}, separators=(",", ":")).encode()
    code = base64.urlsafe_b64encode(zlib.compress(text, 9)).decode().rstrip("=")
    if len(code) > LONGEST_CODE or len(text) >= _MOST_BYTES:
        raise LessonError("The lesson would be too long for a link. Remove a step, or some data.")
    return f"{_FORMAT}.{code}"


def decode(text: str) -> Lesson:
    if text in LESSONS:
        return LESSONS[text]
    version, dot, code = text.partition(".")
    if not (dot and version.isdecimal()):
        raise LessonError(f"There is no lesson named {text[:40]}. Try: {', '.join(LESSONS)}.")
    if version != _FORMAT:
        raise LessonError("This lesson was made with a newer Sampler Lab. Update to open it.")
    try:
        inflater = zlib.decompressobj()
        packed = base64.urlsafe_b64decode(code[:LONGEST_CODE] + "===")
        fields = json.loads(inflater.decompress(packed, _MOST_BYTES))
        _require(inflater.eof and len(fields["steps"]) <= MOST_STEPS)
        return Lesson(_text(fields["title"]), tuple(map(_step, fields["steps"])))
    except (binascii.Error, zlib.error, ValueError, LookupError, TypeError, RecursionError):
        raise LessonError(_DAMAGED) from None


def _step(fields: Any) -> Step:
    route, link, at, play = fields["route"], fields["link"], fields["at"], fields["play"]
    _require(route in METHODS and isinstance(link, dict) and isinstance(play, bool))
    _require(at is None or (type(at) is int and 0 <= at < 2**31))
    _require(all(isinstance(text, str) for text in link.values()))
    "".join([*link, *link.values()]).encode()  # Half a surrogate pair is no text.
    link = {name: text for name, text in link.items() if name not in (*PARAMETERS, "present")}
    return Step(route, link, _text(fields["caption"]), _text(fields["question"]), at, play)


def _text(value: object) -> str:
    _require(isinstance(value, str))
    return str(value)[:LONGEST_TEXT].encode().decode()


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError
