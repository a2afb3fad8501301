"""Worked examples of two chains side by side."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "race-walk-hmc",
        "A random walk against HMC",
        "HMC follows the slope and goes much further per step, but each step costs more. “ESS per "
        "1000 evals” is the fair score. Raise “rho” to narrow the target.",
        {"target": "Normal(rho=0.8)", "first": "random-walk", "second": "hmc", "n": 800},
        question="HMC goes further in a step than a random walk, but works out the target several "
        "times to do so. Which wins for equal work?",
    ),
    Example(
        "race-adaptive",
        "Learning the shape of the steps",
        "Play from the start: the adaptive walk's ellipse of steps turns to lie along the ridge. "
        "The plain walk's steps stay small enough to fit across it.",
        {"target": "Normal(rho=0.99)", "first": "random-walk", "second": "adaptive", "n": 600},
        question="On a thin ridge, one walk takes round steps and the other learns their shape. "
        "How many times more efficient will it be?",
    ),
    Example(
        "race-missed-mode",
        "A perfect R-hat, and a missed peak",
        "HMC's chains agree because all start on one peak and stay. The walk's long jumps find the "
        "other. Clear “Start: x, y” under “More settings”.",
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
        mistake="False: “An R-hat near 1 and a large ESS prove that a chain has converged.”",
        question="All chains start on one of two distant peaks. Which will find the other: HMC, or "
        "a random walk with long, clumsy jumps?",
    ),
    Example(
        "race-funnel",
        "Into the funnel's neck",
        "No one step size suits both the neck and the mouth, but a slice shrinks to fit. Compare "
        "the left tails in “Marginal of y”.",
        {"target": "Funnel", "first": "hmc", "second": "slice", "n": 400, "view": "marginals"},
        question="HMC keeps one step size, and slice sampling fits each step to the place. Which "
        "will get further into the narrow neck?",
    ),
    Example(
        "race-gibbs-slice",
        "Gibbs against slice sampling",
        "Both move along the axes and never reject. Gibbs needs the law of each variable given the "
        "other. Slice sampling needs only f, and pays in evaluations.",
        {"target": "Posterior", "first": "gibbs", "second": "slice"},
        question="Gibbs draws each variable from a known law, and slice sampling searches by "
        "evaluating f. Which gets more for equal work?",
        extra=True,
    ),
    Example(
        "race-ring",
        "MALA against NUTS on a ring",
        "MALA shuffles round the ring in short steps, while NUTS sweeps along it. Lower “width” to "
        "0.2, and MALA hardly gets round at all.",
        {"target": "Ring", "first": "mala", "second": "nuts", "n": 300, "chains": 2},
        question="MALA takes one short step at a time, and NUTS follows long paths. In 300 steps, "
        "will both get all round the ring?",
        extra=True,
    ),
)
