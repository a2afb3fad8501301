"""Worked examples of squeezed rejection."""

from samplerlab.examples import Example

_BELL = {"target": "exp(-x^2/2)", "proposal": "Laplace(0, 1)"}

EXAMPLES = (
    Example(
        "squeeze-parabola",
        "A parabola under the bell",
        "A point under the cheap parabola is under f too, so it is kept without working out f. "
        "Only the triangles and crosses cost an evaluation.",
        {**_BELL, "squeeze": "1 - x^2/2"},
        question="A point under the parabola is kept without working out f. Does that change the "
        "draws, their cost, or both?",
    ),
    Example(
        "squeeze-staircase",
        "A staircase under the curve",
        "Raise “Steps”: the cost falls, and the histogram stays put. A rejected try always needs "
        "f, so “Evaluations saved” cannot pass “Acceptance rate”.",
        {"target": "Beta(2.7, 6.3)", "proposal": "Beta(2, 6)", "steps": 8},
        question="With finer and finer steps under the curve, could every evaluation of f be "
        "saved?",
    ),
    Example(
        "squeeze-too-high",
        "A squeeze that is too high",
        "The parabola rises above f, so it keeps points that f would reject. It saves more work, "
        "and spoils the draws. Lower “k” to 2, and the fault goes.",
        {**_BELL, "squeeze": "1 - x^2/k", "squeeze.k": 7, "n": 10_000},
        mistake="Mistake: using a squeeze that rises above f. The sampler never works out f there, "
        "so it cannot notice.",
        question="This parabola is wider than the bell, and pokes out above it. Will the variance "
        "of the draws be too small, right, or too large?",
    ),
    Example(
        "squeeze-wavy",
        "A wavy target between two bells",
        "The wavy factor is never below 1, so the plain bell is a squeeze. Raise “c” even to 1.1, "
        "and the bell pokes through the dips of f.",
        {
            "target": "(1 + cos^2(x) + 2 sin^2(2x)) exp(-x^2/2)",
            "proposal": "Normal(0, 1)",
            "squeeze": "c exp(-x^2/2)",
            "squeeze.c": 1,
        },
        question="The squeeze is a bell that just touches the dips of the target. Will it save "
        "more or less than half of the evaluations?",
        extra=True,
    ),
    Example(
        "squeeze-poisson",
        "A staircase under a Poisson law",
        "On whole numbers the staircase is a short table. Raise “Steps” until it matches f: the "
        "saving stops near 26%, the share of tries that are kept.",
        {"target": "Poisson(12)", "proposal": "Geometric(0.08)", "steps": 5, "seed": 2},
        question="Three tries in four are rejected here. At most what share of the evaluations can "
        "a squeeze save?",
        extra=True,
    ),
)
