"""Rows of figures that set draws against a law."""

from samplers.core import numerals
from samplers.core.figures import moment_rows
from samplers.core.runs import Floats
from samplers.core.summary import Figure
from samplers.densities.base import Density
from samplers.densities.draw_estimates import sample_moments
from samplers.densities.fit_tests import Fit


def moment_figures(samples: Floats, target: Density, law: Density | None) -> list[Figure]:
    """Mean and variance beside the target's, with the ± of the `law` that the draws follow."""
    return moment_rows(sample_moments(samples, target, law))


def p_value(fit: Fit) -> numerals.Printed:
    p = fit.p_value
    return numerals.Printed(p, "p < 0.0001" if p < 1e-4 else f"p = {numerals.show(p, 2)}")


def fit_figure(fit: Fit | None, label: str = "") -> Figure:
    if fit is None:
        return Figure(label or "Test of fit", "nothing to test")
    return Figure(label or f"Fit ({fit.name.replace('Kolmogorov–Smirnov', 'KS')})", p_value(fit))
