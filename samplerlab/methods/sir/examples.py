"""Worked examples of sampling importance resampling."""

from samplerlab.examples import Example

# G. H. Givens and J. A. Hoeting, Computational Statistics, problem 2.2.
_ANGLES = (
    "3.91, 4.85, 2.28, 4.06, 3.70, 4.04, 5.46, 3.53, 2.28, 1.96, "
    "2.53, 3.88, 2.22, 3.47, 4.82, 2.46, 2.99, 2.54, 0.52, 2.50"
)
_ON_THE_CIRCLE: dict[str, str | float | bool] = {
    "mode": "bayes",
    "prior": "Uniform(0, 2pi)",
    "likelihood": "1 - cos(x - theta)",
    "m": 1000,
    "n": 1000,
    "circular": True,
}

_COUNTS: dict[str, str | float | bool] = {
    "mode": "bayes",
    "likelihood": "Poisson(theta)",
    "data": "3, 5, 2, 4, 6, 3, 4, 1, 5, 4, 3, 7",
    "m": 1000,
}

EXAMPLES = (
    Example(
        "sir-mixture",
        "Two peaks from one wide bell",
        "Play the three stages: draw from the wide bell, weigh each draw, then pick by weight. "
        "Now set the proposal's sd to 1.5, and a few weights take over.",
        {
            "target": "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)",
            "proposal": "Normal(0, 7)",
            "m": 1000,
            "n": 500,
        },
        question="Every pick is one of 1,000 draws from a single wide bell. Can the picks' "
        "histogram have two peaks?",
    ),
    Example(
        "sir-vague-prior",
        "A vague prior wastes the draws",
        "Twelve counts put the rate θ near 4, but the prior spreads its draws over hundreds. More "
        "picks n only repeat the lucky few: raise the draws m instead.",
        {**_COUNTS, "prior": "Exponential(0.01)"},
        mistake="It is wrong to judge a resample by its size: 1,000 picks can repeat a handful of "
        "values.",
        question="The prior's draws average 100, and the data say that θ is near 4. How many "
        "different values will 1,000 picks hold?",
    ),
    Example(
        "sir-jeffreys",
        "A prior that cannot be drawn from",
        "For counts the Jeffreys prior is 1/√θ, whose total is infinite, so the draws come from "
        "another proposal. Type the word flat as the prior: how far does the mean move?",
        {**_COUNTS, "prior": "jeffreys", "proposal": "Gamma(8, 2)"},
        question="Twelve counts average 3.92, and the prior is 1/√θ. Will the posterior's mean "
        "be above or below 3.92?",
    ),
    Example(
        "sir-angles",
        "Which way do 20 angles point?",
        "The posterior peaks where 2π wraps round to 0, so its ordinary mean lands on the far "
        "side of the circle. Data: Givens and Hoeting, Computational Statistics.",
        {**_ON_THE_CIRCLE, "data": _ANGLES},
        mistake="It is wrong to average angles as plain numbers: the mean can land where there is "
        "no mass.",
        question="About half of the picks will be just above 0, and the rest just below 2π. Where "
        "is their ordinary mean?",
    ),
    Example(
        "sir-angles-19",
        "The same angles, less one",
        "With 19 of the 20 angles, the peak moves from just below 2π to just above 0: a tiny turn. "
        "Data: Givens and Hoeting, Computational Statistics.",
        {**_ON_THE_CIRCLE, "data": _ANGLES.removesuffix(", 2.50")},
        question="With 20 angles the posterior peaks at 6.27. Without the last, it peaks at 0.003. "
        "Is that a large change?",
        extra=True,
    ),
)
