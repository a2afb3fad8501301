"""Sliders for free letters that several texts share, such as mu in a target and its proposal."""

from collections.abc import Mapping, Sequence

from samplerlab.frame.controls import Controls
from samplerlab.frame.density_controls import letter_sliders
from samplerlab.frame.form import Group
from samplers.core import InputError
from samplers.estimation import error_in_whole_text, free_letters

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
    return letter_sliders(page, "parameters", "", shown, place)
