"""What a lesson is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Step:
    """A page's link, with the words that stand over its picture. All text is plain.

    A `question` is asked with the outcome hidden, and the `caption` follows when it is revealed.
    The run opens at its end, or after `at` steps; with `play`, it plays on from there.
    """

    route: str
    link: Mapping[str, str]
    caption: str = ""
    question: str = ""
    at: int | None = None
    play: bool = False


@dataclass(frozen=True)
class Lesson:
    title: str
    steps: Sequence[Step]
    #: For the home page's card.
    summary: str = ""
