"""The exact acceptance rate against κ, under three envelopes."""

from typing import NamedTuple

import numpy as np
from scipy import special

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.rejection.tailored_von_mises.arguments import tangent_point
from samplers.rejection.tailored_von_mises.envelope import LAST_VALID_TANGENT, OpposedExponentials


class RateCurves(NamedTuple):
    """The rate at each κ. It is NaN where a rule gives no envelope."""

    kappa: Floats
    safe: Floats
    #: With untruncated exponentials, which is what that rule is made for.
    least_area: Floats
    box: Floats


@remembered
def rate_curves(truncated: bool) -> RateCurves:
    kappas = np.geomspace(0.01, 1000, 121)

    def rates(rule: str, truncated: bool) -> Floats:
        envelopes = [OpposedExponentials(k, tangent_point(k, rule), truncated) for k in kappas]
        return np.array(
            [e.acceptance_rate if e.a <= LAST_VALID_TANGENT else np.nan for e in envelopes]
        )

    safe, least_area = rates("safe", truncated), rates("least-area", False)
    return RateCurves(kappas, safe, least_area, box=special.i0e(kappas))
