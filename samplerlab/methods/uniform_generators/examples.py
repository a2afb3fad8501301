"""Worked examples of uniform generators."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "minstd-check",
        "A simple generator: minstd",
        "Multiply the last number by 16807, and keep the remainder modulo m. The pairs show no "
        "pattern. Set “Multiplier a” to 7, and they fall on 7 lines.",
        {"generator": "minstd", "seed": 1, "n": 10_000},
        question="Each number is worked out from the one before. Plot each against the next: will "
        "you see a pattern?",
    ),
    Example(
        "pcg64",
        "A modern generator: NumPy's PCG64",
        "This is what sound uniforms look like: a flat histogram, and no pattern in the pairs. "
        "Open “Triples” and turn the cube: there is none there either.",
        {"generator": "pcg64", "n": 10_000},
        question="With 10,000 numbers from a sound generator, will the bars of the histogram be "
        "exactly level?",
    ),
    Example(
        "tiny-modulus",
        "A generator with only 256 values",
        "It repeats after 256 steps, so its histogram is flatter than chance would make it. Set "
        "“Multiplier a” to 35, and “Period” halves.",
        {"generator": "tiny", "n": 1000},
        question="This generator works modulo 256. What will 1,000 of its numbers look like, each "
        "plotted against the next?",
    ),
    Example(
        "randu",
        "RANDU: its triples lie on 15 planes",
        "The histogram and the pairs look fine. Drag the cube and the planes vanish; “Edge on” "
        "brings them back. Then set “Generator” to “minstd”.",
        {"generator": "randu", "seed": 3, "n": 30_000, "view": "triples"},
        mistake="False: “A generator that looks random in one and two dimensions is sound.”",
        question="This generator's histogram is flat, and its pairs fill the square. Will its "
        "triples fill the cube?",
    ),
    Example(
        "logistic-map",
        "Chaos is not randomness: the logistic map",
        "The rule x → 4x(1 − x) is chaotic, but its values crowd the ends and each fixes the next. "
        "Type 0.500000001 for “Start”, and it sticks at 0.",
        {"generator": "logistic", "start": 0.3, "n": 5000},
        mistake="False: “A chaotic rule is a good source of uniform numbers.”",
        question="The rule x → 4x(1 − x) jumps about chaotically between 0 and 1. Will its "
        "histogram be flat?",
    ),
    Example(
        "logistic-flattened",
        "A flat histogram is not independence",
        "The histogram is flat and the correlation is 0. Yet “Successive pairs” shows that each "
        "value fixes the next.",
        {"generator": "logistic", "start": 0.3, "flatten": True, "n": 5000},
        mistake="False: “A flat histogram and no correlation prove that numbers are independent.”",
        question="These numbers have a flat histogram and no correlation. Plot each against the "
        "next: must they fill the square?",
    ),
    Example(
        "minstd",
        "minstd, step by step from seed 7",
        "Restart and step: the state 7 becomes 7 × 16807 = 117649. This short run shows a "
        "correlation of 0.1 by chance. Press “New draw” and compare.",
        {"generator": "minstd", "seed": 7, "n": 1000},
        question="A sound generator has no correlation. How far from 0 can the correlation of "
        "1,000 of its numbers be by chance?",
        extra=True,
    ),
    Example(
        "doubling-map",
        "The doubling map runs out of digits",
        "Each doubling uses up one binary digit, so from 0.1 it reaches 0 in 55 steps. Turn on "
        "“Shift in random digits” to see what exact arithmetic would do.",
        {"generator": "doubling", "start": 0.1, "n": 100},
        mistake="Mistake: generating uniforms by x → 2x mod 1. On a computer it soon sticks at 0.",
        question="Start at 0.1, double it and drop the whole part, again and again. Where is a "
        "computer after 100 steps?",
        extra=True,
    ),
)
