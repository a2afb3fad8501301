"""Worked examples of samplers against dimension."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "dimensions-collapse",
        "A proposal 30% too wide",
        "Play from d = 1: the two shells part, and the walk overtakes both rivals.",
        {"proposal_sd": 1.3},
    ),
    Example(
        "dimensions-few",
        "Up to five dimensions",
        "Here independent proposals beat the walk easily. Raise d until they no longer do.",
        {"dimension": 5, "proposal_sd": 1.3},
    ),
    Example(
        "dimensions-ess",
        "An ESS that flatters",
        "The observed ESS cannot fall below one draw, so its points leave the exact line just "
        "when it matters. Raise n.",
        {"proposal_sd": 2},
        mistake="The ESS of the weights shows how bad an importance sampler is.",
    ),
    Example(
        "dimensions-0234",
        "Where 0.234 comes from",
        "The best acceptance is 0.44 in one dimension and falls to 0.234. Move the step: the peak "
        "is broad.",
        {"proposal_sd": 1.05, "view": "tuning"},
    ),
)
