"""Importance sampling: the picture of f, g and the optimal proposal that its views share."""

from collections.abc import Sequence

from samplerlab.layers import Layer
from samplerlab.scene import Axis, Panel
from samplerlab.scenes import drawing
from samplers.densities.base import Density, Interval
from samplers.estimation.importance import ImportanceRun
from samplers.estimation.optimal import optimal_proposal
from samplers.findings import InputError


def _optimal(run: ImportanceRun) -> Density | None:
    try:
        return optimal_proposal(run.target, run.h, run.self_normalized)
    except InputError:  # the expectation does not exist, as the verdict says
        return None


def window(run: ImportanceRun) -> Interval:
    """The target and where the integral comes from, and the proposal as far as it is near them."""
    laws = [law for law in (run.target, _optimal(run)) if law is not None]
    low, high = drawing.spanning(*map(drawing.window_of, laws))
    start, end = drawing.window_of(run.proposal)
    reach = 0.4 * (high - low)
    return drawing.spanning((low, high), (max(start, low - reach), min(end, high + reach)))


def laws_panel(run: ImportanceRun, window: Interval, under: Sequence[Layer] = ()) -> Panel:
    """The three laws, each normalised, over the layers `under`."""
    f, g, best = run.target, run.proposal, _optimal(run)
    layers = [
        *under,
        drawing.law_layer(f, window, name="f"),
        drawing.law_layer(g, window, name="g", color="proposal"),
    ]
    top = max(drawing.peak_height(law, window) for law in (f, g))
    if best is not None:
        name = "optimal |h − μ|f" if run.self_normalized else "optimal |h|f"
        layers.append(drawing.law_layer(best, window, name=name, color="extra", dash=True))
        top = max(top, min(drawing.peak_height(best, window), 3 * top))
    return Panel(
        "Draws, sized by weight" if under else "Densities",
        Axis("x", drawing.spanning(window, margin=0.01), integer=f.discrete),
        Axis("probability" if f.discrete else "density", (0, 1.15 * top)),
        layers,
        alt="The target f, the proposal g and the proposal of least variance, each normalised.",
        findings=True,
    )
