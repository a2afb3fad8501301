"""Laws: named families, typed formulas, and locating and integrating their mass."""

from samplers.densities.base import Density, Parameter
from samplers.densities.draw_estimates import sample_moments
from samplers.densities.families.catalogue import family
from samplers.densities.families.family import Family
from samplers.densities.figures import fit_figure, moment_figures, p_value
from samplers.densities.fit_tests import Fit, goodness_of_fit
from samplers.densities.plane.named import DEFAULT_DATA
from samplers.densities.plane.surface import AXES, Box
from samplers.densities.plane.target import Density2D, density_2d, is_named
from samplers.densities.plane.whole_numbers import parse_plane
from samplers.densities.sources.dispatch import density, letter_values

__all__ = [
    "AXES",
    "DEFAULT_DATA",
    "Box",
    "Density",
    "Density2D",
    "Family",
    "Fit",
    "Parameter",
    "density",
    "density_2d",
    "family",
    "fit_figure",
    "goodness_of_fit",
    "is_named",
    "letter_values",
    "moment_figures",
    "p_value",
    "parse_plane",
    "sample_moments",
]
