"""Worked examples of Gibbs sampling."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "gibbs-normal",
        "A correlated normal",
        "Step through a few half steps, then drag rho towards 1: the conditionals narrow and the "
        "staircase shrinks.",
        {"target": "Normal(rho=0.8)", "n": 1000},
    ),
    Example(
        "gibbs-crawl",
        "The crawl at ρ = 0.99",
        "Nothing is rejected, yet the chain hardly moves. Compare its autocorrelation with ρ² to "
        "the power of the lag.",
        {"target": "Normal(rho=0.99)", "n": 1000, "view": "mixing"},
        mistake="A sampler that never rejects must mix well.",
    ),
    Example(
        "gibbs-random-scan",
        "A random scan",
        "A coin picks the axis, so half the draws redo the last one. Switch the scan and watch "
        "the ESS.",
        {"target": "Normal(rho=0.8)", "n": 2000, "scan": "random", "view": "mixing"},
    ),
    Example(
        "gibbs-posterior",
        "A normal's mean and variance",
        "The conjugate case: a normal for the mean, an inverse gamma for the variance. Type your "
        "own data.",
        {"target": "Posterior(4.2, 5.9, 5.1, 3.6, 6.4, 4.8, 5.5, 4.4, 7, 5.3, 3.9, 5)", "n": 1000},
    ),
    Example(
        "gibbs-ring",
        "A ring",
        "A line through the middle cuts the ring twice, so the conditional has two peaks and the "
        "chain hops the hole.",
        {"target": "Ring", "n": 400},
    ),
    Example(
        "gibbs-typed",
        "Normal conditionals, two peaks",
        "Every conditional of this typed target is normal, yet it has two peaks and the chain is "
        "slow to swap. Raise n, or type your own.",
        {"target": "exp(-(x^2 y^2 + x^2 + y^2 - 8x - 8y)/2)", "n": 500},
    ),
    Example(
        "gibbs-modes",
        "Modes across a diagonal",
        "No line parallel to an axis meets both modes. Lower the offset until the chain crosses.",
        {"target": "Modes(offset=4, weight=0.5)", "n": 300},
    ),
)
