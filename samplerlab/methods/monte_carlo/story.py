"""Monte Carlo integrals: the algorithm, and the words for each draw."""

import numpy as np

from samplerlab.methods.monte_carlo.draw_panels import Draws
from samplerlab.scene.layers import Array
from samplerlab.scene.model import Case, Story
from samplers.core import numerals
from samplers.estimation import Controlled, MonteCarloRun


def story(run: MonteCarloRun, draws: Draws, hits: Array | None) -> Story:
    values = {"x": draws.x, "value": draws.values, "mean": draws.estimate}
    if draws.y is None:
        point, place = "x = {x}", "from its law" if run.interval is None else "between a and b"
        draw, term = f"Draw x {place}", "h(x)" if run.interval is None else "(b − a)·h(x)"
    else:
        values["y"] = draws.y
        point, draw, term = "({x}, {y})", "Draw a point in the rectangle", "area × h(x, y)"
    work = f"Work out the value {term}"
    drawn = f"{point} gives {{value}}"

    if run.stratified:
        algorithm = (
            "Take the next stratum in turn",
            "Draw a point inside it",
            work,
            "Average the values in each stratum",
            "Estimate: the mean of those averages",
        )
        cases = [
            Case(f"{drawn}. There is no estimate until every stratum has a draw", 1),
            Case(f"{drawn}: the strata's averages now have the mean {{mean}}", 4),
        ]
        return Story(algorithm, cases, ~np.isnan(draws.estimate), values)
    if run.controlled and run.controlled.is_used:
        return _controlled(run.controlled, (draw, work), drawn, values)
    if hits is not None and run.hit_value:
        score = numerals.show(run.length * run.hit_value, 4)
        lines = (
            "Throw a dart at the rectangle",
            "Does it land in the shaded part?",
            f"Estimate: {score} × the share of hits",
        )
        del values["value"]
        cases = [
            Case(f"The dart at {point} misses: the estimate is now {{mean}}", 1, "reject"),
            Case(f"The dart at {point} hits: the estimate is now {{mean}}", 1, "accept"),
        ]
        return Story(lines, cases, hits, values)
    steps = (draw, work, "Estimate: the mean of the values", "Standard error: their sd ÷ √n")
    return Story(steps, [Case(f"{drawn}: the mean is now {{mean}}", 2)], None, values)


def _controlled(
    control: Controlled, first: tuple[str, str], drawn: str, values: dict[str, Array]
) -> Story:
    algorithm = (
        *first,
        "Work out the control g there too",
        "Fit a line to h against g: slope β",
        "Estimate: the mean − β × (error of g)",
    )
    corrected = control.running.estimate
    cases = [
        Case(f"{drawn}. Fitting a line takes three draws", 2),
        Case(
            f"{drawn}: the plain mean is {{mean}}, which the control corrects to {{corrected}}", 4
        ),
    ]
    return Story(algorithm, cases, ~np.isnan(corrected), values | {"corrected": corrected})
