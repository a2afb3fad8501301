"""A lesson on drawing again from draws: the bootstrap, then importance resampling."""

from urllib.parse import urlencode

from samplerlab.lessons.model import Lesson, Step

_MEAN = {"example": "bootstrap-mean"}

LESSON = Lesson(
    "Resampling",
    summary="Draw again from what you have, to get an error bar or to turn a prior into a "
    "posterior.",
    steps=(
        Step(
            "bootstrap",
            {**_MEAN, "panel": "1"},
            "We have 30 values. How far off might their mean be? With no more data to be had, "
            "draw 30 from these, with replacement. In this resample some repeat, and some are "
            "left out.",
            at=1,
        ),
        Step(
            "bootstrap",
            _MEAN,
            "Do that 2,000 times, and note each resample's mean. This is the bootstrap. The "
            "spread of those means, 0.26, estimates the standard error of ours.",
            at=1,
            play=True,
        ),
        Step(
            "bootstrap",
            {**_MEAN, "panel": "4"},
            "Here we know the law behind the data, so we can check. The bars are the errors "
            "of the resamples, and the line is the true errors, from fresh data. They nearly "
            "agree.",
        ),
        Step(
            "bootstrap",
            {**_MEAN, "n": "20000"},
            "More resamples only smooth the histogram: the standard error is still 0.26. They "
            "hold nothing that the 30 values did not.",
            question="Take 20,000 resamples in place of 2,000. What happens to the standard "
            "error of 0.26?",
        ),
        Step(
            "bootstrap",
            {**_MEAN, "size": "120", "pin": urlencode(_MEAN), "panel": "2"},
            "More data do help. Four times as many values roughly halve the standard error, to "
            ""
            "0.11. The grey histogram is the old one.",
            question="Now collect 120 values in place of 30. What happens to the standard error?",
        ),
        Step(
            "bootstrap",
            {"example": "bootstrap-correlation"},
            "The same recipe serves where no simple formula does. Resample whole schools, so that "
            "each pair stays together. The correlations trail off to the left, as none can "
            "pass 1.",
            question="Two scores have a correlation of 0.78 over 15 schools. Will the resamples' "
            "correlations spread evenly on both sides of it?",
        ),
        Step(
            "bootstrap",
            {"example": "bootstrap-max-drawn", "size": "100"},
            "The bootstrap can fail. No resample can beat the largest value, and 63% repeat it "
            "exactly. That spike looks nothing like the true errors.",
            question="Bootstrap the largest of 100 values in place of their mean. What will the "
            "histogram of the resamples look like?",
        ),
        Step(
            "sir",
            {"example": "sir-mixture"},
            "Resampling with weights changes one law into another. Draw from an easy law g, weigh "
            "each draw by f/g, then pick by weight. One hump becomes the two of f.",
            at=0,
            play=True,
        ),
        Step(
            "sir",
            {"example": "sir-vague-prior", "prior": "Exponential(0.2)"},
            "This is Bayes' rule by simulation. Draw a rate from the prior, and weigh it by how "
            "well it explains 12 counts. The picks follow the posterior, near 3.9.",
            at=1000,
            play=True,
        ),
        Step(
            "sir",
            {"example": "sir-vague-prior"},
            "Now few draws land where the data point, and those few take all the weight. The "
            "1,000 picks hold just 27 different values.",
            question="Make the prior 20 times as wide, and pick 1,000 times again. How many "
            "different values will be picked?",
        ),
        Step(
            "sir",
            {"example": "sir-vague-prior", "m": "50000"},
            "Picking more would only repeat them. Draw more, or draw closer to the target: with "
            "50,000 draws to pick from, the histogram fits the posterior again.",
            question="Which would mend it: more picks from the same draws, or more draws to pick "
            "from?",
        ),
    ),
)
