"""Methods that propose a point and keep it or throw it away."""

from samplers.rejection.accept_reject.arguments import log_M_for_the_bulk, read_pair
from samplers.rejection.accept_reject.record import AcceptRejectRun
from samplers.rejection.adaptive_rejection.record import AdaptiveRejectionRun
from samplers.rejection.ratio_of_uniforms.exact import region_edge
from samplers.rejection.ratio_of_uniforms.record import RatioOfUniformsRun
from samplers.rejection.record import RejectionRun
from samplers.rejection.squeezed_rejection.arguments import MAX_STEPS
from samplers.rejection.squeezed_rejection.record import SqueezedRejectionRun
from samplers.rejection.tailored_gamma.envelopes import ENVELOPES
from samplers.rejection.tailored_gamma.exact import LOG_ROUNDS_TO_ZERO
from samplers.rejection.tailored_gamma.record import TailoredGammaRun
from samplers.rejection.tailored_von_mises.arguments import tangent_point
from samplers.rejection.tailored_von_mises.record import TailoredVonMisesRun

__all__ = [
    "ENVELOPES",
    "LOG_ROUNDS_TO_ZERO",
    "MAX_STEPS",
    "AcceptRejectRun",
    "AdaptiveRejectionRun",
    "RatioOfUniformsRun",
    "RejectionRun",
    "SqueezedRejectionRun",
    "TailoredGammaRun",
    "TailoredVonMisesRun",
    "log_M_for_the_bulk",
    "read_pair",
    "region_edge",
    "tangent_point",
]
