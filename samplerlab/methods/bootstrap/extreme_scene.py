"""The bootstrap: where it fails, at the end of a uniform sample."""

import numpy as np

from samplerlab.scene.layers import Curve, Markers, Rule
from samplerlab.scene.model import Axis, Figure, Panel, Scene
from samplers.core import rate_figure
from samplers.estimation import BootstrapRun


def extreme_scene(run: BootstrapRun) -> Scene:
    """Why the bootstrap misses the bias of a uniform sample's maximum or minimum."""
    extreme = run.extreme
    assert extreme is not None
    assert run.law is not None
    assert run.truth is not None
    size, bias = run.data.size, run.truth.bias or 0.0
    sizes = np.unique(np.geomspace(2, max(1000, min(size, 10**5)), 60).round().astype(int))
    lessons = zip(
        ("Share of the true bias that it finds", "Chance that a resample repeats the extreme"),
        (extreme.share_of_bias_found, extreme.chance_of_repeat),
        extreme.LIMITS,
        ("1/(e − 1)", "1 − 1/e"),
        strict=True,
    )
    panels = [
        Panel(
            title,
            Axis("sample size", (2, float(sizes[-1])), log=True),
            Axis("share", (0, 1.05)),
            [
                Curve(sizes, np.array([share(int(k)) for k in sizes]), color="accept"),
                Rule(y=limit, name=f"{name} = {limit:.6f}", color="exact"),
                Markers([size], [share(size)], name=f"{size:,} values", color="accept"),
            ],
            alt=f"{title}, against the sample size. It tends to {limit:.3f}.",
        )
        for title, share, limit, name in lessons
    ]
    found = extreme.share_of_bias_found(size)
    repeated = extreme.repeated_share, extreme.exact_repeated_share
    rows = [
        Figure("Bootstrap bias", run.bias, run.exact_bias, run.monte_carlo_errors["bias"]),
        Figure("True bias", None, bias),
        Figure("Bootstrap bias, averaged over all data", None, bias * found),
        Figure("Its share of the true bias", None, found),
        rate_figure("Resamples that repeat the extreme", *repeated, run.replicates.size),
        Figure("Unbiased estimate", extreme.unbiased(run.law), run.truth.value),
    ]
    note = "A resample sees the gaps between the data, but never the gap beyond the last of them."
    return Scene(panels, figures=rows, notes=[note], widths=(1, 1))
