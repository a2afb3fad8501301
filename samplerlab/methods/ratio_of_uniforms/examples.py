"""Worked examples of the ratio of uniforms."""

from samplerlab.examples import Example

_GAMMA: dict[str, str | float] = {
    "target": "x^(k-1) exp(-x) on (0, inf)",
    "target.k": 7.7,
    "n": 5000,
}

EXAMPLES = (
    Example(
        "gamma-ratio",
        "Gamma with shape 7.7",
        "Shift to the mode and watch the region level out. Then lower the shape k below 1.",
        _GAMMA,
    ),
    Example(
        "normal-ratio",
        "Normal",
        "Move the mean away from 0: the region thins to a sliver, until you shift to the mode.",
        {"target": "Normal(0, 1)"},
    ),
    Example(
        "cauchy-ratio",
        "Cauchy: a half disc",
        "The heaviest tails that fit. The region is the half disc u² + v² ≤ 1, so the rate is π/4.",
        {"target": "1/(1 + x^2)"},
    ),
    Example(
        "mixture-ratio",
        "Two peaks, two lobes",
        "The region need not be convex: each peak of f is a lobe.",
        {"target": "1/3 Normal(-3, 1) + 2/3 Normal(5, 2)", "n": 5000},
    ),
    Example(
        "gamma-ratio-lucky",
        "Gamma: one run's rate",
        "This run accepts 0.44, but the rate is 0.43. Press “New draw” and compare with the ±.",
        {**_GAMMA, "seed": 12},
        mistake="Quoting one run's acceptance, 0.44, as the rate. It is 0.427791.",
    ),
    Example(
        "gamma-ratio-window",
        "Gamma: a window that hides draws",
        "The histogram starts at 5 and leaves out a sixth of the law. Clear the window under "
        "“Options”.",
        {**_GAMMA, "target.window": "5, 20"},
        mistake="Judging the draws in a window from 5 to 20, which hides 16% of them.",
    ),
    Example(
        "gamma-ratio-pole",
        "Gamma with shape 0.5",
        "The pole at 0 draws the region out into an endless horn. Raise k to 1.",
        {**_GAMMA, "target.k": 0.5},
        mistake="Using the gamma's rectangle for a shape below 1, where there is none.",
    ),
    Example(
        "heavy-tail-ratio",
        "Tails heavier than 1/x²",
        "The region runs off along the v axis. Raise df to 1, the Cauchy, and it just fits.",
        {"target": "StudentT(0.6)"},
    ),
)
