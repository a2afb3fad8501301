"""Worked examples of squeezed rejection."""

from samplerlab.examples import Example

_BELL = {"target": "exp(-x^2/2)", "proposal": "Laplace(0, 1)"}

EXAMPLES = (
    Example(
        "squeeze-parabola",
        "A parabola under the bell",
        "exp(−t) ≥ 1 − t gives a squeeze with no exponential in it. Only the triangles and "
        "crosses cost an evaluation of f.",
        {**_BELL, "squeeze": "1 - x^2/2"},
    ),
    Example(
        "squeeze-staircase",
        "A staircase under a beta",
        "Add steps: the cost falls and the histogram stays put. The crosses always cost, so "
        "only a closer envelope saves more.",
        {"target": "Beta(2.7, 6.3)", "proposal": "Beta(2, 6)", "steps": 8},
    ),
    Example(
        "squeeze-wavy",
        "A wavy target between two bells",
        "The wavy factor is at least 1, so the bell is a squeeze. Raise c: how far can it go?",
        {
            "target": "(1 + cos^2(x) + 2 sin^2(2x)) exp(-x^2/2)",
            "proposal": "Normal(0, 1)",
            "squeeze": "c exp(-x^2/2)",
            "squeeze.c": 1,
        },
    ),
    Example(
        "squeeze-poisson",
        "Poisson from a geometric",
        "On the integers the staircase is a table. Add steps: it becomes f, except in the tails.",
        {"target": "Poisson(12)", "proposal": "Geometric(0.08)", "steps": 5, "seed": 2},
    ),
    Example(
        "squeeze-too-high",
        "A squeeze that is too high",
        "It saves more work, and spoils the draws. Lower k to 2 and the fault goes.",
        {**_BELL, "squeeze": "1 - x^2/k", "squeeze.k": 7, "n": 10_000},
        mistake="Trusting a squeeze that rises above f. The sampler never asks f there, so it "
        "cannot notice.",
    ),
)
