"""Sampling importance resampling: draw, weigh and resample, one stage after the other."""

from dataclasses import replace

import numpy as np

from samplerlab.methods.sir.circle_panel import circle_panel
from samplerlab.methods.sir.notes import circular_notes, linear_notes
from samplerlab.methods.sir.stages import (
    Stage,
    darts_panel,
    draws_panel,
    resample_panel,
    stages_of,
    weights_panel,
)
from samplerlab.scene.model import Case, Panel, Readout, Scene, Story
from samplers.core import Interval
from samplers.estimation import SIRRun


def scene(run: SIRRun, wide: Interval, near: Interval, circular: bool) -> Scene:
    """`wide` is the window of the draws, and `near` that of the target."""
    drawn, weighed, picked = stages = stages_of(run)
    panels = [
        draws_panel(run, drawn, wide),
        weights_panel(run, weighed, picked, near),
        circle_panel(run, picked) if circular else darts_panel(run, weighed, picked),
        resample_panel(run, picked, near, circular),
    ]
    if run.prior is not None:
        panels = [_of_parameter(panel) for panel in panels]
    goal = "target" if run.prior is None else "posterior"
    return Scene(
        panels,
        steps=int(picked.steps[-1]) + 1,
        step_name="step",
        story=_story(run, stages),
        counters=[
            Readout("ESS", run.running_ess[weighed.last].round(3), weighed.steps),
            Readout("distinct", 1.0 * run.running_distinct[picked.last], picked.steps),
        ],
        figures=run.circular_figures() if circular else run.figures(),
        layout=("0 1 2", "3 3 2") if circular else ("0 1", "2 3"),
        widths=(5, 5, 6) if circular else (),
        verdict=f"The proposal reaches all of the {goal}, and the weights are even enough. "
        f"So the picks follow the {goal}, more closely the more draws m there are.",
        notes=circular_notes(run) if circular else linear_notes(run),
    )


def _of_parameter(panel: Panel) -> Panel:
    """With a prior the variable is θ, and the posterior is part of the outcome."""
    layers = [
        replace(one, spoiler=True) if one.name == "posterior" else one for one in panel.layers
    ]
    x = replace(panel.x, title="θ") if panel.x.title == "x" else panel.x
    return replace(panel, x=x, layers=layers)


def _story(run: SIRRun, stages: list[Stage]) -> Story:
    drawn, weighed, picked = stages
    item = np.concatenate([drawn.last, weighed.last, run.picks[picked.last]])
    name = "x" if run.prior is None else "θ"
    algorithm = (
        f"Draw m values of {name} from g",
        "Weigh each: w ∝ " + ("likelihood" if run.proposal is run.prior else "f / g"),
        "Take n " + ("uniforms u" if run.resampling == "multinomial" else "points u, 1/n apart"),
        f"Pick the {name} where Σw passes u",
    )
    cases = (
        Case(f"Draw {{i}}: {name} = {{x}}", 0),
        Case(f"Weigh draw {{i}}: {name} = {{x}} gets w = {{w}}", 1),
        Case(f"u = {{u}} picks draw {{i}}: {name} = {{x}}, with w = {{w}}", 3, "accept"),
    )
    values = {
        "i": item + 1,
        "x": run.proposals[item],
        "w": run.weights[item],
        "u": np.append(np.zeros(2 * drawn.steps.size), run.uniforms[picked.last]),
    }
    return Story(algorithm, cases, np.repeat([0, 1, 2], [s.steps.size for s in stages]), values)
