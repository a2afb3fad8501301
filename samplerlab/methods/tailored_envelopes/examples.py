"""Worked examples of tailored envelopes."""

from samplerlab.examples import Example

_GAMMA: dict[str, str | float] = {"law": "gamma", "shape": 0.5, "n": 5000}

EXAMPLES = (
    Example(
        "von-mises",
        "Von Mises under two exponentials",
        "Slide κ from end to end: the rate never falls below 0.76, while a box's falls to 0.",
        {"law": "von-mises", "kappa": 2, "n": 5000},
    ),
    Example(
        "von-mises-least-area",
        "Von Mises: the tangent of least area",
        "Raise κ past 1.702777 and it is an envelope again. At κ = 2 it accepts 0.81.",
        {
            "law": "von-mises",
            "kappa": 0.7,
            "tangent": "least-area",
            "truncated": False,
            "n": 50_000,
        },
        mistake="Using the tangent of least area at every κ. Below 1.702777 it dips under f.",
    ),
    Example(
        "von-mises-sign",
        "Von Mises: the sign of the cosine",
        "Switch between the two densities, and watch the mean of cos x change its sign.",
        {"law": "von-mises", "kappa": 2, "mean": "0", "n": 5000},
        mistake="Expecting exp(−κ cos x) to peak at 0. That is exp(+κ cos x); it peaks at π.",
    ),
    Example(
        "small-gamma",
        "Gamma with a tiny shape",
        "Lower α to 0.001: an ordinary generator rounds nearly half its draws to 0, while "
        "ln x stays exact.",
        {**_GAMMA, "shape": 0.005, "method": "liu-martin-syring"},
    ),
    Example(
        "ahrens-dieter-gs",
        "Gamma: Ahrens–Dieter",
        "A power of x up to 1, and an exponential beyond. Lower α and the gap closes.",
        {**_GAMMA, "method": "ahrens-dieter"},
    ),
    Example(
        "best-1983",
        "Gamma: Best",
        "The same two parts as Ahrens–Dieter, cut at a better place than 1. Switch between them.",
        {**_GAMMA, "method": "best"},
    ),
    Example(
        "kundu-gupta",
        "Gamma: Kundu–Gupta",
        "Its first part bends with exp(−x). Open “Compare the four” to see what that gains.",
        {**_GAMMA, "method": "kundu-gupta"},
    ),
    Example(
        "small-gamma-ranking",
        "Gamma: which accepts most?",
        "At small α the dashed r is above all four rates. Its own method is below the other three.",
        {**_GAMMA, "shape": 0.1, "view": "compare", "n": 20_000},
        mistake="Taking the weight r for the acceptance rate. That drops Γ(1 + α), and makes the "
        "lowest of the four look best.",
    ),
)
