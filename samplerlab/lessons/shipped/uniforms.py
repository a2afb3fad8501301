"""A first lesson: uniform numbers, and three ways to reshape them."""

from samplerlab.lessons.model import Lesson, Step

LESSON = Lesson(
    "From uniforms to any law",
    summary="A computer makes numbers spread evenly between 0 and 1. See them take any shape.",
    steps=(
        Step(
            "uniform_generators",
            {"example": "pcg64"},
            "Every sampler starts from uniforms: numbers spread evenly between 0 and 1. Watch the "
            "histogram level out, and the square fill with no pattern.",
            at=0,
            play=True,
        ),
        Step(
            "inverse_cdf",
            {"example": "exp-inverse", "panel": "1"},
            "To get another law, or distribution, use its CDF: F(x) is the chance of x or less. "
            "Take a uniform u as a height, go across to F, and drop down. That x is one draw.",
            at=1,
        ),
        Step(
            "inverse_cdf",
            {"example": "exp-inverse", "n": "5000"},
            "Where F is steep, many heights lead to nearly the same x. So the draws pile up near "
            "0, and the histogram takes the shape of the density.",
            question="The heights u are spread evenly. Will the draws pile up where F is steep, or "
            "where it is flat?",
            at=0,
            play=True,
        ),
        Step(
            "inverse_cdf",
            {"example": "numerical-inverse", "target": "exp(-(x+3)^2/2) + 2 exp(-(x-3)^2/2)"},
            "The same move works for any CDF. Each steep stretch of F becomes a peak, and the "
            "flat stretch between them gets almost no draws.",
        ),
        Step(
            "inverse_cdf",
            {"example": "table-inverse"},
            "With only a few possible values, F is a staircase. Each step is as tall as its "
            "value's probability, so the step at 2 catches half of all the heights.",
            at=0,
            play=True,
        ),
        Step(
            "box_muller",
            {"example": "box-muller"},
            "The normal CDF has no simple inverse, so make two normals at once. One uniform sets "
            "a radius and the other an angle: the square turns into a round cloud.",
            at=1,
            play=True,
        ),
        Step(
            "transformations",
            {"example": "gamma-from-logs"},
            "Laws can also be built from other laws. Each staircase adds up three exponential "
            "waiting times, and the totals follow a gamma law.",
            at=1,
            play=True,
        ),
        Step(
            "inverse_cdf",
            {"example": "exp-rate-as-scale"},
            "A wrong sampler gives no error message. These draws look exponential, but their "
            "mean is 2 where it should be 0.5. Always set the histogram against the true curve.",
            question="An exponential of rate 2 is −ln(u) divided by 2. This code multiplies by 2 "
            "instead. What mean will it give?",
        ),
        Step(
            "uniform_generators",
            {"example": "logistic-flattened"},
            "The uniforms themselves can be at fault. This histogram is flat, but look at the "
            "pairs: each number fixes the next. Flat does not mean independent.",
            question="These numbers have a flat histogram and no correlation. Plot each against "
            "the next: must the points fill the square?",
        ),
        Step(
            "uniform_generators",
            {"example": "randu", "panel": "1"},
            "RANDU was in wide use for years, yet all its triples lie on just 15 planes. Drag the "
            "cube and they vanish. Use a well-tested generator, such as NumPy's PCG64.",
            question="The generator RANDU has a flat histogram, and its pairs fill the square. "
            "Will its triples fill the cube?",
        ),
    ),
)
