"""Worked examples of the inverse CDF."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "exp-inverse",
        "Exponential",
        "Restart and step: u crosses to F and drops. Then try rate 5, and rate ½ (scale 2).",
        {"target": "Exponential(1)", "n": 100},
    ),
    Example(
        "exp-rate-as-scale",
        "Exponential, with the rate as a scale",
        "The mean should be 1/λ. Slide the rate to 1, where the mistake cannot be seen.",
        {"target": "Exponential(2)", "n": 1000, "mistake": "rate-as-scale"},
        mistake="The λ in −ln(U)/λ is taken for a scale, though it is a rate.",
    ),
    Example(
        "cauchy-inverse",
        "Cauchy",
        "The quartiles settle on μ ± σ, but the mean never settles. Press “New draw”.",
        {"target": "Cauchy(0, 1)", "n": 2000},
    ),
    Example(
        "triangular",
        "Triangular",
        "1 − √(1 − v) with a random sign. Move the mode, and the general formula takes over.",
        {"target": "Triangular(-1, 0, 1)", "n": 2000},
    ),
    Example(
        "normal-rational",
        "Normal, by a rational approximation",
        "Good enough at n = 500 and at 50,000. “Error” shows why it is not at 1,000,000.",
        {"target": "Normal(0, 1)", "method": "rational", "n": 500},
    ),
    Example(
        "normal-misprinted",
        "The rational approximation as misprinted",
        "It looks normal at n = 500. At 50,000 the left tail is plainly missing.",
        {
            "target": "Normal(0, 1)",
            "method": "rational",
            "mistake": "misprinted-quantile",
            "n": 50_000,
        },
        mistake="The approximation T(u) is printed as Φ⁻¹(u) on all of (0, 1).",
    ),
    Example(
        "numerical-inverse",
        "Any density, numerically",
        "Type any formula. Where F is steep, many u land close together. “Error” checks the tails.",
        {"target": "(1 + cos^2(x) + 2 sin^2(2x)) exp(-x^2/2)", "n": 5000},
    ),
    Example(
        "far-tail-inverse",
        "A normal between 10 and 11",
        "This stretch has probability 8e-24, so Φ rounds to 1 on all of it. Inversion still works.",
        {"target": "exp(-x^2/2) on (10, 11)", "n": 2000},
    ),
    Example(
        "bernoulli",
        "Bernoulli",
        "One cut makes two pieces. Slide p: only the draws near the cut change.",
        {"target": "Bernoulli(0.3)", "n": 1000},
    ),
    Example(
        "discrete-uniform",
        "A fair die",
        "⌊Nu⌋ + 1 needs no search. Choose a search as the method to see what that saves.",
        {"target": "DiscreteUniform(1, 6)", "n": 1000},
    ),
    Example(
        "binomial-table",
        "Binomial(4, 5/8) from its table",
        "The cuts are 81, 621, 1971 and 3471 over 4096. Each value owns the piece up to its cut.",
        {"target": "Binomial(4, 5/8)", "n": 10_000, "view": "detail"},
    ),
    Example(
        "binomial-inverse",
        "Binomial(10, 0.3), 30 draws",
        "Restart and step through all 30. A draw of x takes x + 1 comparisons.",
        {"target": "Binomial(10, 0.3)", "n": 30},
    ),
    Example(
        "binomial-from-one",
        "A binomial summed from index 1",
        "Without P(X = 0) the sums never reach 1. Lower p, and more searches run off the end.",
        {"target": "Binomial(10, 0.3)", "n": 1000, "mistake": "sum-from-one"},
        mistake="A mass function on 0, …, n is summed from index 1.",
    ),
    Example(
        "poisson-inverse",
        "Poisson(4), searching upward",
        "The search takes λ + 1 comparisons on average. Raise λ, then start from the median.",
        {"target": "Poisson(4)", "n": 1000},
    ),
    Example(
        "poisson-stale-counter",
        "The Poisson loop that hangs",
        "The counter keeps a leftover 4, so the terms shrink too soon. Try a leftover of 1000.",
        {"target": "Poisson(4)", "n": 1000, "mistake": "stale-counter", "leftover": 4},
        mistake="The Poisson search never sets its counter back to 0.",
    ),
    Example(
        "poisson-large",
        "Poisson(1000)",
        "1,001 comparisons a draw. Choose the search from the median, which needs about 27.",
        {"target": "Poisson(1000)", "n": 5000, "seed": 2},
    ),
    Example(
        "table-inverse",
        "Your own table",
        "Type values and their probabilities. Likely values that come first are found soonest.",
        {"target": "Table(1: 0.2, 2: 0.5, 5: 0.3)", "n": 1000},
    ),
    Example(
        "discrete-not-uniform",
        "F(X) is not always uniform",
        "F(X) lands only on the tops of the steps. Choose a continuous target and it turns flat.",
        {"target": "Binomial(4, 5/8)", "n": 2000, "view": "reverse"},
        mistake="F(X) is said to be uniform for any CDF.",
    ),
)
