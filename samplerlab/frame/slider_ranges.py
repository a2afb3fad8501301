"""Sliders that stop short of what would be refused, and keep their ends while they are dragged."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

import numpy as np

from samplerlab.frame.form import SliderSpec
from samplerlab.frame.settings import DISPLAY, FRAMING, Settings
from samplers.core import InputError, Interval

#: Raises `InputError` if a slider's value would be refused.
Check = Callable[[float], object]

_LEAST_SHARE = 0.02  # of its old range that a slider's new one must fill for the old one to stay
_SHOWN, _TUNED = "slider", "tuned slider"


def passes(check: Check, value: float) -> bool:
    try:
        check(value)
    except InputError:
        return False
    return True


def narrowed(spec: SliderSpec, check: Check) -> SliderSpec:
    """With each refused end moved to the last round number that passes, seen from the value.

    What passes is taken to be one interval, except that 0 may be a hole in it, as for a divisor.
    If the value itself is refused the range stays, since the slider is then the way out.
    """
    if (value := spec.value) is None:
        return spec
    ends = []
    for end in (spec.low, spec.high):
        tried = [0.0, end] if end * value < 0 else [end]
        refused = next((x for x in tried if x != value and not passes(check, x)), None)
        if refused is not None and not passes(check, value):
            return spec
        ends.append(end if refused is None else _last_good(spec, check, value, refused))
    if not spec.low <= value <= spec.high and ends != [spec.low, spec.high]:
        ends.append(value)  # Typed beyond the range, it may be all that is left.
    return replace(spec, low=min(ends), high=max(ends))


def _last_good(spec: SliderSpec, check: Check, value: float, refused: float) -> float:
    """If there is none at the slider's own scale, it is looked for at a finer one."""
    for low, high in ((spec.low, spec.high), (value, value)):
        rungs = _rungs(spec, min(low, value, refused), max(high, value, refused))
        rungs = [x for x in rungs if min(value, refused) < x < max(value, refused)]
        rungs.sort(reverse=refused < value)
        if rungs and passes(check, rungs[-1]):  # Mostly it is only the end that is excluded.
            return rungs[-1]
        if good := bisect_left(rungs, True, key=lambda x: not passes(check, x)):
            return rungs[good - 1]
        refused = rungs[0] if rungs else refused
    return value


def _rungs(spec: SliderSpec, low: float, high: float) -> list[float]:
    """Round numbers over a range: 20 on a log scale, and up to 100 on a plain one."""
    if spec.log:
        rungs = [float(f"{x:.2g}") for x in np.geomspace(low, high, 20)]
    else:
        rough = max(high / 100 - low / 100, 1e-300)
        decade = 10.0 ** math.floor(math.log10(rough))
        step = next(k * decade for k in (1, 2, 5, 10) if k * decade >= 0.999 * rough)
        counts = range(round(low / step), round(high / step) + 1)
        rungs = [float(f"{k * step:.14g}") for k in counts]
    return list({float(round(x)) if spec.integer else x for x in rungs})


def limited(spec: SliderSpec, low: float, high: float) -> SliderSpec:
    """Cut to the round numbers from `low` to `high`, or moved there if it has none of them."""
    value = spec.value if spec.value is not None and low <= spec.value <= high else None
    least = min(_two_digits(low, ROUND_CEILING), math.inf if value is None else value)
    most = max(_two_digits(high, ROUND_FLOOR), -math.inf if value is None else value)
    if spec.integer:
        least, most = float(np.ceil(least)), float(np.floor(most))
    if least > most or (spec.log and most <= 0):
        return spec
    if least >= spec.high and spec.log:
        return replace(spec, low=least, high=min(most, 10 * least))
    if most <= spec.low and spec.log:
        return replace(spec, low=max(least, 1 if spec.integer else most / 10), high=most)
    low, high = (min(max(end, least), most) for end in (spec.low, spec.high))
    return replace(spec, low=low, high=high)


def _two_digits(value: float, rounding: str) -> float:
    return float(Context(2, rounding).plus(Decimal(repr(float(value)))))


class Memory:
    """The ranges that the last picture had. They are kept, and dropped, with those of its axes."""

    def __init__(self, settings: Settings) -> None:
        self._held = held = settings.held
        self._before = dict(held)
        changed = settings.changed - {*DISPLAY, *FRAMING}
        if changed:
            self._drop(_TUNED)
        if len(changed) == 1 and (span := held.get((_SHOWN, *changed))):
            held[_TUNED, *changed] = span

    def earlier(self, name: str, spec: SliderSpec) -> Interval | None:
        """A slider's last range, if that holds its value."""
        span = self._before.get((_SHOWN, name))
        return (
            span if span and spec.value is not None and span[0] <= spec.value <= span[1] else None
        )

    def under_the_hand(self, name: str, spec: SliderSpec) -> Interval | None:
        """The range to keep, if nothing but this slider has changed since it was worked out."""
        span = self.earlier(name, spec) if (_TUNED, name) in self._held else None
        coarse = span and not spec.log and spec.high - spec.low < _LEAST_SHARE * (span[1] - span[0])
        return None if coarse else span

    def keep(self, name: str, spec: SliderSpec) -> None:
        self._held[_SHOWN, name] = (spec.low, spec.high)

    def forget(self) -> None:
        """Ranges that were made beside a mistake were not checked, so none of them is kept."""
        self._drop(_SHOWN)
        self._drop(_TUNED)
        self._held = {}

    def _drop(self, kind: str) -> None:
        for key in [key for key in self._held if isinstance(key, tuple) and key[0] == kind]:
            del self._held[key]
