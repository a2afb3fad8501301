"""Worked examples of importance sampling."""

from samplerlab.examples import Example

_TAIL: dict[str, str | float] = {"target": "Normal(0, 1)", "h": "x > 2.5", "n": 10_000}

EXAMPLES = (
    Example(
        "normal-tail-exp",
        "P(Z > 2.5) from an exponential",
        "More draws reach the tail, and each counts for less. Lower the rate: how good can it get?",
        {**_TAIL, "proposal": "Exponential(1)"},
    ),
    Example(
        "normal-tail",
        "P(Z > 2.5), plainly",
        "With g = f this is plain Monte Carlo: 6 draws in 1,000 count. Slide g's mean up to 2.5.",
        {**_TAIL, "proposal": "Normal(0, 1)"},
    ),
    Example(
        "normal-tail-shifted",
        "P(Z > 2.5) from a shifted exponential",
        "Every draw counts: g need only cover where h·f is not 0. Move the shift past 2.5.",
        {**_TAIL, "proposal": "2.5 + Exponential(1)"},
    ),
    Example(
        "gamma-normal-is",
        "A gamma's mean from a normal",
        "The estimate usually looks fine. See under “Weights” what f/g does in the right tail.",
        {
            "target": "Gamma(2.5, 1)",
            "h": "x",
            "proposal": "Normal(2, 2)",
            "self_normalized": True,
            "n": 2000,
        },
        mistake="Trusting an error bar because the run looks fine, when the variance is infinite.",
    ),
    Example(
        "gamma-variance-is",
        "A gamma's variance, self-normalised",
        "Three decimals take 47 million draws. Then change h to x, for the mean.",
        {
            "target": "Gamma(2.5, 1)",
            "h": "(x - 2.5)^2",
            "proposal": "Exponential(0.4)",
            "self_normalized": True,
            "n": 10_000,
        },
    ),
    Example(
        "exp-tail",
        "An exponential's last 0.5%",
        "Find the best rate under “Variance”. Then propose 5.298317 + Exponential(1): no variance.",
        {
            "target": "Exponential(1)",
            "h": "x > 5.298317",
            "proposal": "Exponential(0.2)",
            "n": 10_000,
        },
    ),
    Example(
        "gamma-moment-exp",
        "E X² of a gamma from an exponential",
        "This g barely beats plain Monte Carlo. Move its rate until g looks more like |h|·f.",
        {"target": "Gamma(2, 5)", "h": "x^2", "proposal": "Exponential(3)", "n": 10_000},
    ),
    Example(
        "gamma-moment-optimal",
        "E X² of a gamma, exact from one draw",
        "Gamma(6, 10) is x²·f, normalised, so every draw gives 0.2. Nudge its shape.",
        {"target": "Gamma(4, 10)", "h": "x^2", "proposal": "Gamma(6, 10)", "n": 10_000},
    ),
    Example(
        "optimal-signed",
        "The optimal g when h changes sign",
        "Every draw gives +0.798 or −0.798. No g does better, yet the variance is 2/π.",
        {"target": "Normal(0, 1)", "h": "x", "proposal": "optimal", "n": 2000},
        mistake="Expecting the optimal proposal to have no variance when h takes both signs.",
    ),
    Example(
        "exp-light-tail",
        "Just past infinite variance",
        "The variance is finite only for a rate below 2. Try 1.95: can Pareto k tell them apart?",
        {"target": "Exponential(1)", "h": "x", "proposal": "Exponential(2.05)", "n": 10_000},
    ),
)
