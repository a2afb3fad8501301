"""Worked examples of Metropolis–Hastings."""

from samplerlab.examples import Example

_FROM_25: dict[str, str | float] = {"target": "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)", "start": 25}
_GAMMA: dict[str, str | float] = {"target": "Gamma(2, 1)", "delta": 1}
_FAR_PEAKS = "0.5 Normal(0, 1) + 0.5 Normal(10, 1)"

EXAMPLES = (
    Example(
        "metropolis-tuned",
        "Two peaks, a well-tuned step",
        "Restart and step: the walker always goes uphill, and sometimes down. Then drag δ, its "
        "longest step, both ways, and watch the trace and the histogram.",
        {**_FROM_25, "delta": 10},
        question="The right peak holds twice the mass of the left. How will the walker share its "
        "time between them?",
    ),
    Example(
        "metropolis-small",
        "Two peaks, steps too small",
        "Nearly every step is accepted, yet the walker seldom crosses between the peaks. Press "
        "“New draw” a few times: their shares change wildly.",
        {**_FROM_25, "delta": 0.5},
        mistake="False: “A high acceptance rate means that the chain explores well.”",
        question="With steps of at most 0.5, nearly every one is accepted. Will 10,000 of them "
        "give a good histogram?",
    ),
    Example(
        "metropolis-large",
        "Two peaks, steps too large",
        "Most proposals land where f is almost 0, so the walker stands still for long. Lower n to "
        "1,000 to see the flat stretches in the trace.",
        {**_FROM_25, "delta": 150},
        question="Steps can be 150 long, and the target is about 20 wide. What will the trace of "
        "the walker's place look like?",
    ),
    Example(
        "metropolis-chains",
        "Do four chains agree? R-hat",
        "Four chains from scattered starts agree, so “R-hat” is close to 1. Lower δ to 0.5: they "
        "drift apart, and it rises past the usual limit, 1.01.",
        {**_FROM_25, "delta": 10, "start": "-20, -5, 10, 25", "chains": 4, "burn_in": 100},
        question="Four chains start at −20, −5, 10 and 25. After 100 steps, could you still tell "
        "which is which?",
    ),
    Example(
        "missed-mode",
        "A peak that is never found",
        "The trace looks perfect, yet half of the target is missing. Press “auto” beside “Start” "
        "and set “Chains” to 4: the chains disagree, and “R-hat” shows it.",
        {"target": _FAR_PEAKS, "delta": 1.5, "start": 0},
        mistake="False: “A steady trace shows that the chain has converged.” It cannot show a peak "
        "that was never visited.",
        question="Two equal peaks lie 10 apart. The walker starts on one, with steps of at most "
        "1.5. Will its trace show any trouble?",
    ),
    Example(
        "gamma-lognormal",
        "Lopsided steps need the Hastings factor",
        "Steps that multiply x never go below 0, but a step and its reverse are not equally "
        "likely. Turn off “Hastings factor” to see what it corrects.",
        {**_GAMMA, "walk": "lognormal"},
        question="Each step multiplies x by a random factor. Is a step from 1 to about 2 as likely "
        "as the step back?",
    ),
    Example(
        "no-hastings-factor",
        "Leaving out the Hastings factor",
        "The trace and “R-hat” look healthy, but the mean is 1 where it should be 2. Raising n "
        "does not help. Turn on “Hastings factor”, which does.",
        {**_GAMMA, "walk": "lognormal", "hastings": False},
        mistake="Mistake: accepting by f(new)/f(old) alone, when a step and its reverse are not "
        "equally likely.",
        question="The steps multiply x, and nothing corrects for their being lopsided. Will the "
        "mean be too low, right, or too high?",
    ),
    Example(
        "metropolis-rejection",
        "A chain beside independent draws",
        "Both histograms hold 1,900 draws, but the chain's are worth only about 370 independent "
        "ones. Lower δ to 1, and only the chain's gets worse.",
        {**_FROM_25, "delta": 10, "n": 2000, "burn_in": 100, "rejection": True},
        question="A chain and a rejection sampler each give 1,900 draws. Whose histogram is likely "
        "to lie closer to the target?",
        extra=True,
    ),
    Example(
        "gamma-normal-steps",
        "Steps that fall off the edge",
        "A step below 0 is rejected, and the old x counts again. That repeat matters: proposing "
        "afresh instead would raise the mean from 2 to 2.14.",
        {**_GAMMA, "walk": "normal"},
        question="The target lives on x > 0, and some steps land below 0. If the walker just stays "
        "put then, is the histogram right near 0?",
        extra=True,
    ),
    Example(
        "poisson-walk",
        "A walk on whole numbers",
        "The same rule works on whole numbers. At δ = 1 each step goes to a neighbour. Raise δ to "
        "7: fewer are accepted, but the ESS is several times larger.",
        {"target": "Poisson(4)", "delta": 1},
        question="The walker can only step to a neighbouring whole number. How many independent "
        "draws are 10,000 steps worth?",
        extra=True,
    ),
    Example(
        "gamma-independence",
        "Proposals that ignore where the walker is",
        "Each proposal is a fresh draw from g. Its tail is a little too light, which a chain "
        "survives and rejection does not. Lower its “rate” to 1.3 to mend that.",
        {"target": "Gamma(5.3, 1.4)", "walk": "independent", "proposal": "Gamma(5, 1.4)"},
        question="Every proposal is a fresh draw from a law very like the target. Is a high "
        "acceptance rate good news or bad here?",
        extra=True,
    ),
    Example(
        "narrow-independence",
        "Fresh proposals from far too narrow a law",
        "The walker can only go where g proposes, which is a sliver of the target. Type Normal(0, "
        "1.5) in “Proposal g”, and it covers it all.",
        {"target": "Normal(0, 1)", "walk": "independent", "proposal": "Normal(0, 0.01)", "n": 1000},
        mistake="Mistake: proposing independent draws from a law with lighter tails than the "
        "target's.",
        question="Every proposal comes from a normal 100 times narrower than the target. What will "
        "the histogram look like?",
        extra=True,
    ),
)
