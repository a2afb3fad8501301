"""Reading the squeeze."""

from collections.abc import Callable, Mapping
from typing import Any

from samplers.core import checks
from samplers.densities.base import Density
from samplers.densities.integrand import integrand
from samplers.formula import Formula
from samplers.rejection.squeezed_rejection.squeezes import Squeeze, TypedSqueeze, step_squeeze

SqueezeLike = str | Formula | Callable[[Any], Any]
MAX_STEPS = 200


def read_squeeze(
    source: SqueezeLike | None, parameters: Mapping[str, float] | None, f: Density, steps: int
) -> Squeeze:
    if source is None:
        return step_squeeze(f, steps)
    if not isinstance(source, str | Formula) and not callable(source):
        raise checks.bad_setting("squeeze", 'a formula such as "1 - x^2/2", or a function', source)
    with checks.blaming("squeeze"):
        return TypedSqueeze(integrand(source, parameters))
