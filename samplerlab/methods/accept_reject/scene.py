"""Accept–reject: the cloud under Mg, the histogram of what is kept, and the ratio f/g."""

import math
from dataclasses import replace

import numpy as np

from samplerlab.scene import drawing, figures
from samplerlab.scene.layers import Curve, Layer, Markers, Rule
from samplerlab.scene.model import Axis, Case, Panel, Scene, Story, Tally
from samplerlab.scene.rejection_panels import accepted_panel, cloud, current, stem
from samplerlab.scene.under_envelope import UnderEnvelope, log_unit
from samplers.core import Interval, exp, numerals
from samplers.densities import Density
from samplers.proposals import peak
from samplers.rejection import AcceptRejectRun

_ALGORITHM = (
    "Draw x from the proposal g",
    "Draw u from Uniform(0, 1)",
    "If u ≤ f(x) / (M g(x)), accept x",
    "Otherwise reject x",
)
_CASES = (
    Case("x = {x}, u = {u} > f/(Mg) = {p}: reject", line=3, tone="reject"),
    Case("x = {x}, u = {u} ≤ f/(Mg) = {p}: accept", line=2, tone="accept"),
)


def window(target: Density, proposal: Density) -> Interval:
    """The target, and as much of the proposal as leaves the target easy to see."""
    return drawing.window_with_proposal(drawing.window_of(target), proposal, 0.5)


def scene(run: AcceptRejectRun, window: Interval) -> Scene:
    tries = run.proposals.size
    notes = figures.fit_notes(run.fit, sound=not run.findings)
    values = {"x": run.proposals, "u": run.uniforms, "p": run.accept_probability}
    histogram = accepted_panel(run, window, run.law, "real law: min(f, Mg)")
    return Scene(
        [_cloud(run, window), histogram, _ratio(run, window)],
        steps=tries,
        step_name="try",
        story=Story(_ALGORITHM, _CASES, run.accepted, values),
        counters=[Tally("accepted", run.accepted, share=True)],
        figures=run.figures(),
        heights=(4, 3),
        verdict="The envelope Mg covers f everywhere, so the accepted draws follow the target "
        "exactly.",
        notes=notes,
    )


def _cloud(run: AcceptRejectRun, window: Interval) -> Panel:
    picture = UnderEnvelope(run, window, drawing.grid(window, run.target, run.proposal))
    target, envelope = picture.curves()
    x, ceiling = picture.tries()
    height = run.uniforms * ceiling
    layers = [
        *cloud(x, height, run.accepted),
        target,
        envelope,
        stem(x, ceiling),
        *current(x, height, run.accepted),
    ]
    if run.law is not run.target:
        higher = Curve(target.x, np.maximum(target.y, envelope.y), fill=envelope.y, width=0)
        layers.insert(0, replace(higher, name="f > Mg", color="warning", opacity=0.4, spoiler=True))
    alt = "Points spread evenly under the envelope. Those under the target are accepted."
    return picture.panel(layers, 1.2 * max(picture.peaks()), alt)


def _ratio(run: AcceptRejectRun, window: Interval) -> Panel:
    f, g, unit = run.target, run.proposal, log_unit(run.target)
    x = drawing.grid(window, f, g)
    ratio = exp(run.log_ratio(x) - unit)
    log_sup = peak(f, g).log_value  # over where g > 0
    M, smallest = (exp(log - unit) for log in (run.log_M, log_sup))
    layers: list[Layer] = [
        Markers(x, ratio, size=2.5) if f.discrete and x.size <= 120 else Curve(x, ratio),
        Rule(y=M, name="M", color="proposal"),
    ]
    if 0 < smallest < math.inf:
        at = min(max(run.peak_at, window[0]), window[1])
        digits = numerals.digits_for(run.peak_at, (window[1] - window[0]) / 100, least=4)
        name = f"peak {numerals.show_exp(log_sup, 4)}"
        name += f" at x = {numerals.show(run.peak_at, digits)}"
        shape = "dot" if at == run.peak_at else "ring"
        layers.append(Markers([at], [smallest], shape, name=name, color="exact", spoiler=True))  # type: ignore[arg-type]
    heights = [value for value in (M, smallest) if 0 < value < 1e300] or [1.0]
    top = 1.25 * max(heights) if smallest < math.inf else 3 * heights[0]
    return Panel(
        "Ratio f/g" + (" (unbounded)" if log_sup == math.inf else ""),
        Axis("x", window, integer=f.discrete),
        Axis("f/g" + (" ÷ ∫f" if unit else ""), (0, top)),
        layers,
        alt="The ratio of target to proposal. M has to be at least its supremum.",
        findings=True,
    )
