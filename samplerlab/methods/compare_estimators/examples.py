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
        "ratio-rejection",
        "Normal–Cauchy ratio, by rejection",
        "Normal draws are kept with probability 1/(1 + x²). Set m = 2, then move a away from μ: "
        "which estimator suffers first?",
        {**_RATIO, "focus": "rejection"},
    ),
    Example(
        "ratio-normal",
        "Normal–Cauchy ratio, from normal draws",
        "The Cauchy factor is the weight. It varies little, so the denominator hardly moves. "
        "Narrow b, and that changes.",
        {**_RATIO, "focus": "1", "view": "ratio"},
    ),
    Example(
        "ratio-cauchy",
        "Normal–Cauchy ratio, from Cauchy draws",
        "The three lines of variance are parallel. On these draws Levene's test misses the "
        "difference between them. Raise the repeats.",
        {**_RATIO, "focus": "2", "seed": 2},
        mistake="Believing that Cauchy draws converge at a slower rate, or that a Levene test "
        "which finds nothing shows equal variances.",
    ),
    Example(
        "ratio-bias",
        "The bias of a ratio",
        "Self-normalised estimates are biased at small n, and rejection is not. Turn "
        "self-normalising off under “More settings”.",
        {
            "target": "Exponential(1)",
            "h": "x",
            "proposals": "Exponential(0.5); Exponential(0.2)",
            "n": 256,
            "repeats": 1000,
            "view": "error",
        },
    ),
)
