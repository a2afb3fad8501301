"""Worked examples of plain Monte Carlo."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "exp-exp",
        "∫ exp(eˣ) from 0 to 1",
        "Press “New draw” and watch the second decimal move. Then see under “Repeats” how often "
        "the 95% interval misses.",
        {"h": "exp(e^x)", "interval": "0, 1", "n": 10_000, "quoted": "6.384"},
        mistake="Quoting one run, 6.384, as the value of an integral that is 6.316564.",
    ),
    Example(
        "quarter-circle",
        "π from a quarter circle",
        "Under “Error against n”, compare the slopes: antithetic draws lower the line, and Sobol "
        "points steepen it.",
        {"h": "4 sqrt(1 - x^2)", "interval": "0, 1", "n": 4096, "precision": 0.001},
    ),
    Example(
        "antithetic-backfires",
        "E X²: antithetic draws backfire",
        "h is symmetric, so each pair gives one value twice. Type exp(x) for h, and they help.",
        {"mode": "expectation", "h": "x^2", "target": "Normal(0, 1)", "n": 4096, "view": "error"},
        mistake="Taking antithetic draws to be a gain whatever the function.",
    ),
    Example(
        "cauchy-mean",
        "The mean of a Cauchy",
        "Each far draw throws the mean off again: see “Error against n”. Antithetic pairs cancel "
        "to 0, which estimates nothing.",
        {"mode": "expectation", "h": "x", "target": "Cauchy(0, 1)", "n": 10_000},
        mistake="Trusting an average and its error bar when the expectation does not exist.",
    ),
    Example(
        "integrable-pole",
        "A pole with infinite variance",
        "The integral is 4, yet the intervals miss it far more than 1 time in 20. Try the power "
        "−0.25.",
        {"h": "x^(-0.75)", "interval": "0, 1", "n": 2000, "view": "repeats"},
    ),
)
