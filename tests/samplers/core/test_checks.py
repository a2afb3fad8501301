"""Settings of any type get a number or a message that names them."""

import numpy as np
import pytest

from samplers import InputError
from samplers.core import checks
from samplers.core.randomness import streams


@pytest.mark.parametrize("value", [np.float32(2), np.int8(2), 2, 2.0])
def test_any_kind_of_number_is_taken(value):
    assert checks.positive("M", value) == 2


@pytest.mark.parametrize("check", [checks.real, checks.whole])
@pytest.mark.parametrize(
    "value", [True, "2", None, np.nan, np.inf, pytest.param(-(10**5000), id="huge"), [1], 1j]
)
def test_anything_else_is_named(check, value):
    with pytest.raises(InputError, match=r"^size must be") as caught:
        check("size", value)
    assert caught.value.argument == "size"


def test_a_seed_and_its_generator_give_the_same_independent_streams():
    first, second = (rng.random(5) for rng in streams(3, 2))
    assert np.array_equal(first, streams(np.random.default_rng(3), 2)[0].random(5))
    assert not np.isin(first, second).any()
