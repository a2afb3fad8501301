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

EXAMPLES = (
    Example(
        "sir-mixture",
        "Two peaks from one wide normal",
        "Play the three stages. Then set the proposal's sd to 1.5: a few weights take over.",
        {
            "target": "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)",
            "proposal": "Normal(0, 7)",
            "m": 1000,
            "n": 500,
        },
    ),
    Example(
        "sir-angles",
        "A posterior for 20 angles",
        "The peak straddles 0 = 2π, so the ordinary mean lands opposite it. Data: Givens and "
        "Hoeting, Computational Statistics, problem 2.2.",
        {**_ON_THE_CIRCLE, "data": _ANGLES},
        mistake="Summarising angles by their ordinary mean, which lies where there is no mass.",
    ),
    Example(
        "sir-angles-19",
        "The angles, with the last one lost",
        "A copy without the last value also circulates: its mode crosses to the other side of 0. "
        "Data: Givens and Hoeting, Computational Statistics, problem 2.2.",
        {**_ON_THE_CIRCLE, "data": _ANGLES.removesuffix(", 2.50")},
    ),
    Example(
        "sir-vague-prior",
        "A vague prior wastes the draws",
        "Few of the prior's draws land under the posterior. Raising n only repeats them: raise m, "
        "or take the proposal on offer.",
        {
            "mode": "bayes",
            "prior": "Exponential(0.01)",
            "likelihood": "Poisson(theta)",
            "data": "3, 5, 2, 4, 6, 3, 4, 1, 5, 4, 3, 7",
            "m": 1000,
        },
        mistake="Judging a resample by its size n, when it repeats a handful of values.",
    ),
)
