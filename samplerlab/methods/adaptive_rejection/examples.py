"""Worked examples of adaptive rejection."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "adaptive-normal",
        "A normal from two tangents",
        "Restart and step through: each try that lands between the chords and the hull adds a "
        "tangent. Then raise n, and count the evaluations.",
        {"target": "exp(-x^2/2)", "start": "-1, 2", "n": 100},
    ),
    Example(
        "adaptive-gamma",
        "Gamma(3, 1)",
        "Lower the shape to 1, where log f is a straight line and nothing is rejected. Then go "
        "below 1.",
        {"target": "Gamma(3, 1)", "n": 500},
    ),
    Example(
        "adaptive-poor-start",
        "Poor starting points",
        "Two nearly flat tangents send the first tries far out. They are rejected, and teach the "
        "hull where the tails are.",
        {"target": "Normal(0, 1)", "start": "-0.05, 0.05", "n": 100, "seed": 2},
    ),
    Example(
        "adaptive-laplace",
        "Laplace: straight sides and a kink",
        "The first hull is already f, so nothing is rejected. Only the chords have to learn.",
        {"target": "Laplace(0, 1)", "n": 200},
    ),
    Example(
        "adaptive-posterior",
        "A logistic posterior",
        "3 successes in 10 with a normal prior on the log-odds: no named law, and no constant.",
        {"target": "exp(3x) / (1 + exp(x))^10 * exp(-x^2/8)", "n": 1000, "seed": 2},
    ),
    Example(
        "adaptive-huge",
        "A peak of height exp(1151)",
        "f overflows a double, but the method needs only log f.",
        {"target": "x^249 exp(-0.9(x + 1/x)) on (0, inf)", "n": 1000, "seed": 2},
    ),
    Example(
        "adaptive-two-peaks",
        "Two peaks",
        "Move the two means together: the peaks merge into one before log f turns concave.",
        {"target": "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)"},
        mistake="Using adaptive rejection on a mixture. In the dip, tangents lie below log f.",
    ),
    Example(
        "adaptive-heavy-tails",
        "One peak, heavy tails",
        "A log-concave tail falls at least exponentially. Type StudentT(3) on (-1.7, 1.7).",
        {"target": "StudentT(3)"},
        mistake="Taking a density with one peak to be log-concave. Student's t never is.",
    ),
)
