"""What is wrong with a choice of tangent."""

import math

from samplers.core.findings import Finding, Fix
from samplers.rejection.findings import is_wasteful, low_acceptance
from samplers.rejection.tailored_von_mises.envelope import LAST_VALID_TANGENT, OpposedExponentials

_SAFE_TANGENT = Fix("Use the safe tangent", {"tangent": "safe"})


def findings(envelope: OpposedExponentials, mean: float, n: int) -> tuple[Finding, ...]:
    found = []
    if (d := envelope.fails_from) is not None:
        message = (
            f"The tangent at a = {envelope.a:.6g} is not an envelope: it dips under f at angles "
            f"more than {d:.4g} from the peak, so the far side of the circle gets too few draws. "
            f"It has to touch f within {LAST_VALID_TANGENT:.6f} of the peak."
        )
        regions = ((mean - math.pi, mean - d), (mean + d, mean + math.pi))
        found.append(Finding("envelope-too-low", message, regions, _SAFE_TANGENT))
    if is_wasteful(rate := envelope.acceptance_rate, n):
        if not envelope.truncated and envelope.slope < 0.1:
            cause = "the exponentials run on far beyond the circle"
            fix = Fix("Cut them at ±π", {"truncated": True})
        else:
            cause, fix = "this tangent makes an envelope far larger than f", _SAFE_TANGENT
        found.append(low_acceptance(rate, n, cause, fix))
    if 1 / math.sqrt(envelope.kappa) < 1e3 * math.ulp(mean):
        message = (
            f"At κ = {envelope.kappa:g} the draws are so close to {mean:g} that rounding to "
            "doubles makes many of them equal. Centre the law at 0."
        )
        found.append(Finding("too-narrow", message, fix=Fix("Centre at 0", {"mean": 0.0})))
    return tuple(found)
