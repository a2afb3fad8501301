"""Sliders for free letters that several texts share, such as mu in a target and its proposal."""

from collections.abc import Mapping, Sequence
from functools import partial

from samplerlab.frame.controls import Controls
from samplerlab.frame.density_controls import fit_letter, letter_sliders
from samplerlab.frame.form import Group
from samplerlab.methods.monte_carlo.controls import check_expectation
from samplers.core import InputError
from samplers.densities import density
from samplers.estimation import error_in_whole_text, free_letters
from samplers.formula import parse

_MOST_LETTERS = 12


def shared_letters(
    page: Controls, texts: Mapping[str, Sequence[str]], place: Group
) -> dict[str, float]:
    """Each letter's value, from the setting `parameters.letter`. `texts` is keyed by setting."""
    letters: dict[str, float] = {}
    for name, parts in texts.items():
        for part in parts[:_MOST_LETTERS]:
            try:
                letters |= free_letters(part) | letters
            except InputError as error:
                page.complain(error_in_whole_text(error, part, page.fields[name][1]), name)
    shown = dict(list(letters.items())[:_MOST_LETTERS])
    given = letter_sliders(page, "parameters", "", shown, place)
    for letter in () if page.problems else shown:
        check = partial(_check, texts, letters | given, letter)
        fit_letter(
            page, f"parameters.{letter}", check, " ".join([*texts["target"], *texts["proposals"]])
        )
    return given


def _check(
    texts: Mapping[str, Sequence[str]], values: Mapping[str, float], letter: str, value: float
) -> None:
    """Each text with the letter must still be a law, and h must have a mean under the target."""

    def own(text: str) -> dict[str, float]:
        return {name: value if name == letter else values[name] for name in free_letters(text)}

    for text in (*texts["proposals"], *texts["rejection"])[:_MOST_LETTERS]:
        if letter in free_letters(text):
            density(text, parameters=own(text))
    (target,), (h,) = texts["target"], texts["h"]
    if letter in free_letters(target) | free_letters(h):
        law = density(target, parameters=own(target) or None)
        check_expectation(parse(h, parameters=own(h)), law)
