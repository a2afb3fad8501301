"""Methods that propose a point and keep it or throw it away."""

from samplers.rejection.accept_reject.sampler import AcceptRejectRun, read_pair
from samplers.rejection.adaptive_rejection.sampler import AdaptiveRejectionRun
from samplers.rejection.ratio_of_uniforms.exact import edge, rectangle
from samplers.rejection.ratio_of_uniforms.sampler import RatioOfUniformsRun
from samplers.rejection.record import RejectionRun
from samplers.rejection.squeezed_rejection.sampler import SqueezedRejectionRun
from samplers.rejection.squeezed_rejection.squeezes import MAX_STEPS
from samplers.rejection.tailored_gamma.envelopes import ENVELOPES, LiuMartinSyring
from samplers.rejection.tailored_gamma.sampler import (
    LOG_ROUNDS_TO_ZERO,
    TailoredGammaRun,
    cdf_of_log,
)
from samplers.rejection.tailored_von_mises.sampler import (
    LAST_VALID_TANGENT,
    OpposedExponentials,
    TailoredVonMisesRun,
    tangent_point,
)

__all__ = [
    "ENVELOPES",
    "LAST_VALID_TANGENT",
    "LOG_ROUNDS_TO_ZERO",
    "MAX_STEPS",
    "AcceptRejectRun",
    "AdaptiveRejectionRun",
    "LiuMartinSyring",
    "OpposedExponentials",
    "RatioOfUniformsRun",
    "RejectionRun",
    "SqueezedRejectionRun",
    "TailoredGammaRun",
    "TailoredVonMisesRun",
    "cdf_of_log",
    "edge",
    "read_pair",
    "rectangle",
    "tangent_point",
]
