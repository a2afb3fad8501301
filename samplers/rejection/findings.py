"""The findings that any rejection sampler can have: it has too few draws."""

import numpy as np

from samplers.core.findings import Finding, Fix
from samplers.core.runs import Bools, Floats
from samplers.densities.base import Density
from samplers.densities.rare_parts import missed_part

_WASTEFUL_RATE = 1e-3
_FEW_DRAWS = 5


def is_wasteful(rate: float, tries: float = 0) -> bool:
    """Whether so few tries are accepted that a run has next to no draws."""
    return rate < _WASTEFUL_RATE and rate * tries < _FEW_DRAWS


def low_acceptance(rate: float, tries: float, cause: str, fix: Fix | None) -> Finding:
    share = f"Only 1 try in {1 / rate:.3g}" if rate > 1e-300 else "Next to no try"
    message = f"{share} is accepted, so {tries:,.0f} tries give few draws or none: {cause}."
    return Finding("low-acceptance", message, fix=fix)


def too_few_accepted(f: Density, x: Floats, accepted: Bools, n: int) -> tuple[Finding, ...]:
    """For a set-up that is otherwise sound: the draws are too few to meet a part that matters."""
    return missed_part(f, int(np.count_nonzero(accepted)), lambda: x.compress(accepted), n)
