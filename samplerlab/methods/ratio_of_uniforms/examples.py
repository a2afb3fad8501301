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
        "A gamma from the slopes of rays",
        "Points in the region are kept, and each one's slope v/u is a draw. Turn on “Shift to the "
        "mode”: the region levels out, and 73% are kept, not 43%.",
        _GAMMA,
        question="Points fall evenly in the rectangle, and those inside the region are kept. By "
        "eye, what share is that?",
    ),
    Example(
        "normal-ratio",
        "A normal: the region is an egg",
        "Move “mean” to 8: the region thins to a sliver, and few tries are kept. Turn on “Shift to "
        "the mode”, and the egg is back.",
        {"target": "Normal(0, 1)"},
        question="A normal has no bounds, but the rectangle has. Where in it are the points with a "
        "very large slope v/u?",
    ),
    Example(
        "cauchy-ratio",
        "Cauchy: the region is a half disc",
        "The slope of a random point in a half disc is Cauchy, and the share kept is π/4. No "
        "heavier tails than these fit in a rectangle.",
        {"target": "1/(1 + x^2)"},
        question="Take a random point in a half disc, and the slope of the ray to it. Will the "
        "slopes have light tails or heavy ones?",
    ),
    Example(
        "mixture-ratio",
        "Two peaks, two lobes",
        "Each peak of f is a lobe of the region, at the slope where the peak is. Slide “mean 2”, "
        "and its lobe swings round.",
        {"target": "1/3 Normal(-3, 1) + 2/3 Normal(5, 2)", "n": 5000},
        question="The target has peaks at −3 and 5, and each draw is the slope of a ray. In which "
        "directions will the kept points lie?",
    ),
    Example(
        "heavy-tail-ratio",
        "Tails too heavy for any rectangle",
        "With tails heavier than 1/x², the region runs off along the v axis. Raise “df” to 1, "
        "which is the Cauchy law, and it just fits.",
        {"target": "StudentT(0.6)"},
        question="This target's tails are heavier than a Cauchy's. Will a rectangle still hold its "
        "region?",
    ),
    Example(
        "gamma-ratio-pole",
        "A density that is infinite at 0",
        "The region reaches out to u = √f, and this f has no highest value, so no rectangle holds "
        "it. Raise “k” to 1, and one does.",
        {**_GAMMA, "target.k": 0.5},
        mistake="Mistake: using the ratio of uniforms on a gamma with shape below 1. Its region "
        "has no end.",
        question="This density is infinite at 0, and the region reaches as far as √f. How large "
        "must the rectangle be?",
        extra=True,
    ),
    Example(
        "gamma-ratio-lucky",
        "One run's rate is not the true rate",
        "This run keeps 43.7% of its tries, and the exact rate is 42.8%. Press “New draw” a few "
        "times: gaps of about the ± are just chance.",
        {**_GAMMA, "seed": 12},
        mistake="Mistake: reporting the share that one run kept as the method's exact acceptance "
        "rate.",
        question="The exact acceptance rate is 42.8%. How far from that might a run of 5,000 tries "
        "be?",
        extra=True,
    ),
    Example(
        "gamma-ratio-window",
        "A histogram that hides a sixth of the draws",
        "The chart starts at 5, so the fit below 5 goes unchecked. Open “Options” beside the "
        "target, and clear “Window” to see it all.",
        {**_GAMMA, "target.window": "5, 20"},
        mistake="Mistake: judging a sampler by a chart that leaves out part of the law. This one "
        "hides 16%.",
        question="This histogram shows only 5 to 20, for a law with mean 7.7. What share of the "
        "draws does it leave out?",
        extra=True,
    ),
)
