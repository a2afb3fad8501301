"""Checks of a sampler's settings, with messages that name the setting."""

import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from numbers import Integral, Real

import numpy as np

from samplers.core.findings import InputError

MAX_DRAWS = 10_000_000


def bad_setting(name: str, wanted: str, value: object) -> InputError:
    """The error for a setting that is not what is `wanted`."""
    if isinstance(value, int) and value.bit_length() > 200:
        shown = "a number of more than 60 digits"
    else:
        shown = str(value) if isinstance(value, Real) else repr(value)
    message = f"{name} must be {wanted}, but it is {shown[:60]}."
    return InputError("bad-setting", message, argument=name)


def whole(name: str, value: object, *, low: int = 1, high: int | None = MAX_DRAWS) -> int:
    """`value` as an integer from `low` to `high`. 1e4 counts as whole."""
    if isinstance(value, bool) or not (
        isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    ):
        raise bad_setting(name, "a whole number", value)
    number = int(value)
    if number < low:
        raise bad_setting(name, f"at least {low:,}", value)
    if high is not None and number > high:
        message = f"{name} is above the limit of {high:,}. Choose a smaller {name}."
        raise InputError("too-large", message, argument=name)
    return number


def real(name: str, value: object, *, low: float = -math.inf, high: float = math.inf) -> float:
    """`value` as a finite number from `low` to `high`, both included."""
    try:
        number = float(value) if isinstance(value, Real) else math.nan
    except OverflowError:
        number = math.inf
    if isinstance(value, bool) or not math.isfinite(number):
        raise bad_setting(name, "a finite number", value)
    if number < low:
        raise bad_setting(name, f"at least {low:g}", value)
    if number > high:
        raise bad_setting(name, f"at most {high:g}", value)
    return number


def positive(name: str, value: object) -> float:
    """`value` as a finite number above 0."""
    number = real(name, value)
    if number <= 0:
        raise bad_setting(name, "above 0", value)
    return number


def flag(name: str, value: object) -> bool:
    """`value`, if it is True or False."""
    if not isinstance(value, bool | np.bool_):
        raise bad_setting(name, "True or False", value)
    return bool(value)


def one_of(name: str, value: object, options: Collection[str]) -> str:
    """`value`, if it is among `options`."""
    if not isinstance(value, str) or value not in options:
        raise bad_setting(name, "one of " + ", ".join(options), value)
    return value


def within_budget(what: str, cost: float, budget: float, *, argument: str) -> None:
    """Refuse a product of settings, such as "repeats × n", that is too much work."""
    if cost > budget:
        shown = f"{cost:,.0f}" if cost < 1e15 else "over 10¹⁵"
        message = f"{what} is {shown}, above the limit of {budget:,.0f}. Lower {argument}."
        raise InputError("too-large", message, argument=argument)


@contextmanager
def blaming(argument: str) -> Iterator[None]:
    """Put an `InputError` raised in the block down to `argument`."""
    try:
        yield
    except InputError as error:
        error.argument = argument
        raise
