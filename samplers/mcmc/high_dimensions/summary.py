"""The figures of three samplers in the highest dimension."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from samplers.core.figures import rate_figure
from samplers.core.summary import Figure

if TYPE_CHECKING:
    from samplers.mcmc.high_dimensions.record import DimensionsRun


def figures_of(run: DimensionsRun) -> list[Figure]:
    n = len(run.kept)
    kept, exact = float(run.rejection_acceptance[-1]), float(run.exact_rejection_acceptance[-1])
    return [
        rate_figure("Rejection keeps", kept, exact, n)
        if kept
        else Figure("Rejection keeps", "none", exact),
        Figure(
            "Walk's ESS/n",
            run.walk_efficiency[-1],
            run.exact_walk_efficiency[-1],
            run.walk_efficiency_error,
        ),
        Figure(
            "Weights' ESS/n", run.importance_efficiency[-1], run.exact_importance_efficiency[-1]
        ),
        Figure(
            "Walk accepts",
            run.walk_acceptance[-1],
            run.exact_walk_acceptance[-1],
            run.walk_acceptance_error,
        ),
        Figure("Step × √d", None, round(run.step_sizes[-1] * math.sqrt(len(run.dimensions)), 3)),
    ]
