"""Reading a pair of uniforms that is given by hand."""

import numpy as np

from samplers.core import checks


def read_first(first: object) -> list[float]:
    numbers = first.tolist() if isinstance(first, np.ndarray) else first
    if not isinstance(numbers, tuple | list) or len(numbers) != 2:
        raise checks.bad_setting("first", "two numbers u, v from 0 to 1", first)
    return [checks.real("first", number, low=0, high=1) for number in numbers]
