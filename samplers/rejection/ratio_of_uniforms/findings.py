"""What is wrong with a set-up of the ratio of uniforms."""

from samplers.core.findings import Finding, Fix
from samplers.densities.base import Density
from samplers.rejection.findings import is_wasteful
from samplers.rejection.ratio_of_uniforms.exact import rectangle


def findings(f: Density, shift_to_mode: bool, n: int) -> tuple[Finding, ...]:
    """What is wrong with this set-up, decided without a look at the draws."""
    box, found = rectangle(f, shift_to_mode), list(f.findings)
    if not box.established:
        message = (
            "Could not establish how far the region reaches, so the rectangle may cut part of it "
            "off. Restricting the support settles the doubt."
        )
        found.append(Finding("not-established", message))
    rate = box.acceptance_rate
    if is_wasteful(rate, n):
        message = (
            f"The region fills a share of only {rate:.3g} of its rectangle, so {n:,} proposals "
            "give few draws or none."
        )
        fix = None
        if not is_wasteful(shifted := rectangle(f, True).acceptance_rate):
            message += f" Shifted to the mode, it fills {shifted:.3g}."
            fix = Fix("Shift to the mode", {"shift_to_mode": True})
        found.append(Finding("low-acceptance", message, fix=fix))
    return tuple(found)
