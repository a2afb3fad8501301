"""What is wrong with a squeeze."""

from samplers.core.findings import Finding, Fix
from samplers.core.wording import describe_regions
from samplers.densities.base import Density
from samplers.rejection.squeezed_rejection.exact import too_high
from samplers.rejection.squeezed_rejection.squeezes import Squeeze, TypedSqueeze


def squeeze_findings(f: Density, g: Density, s: Squeeze) -> tuple[Finding, ...]:
    regions = too_high(f, g, s)
    if not regions:
        return ()
    message = (
        f"The squeeze rises above f at {describe_regions(regions, discrete=f.discrete)}. There it "
        "accepts points that f would reject, so too many draws land there."
    )
    typed = isinstance(s, TypedSqueeze)
    fix = Fix("Build the squeeze automatically", {"squeeze": None}) if typed else None
    return (Finding("squeeze-too-high", message, regions, fix),)
