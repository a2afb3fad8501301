"""A lesson on rejection: the idea, its cost, and how an envelope fails."""

from urllib.parse import urlencode

from samplerlab.lessons.model import Lesson, Step

_BOX = {"example": "beta24-box", "n": "10000"}

LESSON = Lesson(
    "Rejection",
    summary="Throw points at a curve and keep those under it. What does it cost, and what breaks?",
    steps=(
        Step(
            "accept_reject",
            {"example": "beta24-box", "panel": "1"},
            "We want draws from the curve f, the target. Throw points evenly into a box around "
            "it. Keep the dots, which land under the curve, and reject the crosses.",
            at=0,
            play=True,
        ),
        Step(
            "accept_reject",
            _BOX,
            "Where the curve is twice as high, twice as many points land under it. So the kept x "
            "follow the target exactly: see the histogram.",
            question="Forget the heights of the kept points, and make a histogram of their x. "
            "What shape will it have?",
        ),
        Step(
            "accept_reject",
            {**_BOX, "M": "4.4", "pin": urlencode(_BOX)},
            "A taller box only wastes tries. The histogram is as right as before, but the share "
            "kept is 1/M, so it falls from 45% to 23%.",
            question="Double the box's height M, from 2.2 to 4.4. What changes: the histogram, "
            "the share of tries kept, or both?",
        ),
        Step(
            "accept_reject",
            {"example": "beta-beta"},
            "To waste less, bend the lid. Draw x from an easy law g, the proposal, and throw "
            "under the envelope M·g. This one keeps 60% of its tries, where a box would keep 37%.",
        ),
        Step(
            "accept_reject",
            {"example": "trig-normal"},
            "We need only the shape of f. Nobody scaled this wavy formula to have area 1, and the "
            "histogram still finds the true density.",
            at=0,
            play=True,
        ),
        Step(
            "adaptive_rejection",
            {"example": "adaptive-normal"},
            "If log f is concave, its tangents make an envelope. Each rejection adds a tangent, "
            "so watch the envelope close in on the curve.",
            at=0,
            play=True,
        ),
        Step(
            "accept_reject",
            {**_BOX, "M": "1.2", "pin": urlencode(_BOX)},
            "The envelope must cover f. This one cuts off the peak, so the histogram has a flat "
            "top, however many tries we make. Drag the envelope up until it fits again.",
            question="Back in the box, lower M to 1.2, below the peak. More tries are kept. What "
            "happens to the histogram?",
        ),
        Step(
            "accept_reject",
            {"example": "normal-exponential"},
            "Rejection can only thin out what is proposed. This proposal never goes below 0, so "
            "half of the target is missing, whatever M is.",
            question="The target is a normal, centred on 0. The proposal is an exponential, "
            "always positive. Can a large M make this work?",
        ),
        Step(
            "accept_reject",
            {"example": "chisq3-normal"},
            "The histogram looks close, but the ratio f/g climbs for ever on the right, and no M "
            "covers it. The proposal's tails must be at least as heavy as the target's.",
            question="A normal proposal can land anywhere. Is there always an M that lifts it "
            "above the target?",
        ),
        Step(
            "high_dimensions",
            {"example": "dimensions-collapse", "dimension": "30", "panel": "1"},
            "The waste multiplies with each dimension. At 30, rejection keeps one try in 2,600: "
            "see its line dive. This is why large problems use Markov chains.",
            question="A proposal 30% too wide keeps 77% of its tries in one dimension. What share "
            "does it keep in 30 dimensions?",
        ),
    ),
)
