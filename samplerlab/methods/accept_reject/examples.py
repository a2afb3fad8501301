"""Worked examples of accept–reject."""

from samplerlab.examples import Example

_TRIG = "(1 + cos^2(x) + 2 sin^2(2x)) exp(-x^2/2)"

EXAMPLES = (
    Example(
        "beta24-box",
        "A curve in a box",
        "Points under the curve f are kept. Raise M, the box's height, and more tries are wasted. "
        "Lower it below the peak, and the histogram goes wrong.",
        {"target": "Beta(2, 4)", "proposal": "Uniform(0, 1)", "M": 2.2, "n": 1000},
        question="Points fall evenly in a box of area 2.2, and those under a curve of area 1 are "
        "kept. What share is that?",
    ),
    Example(
        "beta-beta",
        "A proposal shaped like the target",
        "This envelope keeps 60% of its tries, where a box would keep 37%. Raise the proposal's "
        "“a” past 2.7: near 0, no M can then lift it above f.",
        {"target": "Beta(2.7, 6.3)", "proposal": "Beta(2, 6)", "n": 10_000},
        question="The envelope is now a curve much like the target. Will it keep more or fewer "
        "tries than a box, which keeps 37%?",
    ),
    Example(
        "normal-cauchy",
        "A normal from a Cauchy: heavy tails are safe",
        "The proposal's tails are heavier than the target's, so “Ratio f/g” has a highest point, "
        "and that is M. Swap the two laws, and it has none.",
        {"target": "Normal(0, 1)", "proposal": "Cauchy(0, 1)", "n": 2000},
        question="The Cauchy proposal often lands far out, where the normal target is almost 0. "
        "Will that spoil the draws?",
    ),
    Example(
        "trig-normal",
        "A target known only by its shape",
        "This formula does not have area 1, and need not. M takes up the unknown constant, so the "
        "share kept is no longer 1/M. Type a shape of your own.",
        {"target": _TRIG, "proposal": "Normal(0, 1)", "n": 2000},
        question="This wavy formula has not been scaled to have area 1. Will the kept draws still "
        "follow the right density?",
    ),
    Example(
        "binomial-geometric",
        "Whole numbers: a binomial from a geometric",
        "The same rule works on whole numbers: keep x with chance f/(Mg). Slide the proposal's "
        "“p”, and find the highest “Acceptance rate”.",
        {"target": "Binomial(10, 0.25)", "proposal": "Geometric(0.25)", "n": 1000},
        question="The geometric proposal lands on 0 most often, but the target peaks at 2. Which "
        "values will be rejected least?",
    ),
    Example(
        "envelope-too-low",
        "An envelope that is too low",
        "M = 1 cuts off the peak, so the histogram settles on a flat-topped curve. Raising n does "
        "not help. Press “auto” beside M, which does.",
        {"target": "Beta(2, 6)", "proposal": "Uniform(0, 1)", "M": 1, "n": 5000},
        mistake="Mistake: choosing an M that leaves part of f above the envelope. That part gets "
        "too few draws.",
        question="The box is 1 high, and the target's peak is 2.8. What shape will the histogram "
        "of the kept draws have?",
    ),
    Example(
        "normal-exponential",
        "A proposal that misses half of the target",
        "An exponential is never negative, so no negative draw can be kept, whatever M is. Type "
        "Laplace(0, 1), its two-sided form, in “Proposal g”.",
        {"target": "Normal(0, 1)", "proposal": "Exponential(1)", "n": 2000},
        mistake="Mistake: using a proposal that never lands on part of the target.",
        question="The target is a normal, centred on 0. The proposal is an exponential, always "
        "positive. What will the histogram look like?",
    ),
    Example(
        "chisq3-normal",
        "A proposal whose tail is too light",
        "The histogram looks close, but f/g climbs for ever on the right. Move the normal and "
        "raise M as you like: far enough out, f is above the envelope.",
        {"target": "ChiSquare(3)", "proposal": "Normal(3, 2.5)", "n": 5000},
        mistake="Mistake: proposing from a law whose tail falls faster than the target's. No M is "
        "then large enough.",
        question="A normal proposal can land anywhere. Is there always an M that lifts it above "
        "this target?",
    ),
    Example(
        "beta35-box",
        "The cost of 1,000 accepted draws",
        "Here “n counts” is set to “Accepted draws”, so the run goes on until it has n. That takes "
        "about n × M tries. Double M, and see.",
        {"target": "Beta(3, 5)", "proposal": "Uniform(0, 1)", "n": 1000, "count": "accepted"},
        question="The box has area 2.3, and the curve has area 1. About how many tries will 1,000 "
        "accepted draws take?",
        extra=True,
    ),
    Example(
        "beta-box",
        "The share kept varies from run to run",
        "Press “New draw” a few times. “Acceptance rate” wanders round its exact value, 1/M, by "
        "about the ± beside it.",
        {"target": "Beta(2.7, 6.3)", "proposal": "Uniform(0, 1)", "n": 2000},
        question="On average this box keeps 37.5% of its tries. How far from that might one run of "
        "2,000 be?",
        extra=True,
    ),
    Example(
        "chisq3-exponential",
        "Tuning an exponential proposal",
        "Slide the proposal's “rate” to find the highest “Acceptance rate”. From 0.5 up, its tail "
        "is too light, and no M is large enough.",
        {"target": "ChiSquare(3)", "proposal": "Exponential(1/3)", "n": 2000},
        question="The target has mean 3, and so has the exponential proposal. Will more or fewer "
        "than half of the tries be kept?",
        extra=True,
    ),
    Example(
        "gamma-rejection",
        "A proposal that almost is the target",
        "97% of the tries are kept. Yet raise the proposal's “rate” just to 1.4, and its tail is "
        "too light for any M.",
        {"target": "Gamma(5.3, 1.4)", "proposal": "Gamma(5, 7/5.3)", "n": 10_000},
        question="The proposal is a gamma with the target's mean and almost its shape. What share "
        "of the tries will be kept?",
        extra=True,
    ),
    Example(
        "von-mises",
        "A sharp peak wastes a box",
        "This is the von Mises law, a bell curve for angles. Raise “k” to 10: the peak narrows, "
        "and the share kept falls from 31% to 13%.",
        {"target": "exp(-k cos(x)) on (0, 2pi)", "target.k": 2, "proposal": "box", "n": 5000},
        question="The box has to be as tall as the peak, and as wide as the whole circle. Will it "
        "keep more or less than half of its tries?",
        extra=True,
    ),
    Example(
        "trig-cover",
        "An easy M against the best M",
        "The wavy factor is at most 1 + 1 + 3 = 5, so M = 5 sqrt(2pi) is safe with no search. Type "
        "that for M: the share kept only falls from 54% to 47%.",
        {
            "target": "(1 + sin^2(6x) + 3 cos^2(x) sin^2(4x)) exp(-x^2/2)",
            "proposal": "Normal(0, 1)",
            "n": 2000,
        },
        question="The envelope is a smooth bell that has to clear every spike of this target. "
        "About what share of the tries will be kept?",
        extra=True,
    ),
    Example(
        "trig-normal-low",
        "An M meant for another scale of f",
        "M = 4 would do if f were scaled to have area 1, but as typed its area is 6.4. Press "
        "“auto” beside M, and the histogram gets its waves back.",
        {"target": _TRIG, "proposal": "Normal(0, 1)", "M": 4, "n": 10_000},
        mistake="Mistake: working out M for the density with area 1, then using it with a formula "
        "that lacks the constant.",
        question="With M = 4, this run keeps 97% of its tries. Will the histogram show the "
        "target's waves?",
        extra=True,
    ),
)
