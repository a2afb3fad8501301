"""A lesson on Markov chains: the Metropolis walk, its tuning, and how it misleads."""

from urllib.parse import urlencode

from samplerlab.lessons.model import Lesson, Step

_WALK = {"example": "metropolis-tuned", "start": "5"}

LESSON = Lesson(
    "Markov chains",
    summary="A random walk that spends its time where the target is high, and when to trust it.",
    steps=(
        Step(
            "metropolis_hastings",
            {**_WALK, "n": "100", "panel": "1"},
            "A walker on the target f proposes a random step. Uphill, it always goes. Downhill, "
            "it goes with chance f(new)/f(old), and otherwise stays where it is.",
            at=0,
            play=True,
        ),
        Step(
            "metropolis_hastings",
            _WALK,
            "Note the walker's place after every step, whether it moved or not. These draws are "
            "a Markov chain, and their histogram settles on the target.",
            question="The right peak holds twice the mass of the left. How will the walker share "
            "its time between them?",
        ),
        Step(
            "metropolis_hastings",
            {**_WALK, "view": "diagnostics", "panel": "1"},
            "Each draw resembles the last, until the autocorrelation dies away. So 10,000 steps "
            "are worth about 2,000 independent draws: the effective sample size, ESS.",
            question="Each step starts from the last. Are 10,000 steps worth as much as 10,000 "
            "independent draws?",
        ),
        Step(
            "metropolis_hastings",
            {**_WALK, "delta": "0.5", "pin": urlencode(_WALK)},
            "Tiny steps are nearly all accepted, and go nowhere. The trace drifts, the peaks get "
            "the wrong shares, and 10,000 steps are worth about 7 independent draws.",
            question="Shrink the longest step δ from 10 to 0.5, and 96% of steps are accepted. Is "
            "the histogram better or worse?",
        ),
        Step(
            "metropolis_hastings",
            {**_WALK, "delta": "150", "n": "1000", "panel": "4"},
            "Huge steps land where f is almost 0, so only 4% are accepted. The flat stretches of "
            "the trace are the walker standing still.",
            question="Now make the steps huge, with δ = 150. What will the trace of the walker's "
            "place look like?",
        ),
        Step(
            "metropolis_hastings",
            {**_WALK, "view": "tuning"},
            "The best step lies in between. Look at the peak of ESS per step: it comes where "
            "more than half of the proposals are rejected.",
        ),
        Step(
            "gibbs",
            {"example": "gibbs-normal"},
            "With two variables, Gibbs sampling moves one at a time: draw x given y, then y "
            "given x. It has no step to tune, and never rejects.",
            at=0,
            play=True,
        ),
        Step(
            "gibbs",
            {"example": "gibbs-beta-binomial"},
            "Easy steps can add up to a hard law. Draw the heads x given a coin's bias y, then "
            "the bias given the heads. The bars show the law of x alone, which we never drew "
            "from.",
        ),
        Step(
            "hamiltonian",
            {"example": "hmc-banana"},
            "Hamiltonian Monte Carlo flicks the walker and lets it slide, steered by the slope "
            "of log f. The paths bend with the target, so even long moves are accepted.",
            at=0,
            play=True,
        ),
        Step(
            "metropolis_hastings",
            {"example": "missed-mode"},
            "This trace looks perfect, yet the chain has missed half of the target. A trace can "
            "only show where the chain has been. Drag the start to the other peak.",
            question="Two equal peaks lie 10 apart. The walker starts on one, with steps of at "
            "most 1.5. Will its trace show any trouble?",
        ),
        Step(
            "metropolis_hastings",
            {"example": "missed-mode", "chains": "4", "start": "-2, 2, 8, 12", "panel": "4"},
            "So run several chains from scattered starts. These traces disagree, and R-hat, which "
            "compares them, is 1.73. It should be below 1.01.",
        ),
        Step(
            "tempering",
            {"example": "tempering-two-peaks"},
            "One cure is heat. Hotter walkers see a flatter target and cross the valley, and "
            "swaps hand their places down. Now the cold walker gives each peak about half.",
            at=0,
            play=True,
        ),
    ),
)
