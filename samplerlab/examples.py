"""Worked examples. Each page lists its own in methods/<route>/examples.py, as `EXAMPLES`."""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module

from samplerlab.catalog import METHODS


@dataclass(frozen=True)
class Example:
    """A page's settings under an id that links can name. A page opens on its first example.

    `hint` says what to try, in at most 170 characters. `mistake` states the common mistake that
    the example shows, and puts it on the gallery's shelf of those. `question` is what "Predict
    first" asks, in at most 140 characters, while the title and the hint are hidden. An `extra`
    example is a variation, which the picker and the gallery list after the others.
    """

    id: str
    title: str
    hint: str
    settings: Mapping[str, str | float | bool]
    mistake: str = ""
    question: str = ""
    extra: bool = False


def examples_of(route: str) -> dict[str, Example]:
    return {
        example.id: example
        for example in import_module(f"samplerlab.methods.{route}.examples").EXAMPLES
    }


def route_of(example_id: str) -> str | None:
    """The first page in teaching order that has this example."""
    return next((route for route in METHODS if example_id in examples_of(route)), None)
