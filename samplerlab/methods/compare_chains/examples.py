"""Worked examples of two chains side by side."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "race-walk-hmc",
        "Random walk against HMC",
        "HMC wins by far per step. Does it still per evaluation? Move rho and see.",
        {"target": "Normal(rho=0.8)", "first": "random-walk", "second": "hmc", "n": 800},
    ),
    Example(
        "race-adaptive",
        "Learning the shape of the steps",
        "The adaptive walk's ellipse starts round and turns to lie along the ridge. The plain "
        "walk's steps have to fit across it.",
        {"target": "Normal(rho=0.99)", "first": "random-walk", "second": "adaptive", "n": 600},
    ),
    Example(
        "race-gibbs-slice",
        "Gibbs against slice sampling",
        "Both move along the axes and never reject. Slice sampling needs no conditionals, and "
        "pays for that in evaluations.",
        {"target": "Posterior", "first": "gibbs", "second": "slice"},
    ),
    Example(
        "race-ring",
        "MALA against NUTS on a ring",
        "MALA diffuses round the ring while NUTS sweeps along it. Narrow it to widen the gap.",
        {"target": "Ring", "first": "mala", "second": "nuts", "n": 300, "chains": 2},
    ),
    Example(
        "race-funnel",
        "Into the funnel's neck",
        "No one step size fits both neck and mouth, but a slice shrinks to fit. See y's left tail.",
        {"target": "Funnel", "first": "hmc", "second": "slice", "n": 400, "view": "marginals"},
    ),
    Example(
        "race-missed-mode",
        "A perfect R-hat, half the mass",
        "All chains start in one mode. HMC's agree and never leave; long, clumsy jumps find the "
        "other. Clear Start, under More settings.",
        {
            "target": "Modes(offset=4, weight=0.5)",
            "first": "hmc",
            "second": "random-walk",
            "first_path_length": 1.5,
            "second_step_size": 8,
            "start": "4, 4",
            "n": 4000,
            "chains": 2,
        },
        mistake="R-hat near 1 and a large ESS prove that a chain has converged.",
    ),
)
