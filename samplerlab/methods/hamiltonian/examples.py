"""Worked examples of MALA, HMC and NUTS."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "hmc-banana",
        "Sliding round a banana (HMC)",
        "Restart and step: each path is a random flick, then a slide steered by the slope. Raise "
        "“Step ε” to 0.8: the energy error grows, and paths blow up.",
        {"target": "Banana", "method": "hmc", "step_size": 0.15, "path_length": 2.4, "seed": 5},
        question="Each proposal is the end of a long slide across a curved target. What share of "
        "them will be accepted?",
    ),
    Example(
        "mala-normal",
        "One nudge uphill, plus noise (MALA)",
        "Each proposal drifts uphill and adds noise. Slide “Step ε” to find the highest ESS. It "
        "comes where about half are accepted, not nearly all.",
        {"target": "Normal(rho=0.7)", "method": "mala", "step_size": 0.9, "n": 2000},
        question="Each proposal drifts uphill before noise is added. Will the draws crowd the peak "
        "more than they should?",
    ),
    Example(
        "nuts-ring",
        "Stopping at the U-turn (NUTS)",
        "Step through: the path doubles, forwards or backwards, until its ends start to turn back. "
        "Halve “Step ε”, and it takes about one more doubling.",
        {"target": "Ring", "method": "nuts", "step_size": 0.25, "seed": 2},
        question="Each path grows until it starts to turn back on itself. On a ring, about how far "
        "round will that be?",
    ),
    Example(
        "nuts-funnel",
        "A funnel too narrow for the step",
        "Triangles mark the starts of paths that blew up, called divergences. Open “Marginals”: "
        "the chain misses the neck, so its averages are biased.",
        {"target": "Funnel", "method": "nuts", "step_size": 0.5, "n": 1000},
        mistake="False: “A few divergent paths can be ignored.” They mark a part of the target "
        "that the chain cannot enter.",
        question="The step size suits the funnel's wide mouth. What will happen to paths that head "
        "into its narrow neck?",
    ),
    Example(
        "hmc-orbit",
        "A path that comes home",
        "On this target a path of length 2π is one whole orbit, so each move ends where it began. "
        "Type pi/2 for “Path”, and the draws are independent.",
        {
            "target": "Normal(rho=0)",
            "method": "hmc",
            "step_size": "pi/20",
            "path_length": "2pi",
            "n": 500,
        },
        mistake="False: “A longer path, or a higher acceptance rate, always makes HMC better.”",
        question="On a round normal, every path is an orbit that takes time 2π. With paths of just "
        "that length, how far will the chain get?",
    ),
    Example(
        "hmc-warm-up",
        "Letting a warm-up choose the step",
        "The warm-up starts from far too large a step ε, and adjusts it until enough paths are "
        "accepted. Lower “Aim to accept”, and it settles on a larger ε.",
        {
            "target": "Ridge",
            "step_size": 2,
            "path_length": 5,
            "warm_up": 200,
            "n": 500,
            "view": "traces",
        },
        question="The first step size is far too large for this narrow ridge. Can 200 steps of "
        "warm-up rescue the run?",
        extra=True,
    ),
)
