"""Worked examples of the bootstrap."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "bootstrap-mean",
        "The mean of skewed data",
        "Step through a few resamples, then raise the data size. Choose “Paste” or “Upload” to "
        "resample numbers of your own.",
        {"source": "law", "law": "Gamma(2, 1)", "size": 30, "statistic": "mean"},
    ),
    Example(
        "bootstrap-max",
        "The maximum of 1, 2, 4, 7, 9",
        "Taken as draws from Uniform(0, 10). No resample can exceed 9, so the bootstrap bias falls "
        "short of the true one. The second tab shows by how much.",
        {"source": "paste", "data": "1, 2, 4, 7, 9", "known": "Uniform(0, 10)", "statistic": "max"},
        mistake="Expecting the bootstrap to find the bias of a maximum. It finds about half.",
    ),
    Example(
        "bootstrap-max-drawn",
        "The maximum of Uniform(0, θ)",
        "Raise the data size: the spike at 0 keeps 63% of the resamples, and never comes to look "
        "like the true distribution.",
        {"source": "law", "law": "Uniform(0, 1)", "size": 10, "statistic": "max"},
    ),
    Example(
        "bootstrap-cauchy",
        "A mean that does not exist",
        "One far value rules each resample's mean. Press “New draw” a few times, then switch to "
        "the median.",
        {"source": "law", "law": "Cauchy(0, 1)", "size": 50, "statistic": "mean"},
    ),
)
