"""Checking the user's data."""

from typing import Any

import numpy as np

from samplers.core import checks
from samplers.core.findings import InputError
from samplers.core.runs import Floats
from samplers.data.reader import read_numbers

MAX_OBSERVATIONS = 1_000_000
_LARGEST = 1e150  # Its square is still a double.


def observations(data: Any, *, fewest: int = 1) -> Floats:
    """A private copy of `data` as finite numbers. Text and bytes go through `read_numbers`."""
    try:
        values = read_numbers(data) if isinstance(data, str | bytes) else _as_array(data)
    except (TypeError, OverflowError):
        raise checks.bad_setting("data", "a list of numbers", type(data).__name__) from None
    if values.size > MAX_OBSERVATIONS:
        message = f"The data have more than {MAX_OBSERVATIONS:,} values. Give fewer."
        raise InputError("too-large", message, argument="data")
    bad = np.flatnonzero(~(np.abs(values) <= _LARGEST))
    if bad.size:
        message = (
            f"Value {bad[0] + 1:,} of the data is {values[bad[0]]:g}. Remove missing values, and "
            f"keep the others within ±{_LARGEST:g}."
        )
        raise InputError("bad-data", message, argument="data")
    if values.size < fewest:
        message = f"The data need at least {fewest} value{'s' * (fewest > 1)}, not {values.size}."
        raise InputError("bad-data", message, argument="data")
    return values


def _as_array(data: Any) -> Floats:
    if np.ma.isMaskedArray(data):
        data = data.compressed()
    try:
        if np.asarray(data).dtype.kind in "cmM":
            raise TypeError
        values = np.array(data, dtype=float)
    except ValueError:
        raise TypeError from None
    if values.ndim == 0 or sum(side > 1 for side in values.shape) > 1:
        raise TypeError
    return values.ravel()
