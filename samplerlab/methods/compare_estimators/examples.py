"""Worked examples of estimators compared."""

from samplerlab.examples import Example

_RATIO: dict[str, str | float] = {
    "target": "dcauchy(x, a, b) dnorm(x, mu, sigma)",
    "h": "x^m",
    "proposals": "Normal(mu, sigma); Cauchy(a, b)",
    "parameters.m": 1,
    "parameters.a": 0,
    "parameters.b": 1,
    "parameters.mu": 0,
    "parameters.sigma": "sqrt(1/2)",
}

EXAMPLES = (
    Example(
        "reject-or-weigh",
        "Reject the draws, or weigh them?",
        "Both estimate the mean of X² from a wide normal. “Rejection” drops half of the draws; "
        "“Normal” weighs all, and scatters less. Raise “σ”.",
        {
            "target": "Normal(0, 1)",
            "h": "x^2",
            "proposals": "Normal(0, sigma)",
            "parameters.sigma": 2,
        },
        question="From the same wide proposal, one method rejects some draws and the other weighs "
        "them all. Whose estimates will scatter less?",
    ),
    Example(
        "ratio-bias",
        "The bias of self-normalising",
        "Dividing by the sum of the weights adds a bias that fades as 1/n. Rejection has none. "
        "Under “More settings”, turn off “Self-normalise the weights”.",
        {
            "target": "Exponential(1)",
            "h": "x",
            "proposals": "Exponential(0.5); Exponential(0.2)",
            "n": 256,
            "repeats": 1000,
            "view": "error",
        },
        question="A self-normalised estimate is one average divided by another. With few draws, is "
        "it right on average?",
    ),
    Example(
        "ratio-rejection",
        "A posterior mean, three ways",
        "The target is a Cauchy at a times a normal at μ, and either can be the proposal. Move “a” "
        "to 4: as the two part, which estimator suffers most?",
        {**_RATIO, "focus": "rejection"},
        question="The target is a normal times a Cauchy. Which will scatter least: rejection, "
        "weighted normal draws, or weighted Cauchy draws?",
    ),
    Example(
        "ratio-normal",
        "A ratio's numerator and denominator",
        "Normal draws are weighted by the Cauchy factor, which varies little, so the denominator "
        "hardly moves. Lower “b” to 0.1, and it scatters widely.",
        {**_RATIO, "focus": "1", "view": "ratio"},
        question="The estimate is the mean of w·h over the mean of the weights w. Which of the two "
        "will vary more between repeats?",
        extra=True,
    ),
    Example(
        "ratio-cauchy",
        "A test that misses a real difference",
        "The exact variances differ, but over these 100 repeats “Levene's test” does not notice. "
        "Raise “Repeats” to 500, and it does.",
        {**_RATIO, "focus": "2", "seed": 2},
        mistake="False: “A test found no difference, so the variances are equal.” Also false: “A "
        "worse proposal converges at a slower rate.”",
        question="The largest of three variances is 1.8 times the smallest. Is a test on 100 "
        "repeats sure to notice?",
        extra=True,
    ),
)
