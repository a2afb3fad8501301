"""Worked examples of uniform generators."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "minstd-check",
        "A congruential generator",
        "A correct minstd goes from 1 to 1043618065 in 10,000 steps. Then change a to 7.",
        {"generator": "minstd", "seed": 1, "n": 10_000},
    ),
    Example(
        "minstd",
        "minstd: 16807x mod (2³¹ − 1)",
        "Restart and step: 7 becomes 117649, then 1977326743. Its pairs correlate by chance.",
        {"generator": "minstd", "seed": 7, "n": 1000},
    ),
    Example(
        "randu",
        "RANDU and its 15 planes",
        "The values and the pairs look fine. Drag the cube, then press “Edge on”. Compare minstd.",
        {"generator": "randu", "seed": 3, "n": 30_000, "view": "triples"},
        mistake="A generator that passes in one and two dimensions is taken to be sound.",
    ),
    Example(
        "tiny-modulus",
        "A tiny modulus",
        "The period is the full 256, so the histogram is too flat. Try a = 35, or c = 2.",
        {"generator": "tiny", "n": 1000},
    ),
    Example(
        "logistic-map",
        "The logistic map",
        "Chaotic, but not uniform. Start it at 0.500000001 and it dies; from 0.3, find its cycle.",
        {"generator": "logistic", "start": 0.3, "n": 5000},
        mistake="A chaotic map is taken for a source of uniform numbers.",
    ),
    Example(
        "logistic-flattened",
        "A flat histogram is not independence",
        "The histogram is flat and the correlation is 0, yet each value fixes the next.",
        {"generator": "logistic", "start": 0.3, "flatten": True, "n": 5000},
        mistake="A flat histogram is taken to show independence.",
    ),
    Example(
        "doubling-map",
        "The doubling map dies",
        "From 0.1 it reaches 0 in 55 steps. Shift in random digits to see the map of real numbers.",
        {"generator": "doubling", "start": 0.1, "n": 100},
        mistake="The doubling map preserves the uniform law, so it is used in floating point.",
    ),
    Example(
        "pcg64",
        "NumPy's PCG64",
        "What a sound generator looks like. Under “Triples”, no direction shows planes.",
        {"generator": "pcg64", "n": 10_000},
    ),
)
