"""Whole numbers as programs write them."""

import pytest

from samplers import InputError
from samplers.direct.uniform_generator.integers import exact_whole


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0x01010101", 16843009),
        ("0x5DEECE66DL", 25214903917),
        ("0x1e5", 485),
        ("0b101 + 0o17", 20),
        ("1<<32", 2**32),
        ("(1ULL << 61) - 1", 2**61 - 1),
        ("2^(3 + 4)*3 - 1e2", 284),
    ],
)
def test_reads_exactly(text, value):
    assert exact_whole("m", text, low=1) == value


@pytest.mark.parametrize("text", ["1<<31 - 1", "1 + 1<<4", "(1", "1)", "0x", "2 3", "9^999999", ""])
def test_refuses_what_is_doubtful_or_huge(text):
    with pytest.raises(InputError):
        exact_whole("m", text, low=1)
