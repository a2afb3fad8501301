"""Reading and checking the draws."""

from typing import Any

import numpy as np

from samplers.core import checks
from samplers.core.findings import InputError
from samplers.core.runs import Floats
from samplers.data.account import Reading
from samplers.data.reader import read

_WANTED = "one list of numbers, such as one coordinate of one chain"
_LARGEST = 1e300  # The difference of two is still a double.
_NAN_CAUSES = "look for the log or square root of a negative number, or for 0/0"


def read_draws(draws: Any) -> Floats:
    """A private copy of `draws` as finite numbers. Text and bytes are read as a paste is."""
    with checks.blaming("draws"):
        if isinstance(draws, str | bytes):
            reading = read(draws)
            refuse_skipped_nan(reading)
            values = reading.values
        else:
            values = _as_array(draws)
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
                "look for log(0), a division by 0 or an overflow",
            ),
        ):
            if bad.any():
                first = f"is draw {bad.argmax() + 1:,}"
                raise _not_numbers(int(bad.sum()), values.size, what, first, causes)
    return values


def refuse_skipped_nan(reading: Reading) -> None:
    """To the reader NaN is a gap in a table. Among draws it is a bug, and must not be skipped."""
    lines = [skip.line for skip in reading.skipped if skip.text.lower().lstrip("-") == "nan"]
    if lines:
        total = reading.values.size + len(lines)
        raise _not_numbers(len(lines), total, "NaN", f"is on line {lines[0]:,}", _NAN_CAUSES)


def _not_numbers(count: int, total: int, what: str, first: str, causes: str) -> InputError:
    message = (
        f"{count:,} of the {total:,} draws {'is' if count == 1 else 'are'} {what}, and the first "
        f"{first}. That is a bug in the sampler: {causes}."
    )
    return InputError("bad-data", message)


def _as_array(draws: Any) -> Floats:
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
