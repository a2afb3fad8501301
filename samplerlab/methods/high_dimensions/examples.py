"""Worked examples of samplers against dimension."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "dimensions-collapse",
        "A proposal 30% too wide",
        "Play from one dimension up. The proposal's draws and the target's come to lie at "
        "different distances from 0, and only the random walk keeps up.",
        {"proposal_sd": 1.3},
        question="A proposal 30% too wide keeps 77% of its tries in one dimension. What share will "
        "it keep in 100?",
    ),
    Example(
        "dimensions-few",
        "In few dimensions, chains lose",
        "Here rejection and weighting both beat the random walk. Raise “Up to d”: the walk "
        "overtakes rejection near 15, and weighting before 60.",
        {"dimension": 5, "proposal_sd": 1.3},
        question="In five dimensions, which gets the most from 4,000 tries: rejection, importance "
        "weights, or a random walk?",
    ),
    Example(
        "dimensions-0234",
        "Why random walks aim to accept 23.4%",
        "The best acceptance rate is 44% in one dimension, and falls towards 23.4% in many. Move "
        "“Step × √d”: the peak is broad, so near is good enough.",
        {"proposal_sd": 1.05, "view": "tuning"},
        question="In one dimension the best random walk accepts 44% of its steps. In 100 "
        "dimensions, is the best rate higher or lower?",
    ),
    Example(
        "dimensions-ess",
        "An ESS that flatters",
        "An ESS worked out from the weights cannot fall below one draw, so its points level off "
        "while the exact line dives. Raising n hardly helps.",
        {"proposal_sd": 2},
        mistake="False: “The ESS of the weights always shows how bad an importance sampler is.”",
        question="In 100 dimensions, these 4,000 weighted draws are worth far less than one draw "
        "from the target. What ESS will the run report?",
        extra=True,
    ),
)
