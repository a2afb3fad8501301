"""Methods that turn uniform numbers straight into draws."""

from samplers.direct.box_muller.exact import radius_holding
from samplers.direct.box_muller.record import BoxMullerRun
from samplers.direct.inverse_cdf.arguments import methods_for, mistakes_for
from samplers.direct.inverse_cdf.closed_forms import closed_form
from samplers.direct.inverse_cdf.rational_approximation import (
    largest_rational_error,
    rational_error,
    rational_T,
)
from samplers.direct.inverse_cdf.record import InverseCdfRun
from samplers.direct.transformation.covariance import matrix_text, read_covariance
from samplers.direct.transformation.record import TransformationRun
from samplers.direct.uniform_generator.arguments import PRESETS
from samplers.direct.uniform_generator.record import UniformGeneratorRun
from samplers.direct.uniform_generator.summary import pair_figures, triple_figures

__all__ = [
    "PRESETS",
    "BoxMullerRun",
    "InverseCdfRun",
    "TransformationRun",
    "UniformGeneratorRun",
    "closed_form",
    "largest_rational_error",
    "matrix_text",
    "methods_for",
    "mistakes_for",
    "pair_figures",
    "radius_holding",
    "rational_T",
    "rational_error",
    "read_covariance",
    "triple_figures",
]
