"""Sliders for free letters that several texts share, such as mu in a target and its proposal."""

import math
from collections.abc import Mapping, Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from samplerlab.frame.controls import Controls, read_number
from samplers.core import InputError, checks
from samplers.estimation import letters_of, within

_MOST_LETTERS = 12
_GREEK = {"mu": "μ", "sigma": "σ", "lambda": "λ", "alpha": "α", "beta": "β", "theta": "θ"}
#: Letters that by custom are counts, or scales and so above 0. Any value can still be typed.
_COUNTS, _SCALES = ("m", "n"), ("sigma", "b", "s", "lambda", "alpha", "beta")


def typed(
    page: Controls, name: str, label: str, default: str, help: str
) -> tuple[str, DeltaGenerator]:
    """A text that may hold shared letters, and the place under it for what was understood."""
    text = page.read(name, label, default)
    with page.places["setup"].container(key=f"typed-{name}", gap="xxsmall"):
        st.text_input(label, autocomplete="off", help=help, **page.bound(name, text))
        return text, st.container(gap=None)


def shared_letters(
    page: Controls, texts: Mapping[str, Sequence[str]], place: DeltaGenerator
) -> dict[str, float]:
    """Each letter's value, from the setting `parameters.letter`. `texts` is keyed by setting."""
    letters: dict[str, float] = {}
    for name, parts in texts.items():
        for part in parts[:_MOST_LETTERS]:
            try:
                letters |= letters_of(part) | letters
            except InputError as error:
                page.complain(within(error, part, page.fields[name][1]), name)
    with place:
        shown = list(letters.items())[:_MOST_LETTERS]
        return {letter: _slider(page, letter, start) for letter, start in shown}


def _slider(page: Controls, letter: str, start: float) -> float:
    name, label = f"parameters.{letter}", _GREEK.get(letter, letter)
    text = page.read(name, label, start)
    try:
        value = checks.real(letter, read_number(letter, text))
    except InputError as error:
        page.complain(error, name)
        page.slider(name, label, None, text, (0, 1))
        return start
    reach = 5 * 10.0 ** math.ceil(math.log10(min(1e300, max(1, abs(value) / 5))))
    if letter in _COUNTS and value >= 0 and value.is_integer():
        page.slider(name, label, value, text, (0, reach), integer=True)
    elif letter in _SCALES and value > 0:
        page.slider(name, label, value, text, (0.1, 10), log=True)
    else:
        page.slider(name, label, value, text, (-reach, reach))
    return value
