"""Reading and checking the draws."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from samplers.core import checks
from samplers.core.findings import InputError
from samplers.core.runs import Floats, Run
from samplers.data.account import Reading
from samplers.data.errors import DataQuestion, quoted
from samplers.data.reader import read

_WANTED = "one list of numbers, such as one coordinate of one chain"
_LARGEST = 1e300  # The difference of two is still a double.
_NAN_CAUSES = "look for the log or square root of a negative number, or for 0/0"
_INFINITE_CAUSES = "look for log(0), a division by 0 or an overflow"
#: How languages print a draw that failed, what to call it, and where to look.
_FAILED_DRAWS = (
    (r"[-+]?((np\.)?nan(\(\w*\))?|1\.#(ind|qnan)0*|#num!)", "NaN", _NAN_CAUSES),
    (r"[-+−]?((np\.)?inf(inity)?|∞|1\.#inf0*|#div/0!)", "infinite", _INFINITE_CAUSES),
    (
        r"<?na>?|na_real_|#n/a|none|null|nil|nothing|missing|undefined",
        "",
        "look for a path through it that gives no value, or for an index past the end",
    ),
)


def read_draws(draws: Any) -> Floats:
    """A private copy of `draws` as finite numbers. Text and bytes are read as a paste is."""
    with checks.blaming("draws"):
        values = _from_text(draws) if isinstance(draws, str | bytes) else _as_array(draws)
        if not values.size:
            raise InputError("bad-data", "There are no draws. Give a few hundred or more.")
        checks.within_budget(
            "The number of draws", values.size, checks.MAX_DRAWS, argument="that number"
        )
        for bad, what, causes in (
            (np.isnan(values), "NaN", _NAN_CAUSES),
            (
                np.abs(values) > _LARGEST,
                "infinite or beyond 1e300",
                _INFINITE_CAUSES,
            ),
        ):
            if bad.any():
                first = f"is draw {bad.argmax() + 1:,}"
                raise _not_numbers(int(bad.sum()), values.size, what, first, causes)
    return values


def _from_text(text: str | bytes) -> Floats:
    try:
        reading = read(text)
    except DataQuestion as question:  # Its remedy is an argument that only the reader takes.
        if any("skip_text" in choice.arguments for choice in question.choices):
            with suppress(DataQuestion):
                refuse_skipped_nan(read(text, skip_text=True))
        message = f"{question.message} To do so, pass the text through samplers.read_numbers first."
        raise InputError(question.code, message) from None
    refuse_skipped_nan(reading)
    return reading.values


def refuse_skipped_nan(reading: Reading) -> None:
    """To the reader NaN, NA or Inf is a gap in a table. Among draws it is a bug, and must not be
    skipped: the rest could pass."""
    for spelling, what, causes in _FAILED_DRAWS:
        if found := [skip for skip in reading.skipped if re.fullmatch(spelling, skip.text, re.I)]:
            total, first = reading.values.size + len(found), f"is on line {found[0].line:,}"
            raise _not_numbers(len(found), total, what or quoted(found[0].text), first, causes)


def _not_numbers(count: int, total: int, what: str, first: str, causes: str) -> InputError:
    message = (
        f"{count:,} of the {total:,} draws {'is' if count == 1 else 'are'} {what}, and the first "
        f"{first}. That is a bug in the sampler: {causes}."
    )
    return InputError("bad-data", message)


def _as_array(draws: Any) -> Floats:
    if isinstance(draws, Run):
        raise InputError("bad-setting", "draws is a whole run. Give its draws, as in run.samples.")
    if isinstance(draws, Iterator):
        draws = list(islice(draws, checks.MAX_DRAWS + 1))
    try:
        if np.ma.isMaskedArray(draws):
            draws = draws.compressed()
        given = np.asarray(draws)
        if given.dtype.kind in "cmM" or given.ndim == 0:
            raise TypeError
        values = given.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise checks.bad_setting("draws", _WANTED, type(draws).__name__) from None
    if sum(side > 1 for side in values.shape) > 1:
        message = f"draws must be {_WANTED}, but it has the shape {values.shape}."
        raise InputError("bad-setting", message)
    return values.ravel()
