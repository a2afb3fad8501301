"""Worked examples of accept–reject."""

from samplerlab.examples import Example

_TRIG = "(1 + cos^2(x) + 2 sin^2(2x)) exp(-x^2/2)"

EXAMPLES = (
    Example(
        "beta24-box",
        "Beta(2, 4) in a box",
        "Drag M up to waste tries, and below the peak to spoil the draws. “auto” makes it tight.",
        {"target": "Beta(2, 4)", "proposal": "Uniform(0, 1)", "M": 2.2, "n": 1000},
    ),
    Example(
        "beta35-box",
        "Beta(3, 5): 1,000 accepted draws",
        "Here n counts accepted draws. Check that the run takes about n × M tries.",
        {"target": "Beta(3, 5)", "proposal": "Uniform(0, 1)", "n": 1000, "count": "accepted"},
    ),
    Example(
        "beta-box",
        "Beta(2.7, 6.3) in a box",
        "Press “New draw” a few times: the rate wanders about 1/M by the ± shown beside it.",
        {"target": "Beta(2.7, 6.3)", "proposal": "Uniform(0, 1)", "n": 2000},
    ),
    Example(
        "beta-beta",
        "Beta(2.7, 6.3) from Beta(2, 6)",
        "A proposal of similar shape wastes less than a box. Move its a past 2.7: what breaks?",
        {"target": "Beta(2.7, 6.3)", "proposal": "Beta(2, 6)", "n": 10_000},
    ),
    Example(
        "binomial-geometric",
        "Binomial from a geometric",
        "The same idea on the integers. This geometric starts at 0. Tune its p for the best rate.",
        {"target": "Binomial(10, 0.25)", "proposal": "Geometric(0.25)", "n": 1000},
    ),
    Example(
        "trig-normal",
        "A wavy target from a normal",
        "f is known only up to a constant, so M is not the cost of a draw. Try M = 4.",
        {"target": _TRIG, "proposal": "Normal(0, 1)", "n": 2000},
    ),
    Example(
        "trig-cover",
        "A wavier target from a normal",
        "The wavy factor is plainly at most 5, which gives M = 5 sqrt(2pi). Type that: what does "
        "the easy bound cost?",
        {
            "target": "(1 + sin^2(6x) + 3 cos^2(x) sin^2(4x)) exp(-x^2/2)",
            "proposal": "Normal(0, 1)",
            "n": 2000,
        },
    ),
    Example(
        "von-mises",
        "Von Mises in a box",
        "The minus sign centres the law at π. Raise k and watch the box empty.",
        {"target": "exp(-k cos(x)) on (0, 2pi)", "target.k": 2, "proposal": "box", "n": 5000},
    ),
    Example(
        "chisq3-exponential",
        "Chi-square(3) from an exponential",
        "An exponential tail covers this one if its rate is below 1/2. Find the best rate.",
        {"target": "ChiSquare(3)", "proposal": "Exponential(1/3)", "n": 2000},
    ),
    Example(
        "gamma-rejection",
        "Gamma(5.3, 1.4) from a nearby gamma",
        "Almost every try is kept. Raise the proposal's rate to 1.4 and no M is large enough.",
        {"target": "Gamma(5.3, 1.4)", "proposal": "Gamma(5, 7/5.3)", "n": 10_000},
    ),
    Example(
        "normal-cauchy",
        "Normal from a Cauchy",
        "A heavier-tailed proposal is safe. Swap the two laws and see what happens.",
        {"target": "Normal(0, 1)", "proposal": "Cauchy(0, 1)", "n": 2000},
    ),
    Example(
        "envelope-too-low",
        "An envelope that is too low",
        "The histogram settles, but on the wrong curve. Raise n: it does not help.",
        {"target": "Beta(2, 6)", "proposal": "Uniform(0, 1)", "M": 1, "n": 5000},
        mistake="Taking an M below the peak of f/g. The draws then follow min(f, Mg), not f.",
    ),
    Example(
        "trig-normal-low",
        "A bound meant for another scale",
        "4φ covers the normalised target, but not f as typed. Type M = 4 sqrt(2pi) instead.",
        {"target": _TRIG, "proposal": "Normal(0, 1)", "M": 4, "n": 10_000},
        mistake="Comparing an unnormalised f with an envelope made for the normalised one.",
    ),
    Example(
        "chisq3-normal",
        "Chi-square(3) from a normal",
        "Move the normal and raise M as you like: its tail always falls below the target's.",
        {"target": "ChiSquare(3)", "proposal": "Normal(3, 2.5)", "n": 5000},
        mistake="Proposing from a lighter tail than the target's. No M is then large enough.",
    ),
    Example(
        "normal-exponential",
        "Normal from an exponential",
        "The envelope looks fine where it exists. What about the negative half?",
        {"target": "Normal(0, 1)", "proposal": "Exponential(1)", "n": 2000},
        mistake="Using a proposal that never lands on part of the target.",
    ),
)
