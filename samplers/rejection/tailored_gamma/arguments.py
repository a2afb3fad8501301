"""Reading the shape."""

from samplers.core import checks
from samplers.core.findings import InputError

#: Below this, ln x itself overflows.
SMALLEST_SHAPE = 1e-300


def read_shape(shape: object) -> float:
    alpha = checks.real("shape", checks.positive("shape", shape), low=SMALLEST_SHAPE)
    if alpha >= 1:
        message = (
            f"shape must be below 1, but it is {alpha:g}. These envelopes are cut to fit the pole "
            "at 0, which is gone from shape 1 on. There, use adaptive rejection or the ratio of "
            "uniforms."
        )
        raise InputError("bad-setting", message, argument="shape")
    return alpha
