"""Methods that turn uniform numbers straight into draws."""

from samplers.direct.box_muller.sampler import BoxMullerRun
from samplers.direct.inverse_cdf import rational_approximation as rational
from samplers.direct.inverse_cdf.arguments import methods_for, mistakes_for
from samplers.direct.inverse_cdf.closed_forms import closed_form
from samplers.direct.inverse_cdf.cut_points import cut_points
from samplers.direct.inverse_cdf.interpolation import tail_error
from samplers.direct.inverse_cdf.sampler import InverseCdfRun
from samplers.direct.transformation.covariance import matrix_text, read_covariance
from samplers.direct.transformation.recipes import component_of
from samplers.direct.transformation.sampler import TransformationRun
from samplers.direct.uniform_generator.sampler import PRESETS, UniformGeneratorRun

__all__ = [
    "PRESETS",
    "BoxMullerRun",
    "InverseCdfRun",
    "TransformationRun",
    "UniformGeneratorRun",
    "closed_form",
    "component_of",
    "cut_points",
    "matrix_text",
    "methods_for",
    "mistakes_for",
    "rational",
    "read_covariance",
    "tail_error",
]
