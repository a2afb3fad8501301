"""Checking the user's data."""

from typing import Any

import numpy as np

from samplers.core import checks
from samplers.core.findings import InputError
from samplers.core.runs import Floats
from samplers.data.reader import read, read_numbers

MAX_OBSERVATIONS = 1_000_000
_LARGEST = 1e150  # Its square is still a double.


def observations(data: Any, *, fewest: int = 1) -> Floats:
    """A private copy of `data` as finite numbers. Text and bytes go through `read_numbers`."""
    values = _finite(read_numbers(data) if isinstance(data, str | bytes) else data, "the data")
    if values.size < fewest:
        message = f"The data need at least {fewest} value{'s' * (fewest > 1)}, not {values.size}."
        raise InputError("bad-data", message, argument="data")
    return values


def paired_observations(data: Any, *, fewest: int) -> Floats:
    """A private copy of two columns, as the rows x and y of one array.

    They are given as (xs, ys), as a table with a row for each pair, or as the text of one.
    """
    if isinstance(data, str | bytes):
        data = read(data, (None, None)).values
    if not is_two_columns(data):
        message = "This statistic is of pairs. Give two columns of numbers, as (xs, ys)."
        raise InputError("bad-data", message, argument="data")
    columns: Any = data if isinstance(data, tuple | list) and len(data) == 2 else np.ma.array(data)
    columns = columns if len(columns) == 2 else np.transpose(columns)
    if len(columns[0]) != len(columns[1]):
        message = (
            f"There are {len(columns[0]):,} values of x but {len(columns[1]):,} of y. Each x "
            "needs its y: if one is missing, leave out the whole pair."
        )
        raise InputError("bad-data", message, argument="data")
    if any(map(np.ma.isMaskedArray, columns)):
        whole = ~np.logical_or(*map(np.ma.getmaskarray, columns))
        columns = [np.asarray(column)[whole] for column in columns]
    pairs = np.array([_finite(column, name) for column, name in zip(columns, "xy", strict=True)])
    if pairs.shape[1] < fewest:
        message = f"The data need at least {fewest} pairs, not {pairs.shape[1]}."
        raise InputError("bad-data", message, argument="data")
    return pairs


def is_two_columns(data: Any) -> bool:
    """Whether `data` are two sequences, or a table that is two wide."""
    try:
        if isinstance(data, tuple | list) and len(data) == 2:
            return all(np.ndim(column) == 1 and len(column) > 1 for column in data)
        shape = np.shape(data)
    except (TypeError, ValueError):
        return False
    return len(shape) == 2 and min(shape) == 2


def _finite(data: Any, name: str) -> Floats:
    try:
        values = _as_array(data)
    except (TypeError, OverflowError):
        raise checks.bad_setting("data", "a list of numbers", type(data).__name__) from None
    if values.size > MAX_OBSERVATIONS:
        message = f"The data have more than {MAX_OBSERVATIONS:,} values. Give fewer."
        raise InputError("too-large", message, argument="data")
    bad = np.flatnonzero(~(np.abs(values) <= _LARGEST))
    if bad.size:
        missing = "missing values" if name == "the data" else "both halves of such a pair"
        message = (
            f"Value {bad[0] + 1:,} of {name} is {values[bad[0]]:g}. Remove {missing}, and "
            f"keep the others within ±{_LARGEST:g}."
        )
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
