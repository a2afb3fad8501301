"""Worked examples of MALA, HMC and NUTS."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "hmc-banana",
        "HMC on a banana",
        "Step through a few paths. Then raise ε: the energy error grows, and at last the paths "
        "blow up.",
        {"target": "Banana", "method": "hmc", "step_size": 0.15, "path_length": 2.4, "seed": 5},
    ),
    Example(
        "mala-normal",
        "MALA on a correlated normal",
        "Each proposal drifts uphill and adds noise. Find the ε with the best ESS. Is its "
        "acceptance near 57%, the optimum in many dimensions?",
        {"target": "Normal(rho=0.7)", "method": "mala", "step_size": 0.9, "n": 2000},
    ),
    Example(
        "nuts-ring",
        "NUTS on a ring",
        "Each tick doubles the path, forwards or backwards, until the arrows at its ends point "
        "inwards. Halve ε: one more doubling.",
        {"target": "Ring", "method": "nuts", "step_size": 0.25, "seed": 2},
    ),
    Example(
        "nuts-funnel",
        "Divergences in the funnel",
        "Triangles mark the starts of paths that blew up, near the neck. Under Marginals, see how "
        "little of it the chain reaches.",
        {"target": "Funnel", "method": "nuts", "step_size": 0.5, "n": 1000},
        mistake="A few divergences can be ignored if the trace looks fine.",
    ),
    Example(
        "hmc-warm-up",
        "Tuning ε by dual averaging",
        "The warm-up starts from a hopeless ε and steers towards the acceptance aimed at. Aim "
        "higher, and ε shrinks.",
        {
            "target": "Ridge",
            "step_size": 2,
            "path_length": 5,
            "warm_up": 200,
            "n": 500,
            "view": "traces",
        },
    ),
    Example(
        "hmc-orbit",
        "A path that comes home",
        "A path of length 2π is one whole orbit, so each move ends where it began. Try π, and "
        "then π/2.",
        {
            "target": "Normal(rho=0)",
            "method": "hmc",
            "step_size": "pi/20",
            "path_length": "2pi",
            "n": 500,
        },
        mistake="A longer path, or a higher acceptance rate, always makes HMC better.",
    ),
)
