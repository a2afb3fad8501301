"""What is wrong with an envelope at this shape."""

from samplers.core.findings import Finding, Fix
from samplers.rejection.findings import is_wasteful, low_acceptance
from samplers.rejection.tailored_gamma.envelopes import GammaEnvelope


def findings(envelope: GammaEnvelope, n: int) -> tuple[Finding, ...]:
    if not is_wasteful(rate := envelope.acceptance_rate, n):
        return ()
    cause = "this envelope is cut for a small shape, and grows without bound as α nears 1"
    return (low_acceptance(rate, n, cause, Fix("Use Kundu–Gupta", {"method": "kundu-gupta"})),)
