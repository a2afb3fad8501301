"""Squeezed rejection: three kinds of point, the histogram, and the evaluations of f."""

import numpy as np

from samplerlab.scene import drawing, figures
from samplerlab.scene.early_ranges import time_axis
from samplerlab.scene.layers import Array, Curve, Path
from samplerlab.scene.model import Case, Panel, Scene, Story, Tally
from samplerlab.scene.rejection_panels import accepted_panel, fate_layers, fates, stem
from samplerlab.scene.under_envelope import UnderEnvelope
from samplers.core import Interval
from samplers.rejection import SqueezedRejectionRun

_ALGORITHM = (
    "Draw x from g, u from U(0, 1)",
    "If u ≤ s(x) / (M g(x)), accept x",
    "Otherwise evaluate f(x), and",
    "  if u ≤ f(x) / (M g(x)), accept x",
    "  otherwise reject x",
)
_CASES = (
    Case("x = {x}, u = {u} ≤ s/(Mg) = {s}: accept without evaluating f", 1, "accept"),
    Case("x = {x}, u = {u} > s/(Mg) = {s}, so evaluate f. u ≤ f/(Mg) = {p}: accept", 3, "accept"),
    Case("x = {x}, u = {u} > s/(Mg) = {s}, so evaluate f. u > f/(Mg) = {p}: reject", 4, "reject"),
)


def scene(run: SqueezedRejectionRun, window: Interval) -> Scene:
    x = run.proposals
    fate = fates(run.squeezed, run.accepted)
    values = {"x": x, "u": run.uniforms, "s": run.squeeze_probability, "p": run.accept_probability}
    return Scene(
        [_cloud(run, window, fate), accepted_panel(run, window, run.law), _cost(run)],
        steps=x.size,
        step_name="try",
        story=Story(_ALGORITHM, _CASES, fate, values),
        counters=[
            Tally("accepted", run.accepted, share=True),
            Tally("f not needed", run.squeezed, share=True),
        ],
        figures=run.figures(),
        heights=(4, 3),
        verdict="The squeeze s lies under f, and the envelope Mg over it, so the draws follow the "
        "target exactly. A try under s is accepted without evaluating f, which only saves work.",
        notes=figures.fit_notes(run.fit, sound=not run.findings),
    )


def _cloud(run: SqueezedRejectionRun, window: Interval, fate: Array) -> Panel:
    places = drawing.grid(window, run.target, run.proposal)
    if not run.target.discrete:
        corners = np.array([k for k in run.squeeze.knots if window[0] < k < window[1]])
        places = np.unique(np.r_[places, corners, corners - 1e-7 * (window[1] - window[0])])
    picture = UnderEnvelope(run, window, places)
    along, squeeze = picture.outline(run.squeeze.log_values(places))
    x, ceiling = picture.tries()
    layers = [
        stem(x, ceiling),
        *fate_layers(x, run.uniforms * ceiling, fate),
        Curve(along, squeeze, name="squeeze s", color="exact"),
        *picture.curves(),
    ]
    top_of_f, top_of_Mg = picture.peaks()
    top_of_s = float(np.max(squeeze, initial=0.0, where=squeeze < 3 * top_of_f))
    return picture.panel(
        layers,
        1.15 * max(top_of_f, top_of_s, top_of_Mg),
        alt="Points spread evenly under the envelope. Those under the squeeze are accepted at "
        "once, those between the squeeze and the target after evaluating it.",
    )


def _cost(run: SqueezedRejectionRun) -> Panel:
    n = run.proposals.size
    at, ends = drawing.checkpoints(n), np.array([0.0, n])
    layers = [
        Curve(ends, ends, name="no squeeze", color="muted", dash=True),
        Curve(
            ends, ends * (1 - run.exact_saved_share), name="expected", color="exact", spoiler=True
        ),
        Path(at + 1.0, np.cumsum(~run.squeezed)[at], at=at, name="this run", color="accept"),
    ]
    return Panel(
        "Cost",
        time_axis("tries", n),
        time_axis("evaluations of f", n),
        layers,
        alt="The number of evaluations of f as the tries go by, with and without the squeeze.",
    )
