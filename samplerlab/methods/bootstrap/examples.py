"""Worked examples of the bootstrap."""

from samplerlab.examples import Example
from samplerlab.methods.bootstrap.datasets import SLEEP

EXAMPLES = (
    Example(
        "bootstrap-mean",
        "How far off is the mean of 30 values?",
        "Step through a few resamples: each draws 30 from the data, with repeats. The spread of "
        "their means estimates the error. Then raise the data size.",
        {"source": "law", "law": "Gamma(2, 1)", "size": 30, "statistic": "mean"},
        question="With four times as many data, how much narrower will the histogram of means be?",
    ),
    Example(
        "bootstrap-correlation",
        "How sure is a correlation from 15 schools?",
        "Each resample draws 15 whole schools, with repeats. Step through, and watch the one at "
        "the top left.",
        {"source": "schools", "statistic": "correlation"},
        question="The 15 schools have a correlation of 0.78. Will the resamples' correlations "
        "spread evenly on both sides of it?",
    ),
    Example(
        "bootstrap-paired",
        "Ten patients, two sleeping drugs",
        "Each row is one patient's extra hours of sleep, so rows are resampled whole. Do the "
        "intervals reach 0? Data: Cushny and Peebles (1905).",
        {"source": "paste", "data": SLEEP, "statistic": "difference"},
        question="Drug 2 gave 1.58 more hours of sleep on average. With only ten patients, will "
        "the 95% interval include 0?",
    ),
    Example(
        "bootstrap-max",
        "Where it fails: the largest value",
        "These five values stand for draws from 0 to 10. No resample can exceed 9, so the bias "
        "comes out too small. The second tab shows by how much.",
        {"source": "paste", "data": "1, 2, 4, 7, 9", "known": "Uniform(0, 10)", "statistic": "max"},
        mistake="It is wrong to trust the bootstrap for a maximum: it finds only about half of "
        "the bias.",
        question="Five values are drawn from 1, 2, 4, 7, 9, with repeats. How often is the "
        "largest of them 9?",
    ),
    Example(
        "bootstrap-cauchy",
        "Where it fails: a law with no mean",
        "The Cauchy law gives rare huge values, and one of them rules each resample's mean. Press "
        "“New draw” a few times, then choose the median.",
        {"source": "law", "law": "Cauchy(0, 1)", "size": 50, "statistic": "mean"},
        question="These 50 values come from a law with very heavy tails. Will the resamples' "
        "means form one bell?",
    ),
    Example(
        "bootstrap-max-drawn",
        "More data do not rescue a maximum",
        "Raise the data size. About 63% of the resamples still repeat the data's largest value, "
        "so the spike never goes away.",
        {"source": "law", "law": "Uniform(0, 1)", "size": 10, "statistic": "max"},
        question="With 1,000 values in place of 10, will fewer resamples repeat the data's "
        "largest value?",
        extra=True,
    ),
    Example(
        "bootstrap-trimmed",
        "Trimming tames heavy tails",
        "The lowest and highest 20% are dropped before averaging. Slide the trim to 0, and watch "
        "the error grow.",
        {
            "source": "law",
            "law": "Cauchy(0, 1)",
            "size": 50,
            "statistic": "trimmed-mean",
            "trim": 0.2,
            "seed": 2,
        },
        question="These data have a few huge values. If the outer 20% at each end are dropped, "
        "will the resamples' means form one bell?",
        extra=True,
    ),
    Example(
        "bootstrap-slope",
        "The slope of a fitted line",
        "The dashed line fits the 15 schools, and the solid one the current resample. Play, and "
        "see how far it tilts.",
        {"source": "schools", "statistic": "slope"},
        question="A line is fitted to each resample of the 15 schools. Will any of them slope "
        "downwards?",
        extra=True,
    ),
    Example(
        "bootstrap-ratio",
        "Dividing by a mean near 0",
        "How many times more sleep does drug 2 add? Drug 1's mean is near 0 in some resamples, "
        "and the ratio explodes. Data: Cushny and Peebles (1905).",
        {"source": "paste", "data": SLEEP, "statistic": "ratio"},
        mistake="It is wrong to quote a standard error for a ratio whose denominator could be 0.",
        question="Two drugs add 0.75 and 2.33 hours of sleep on average, a ratio of 3.1. How "
        "large can a resample's ratio get?",
        extra=True,
    ),
)
