"""Worked examples of tailored envelopes."""

from samplerlab.examples import Example

_GAMMA: dict[str, str | float] = {"law": "gamma", "shape": 0.5, "n": 5000}

EXAMPLES = (
    Example(
        "von-mises",
        "Random angles, under two exponentials",
        "The von Mises law is a bell curve for angles. Slide “κ” to sharpen it: this envelope "
        "always keeps at least 76%, while a box keeps less and less.",
        {"law": "von-mises", "kappa": 2, "n": 5000},
        question="A box around this bell curve for angles keeps 31% of its tries. What share will "
        "a tent of two exponentials keep?",
    ),
    Example(
        "small-gamma",
        "A gamma with a tiny shape",
        "Such draws are so near 0 that this method keeps ln x instead. Lower “α” to 0.001: "
        "“NumPy's zeros” shows that nearly half of NumPy's round to 0.",
        {**_GAMMA, "shape": 0.005, "method": "liu-martin-syring"},
        question="A gamma draw is never exactly 0. With shape 0.005, will a computer's ordinary "
        "draws ever be?",
    ),
    Example(
        "ahrens-dieter-gs",
        "A gamma under a two-part envelope",
        "Ahrens and Dieter cover the spike at 0 with a power of x, and the tail beyond 1 with an "
        "exponential. Lower “α”, and the gap to f closes.",
        {**_GAMMA, "method": "ahrens-dieter"},
        question="This density is infinite at 0, so no box can hold it. Can an envelope still keep "
        "most of its tries?",
    ),
    Example(
        "small-gamma-ranking",
        "Four envelopes for one gamma",
        "Kundu–Gupta keeps most. The dashed r looks better still, but it is only the weight of one "
        "part of an envelope, which here keeps least. Slide “α”.",
        {**_GAMMA, "shape": 0.1, "view": "compare", "n": 20_000},
        mistake="Mistake: reading r, the weight of one part of the Liu–Martin–Syring envelope, as "
        "its acceptance rate. The rate is Γ(1 + α)·r.",
        question="Four envelopes cover the same gamma. As its shape α falls towards 0, will they "
        "keep more of their tries, or fewer?",
    ),
    Example(
        "best-1983",
        "A gamma under Best's envelope",
        "Best joins the power and the exponential at a better place than 1, and keeps 79%. Set "
        "“Method” to “Ahrens–Dieter”, which joins them at 1 and keeps 75%.",
        {**_GAMMA, "method": "best"},
        question="An envelope whose two parts join at x = 1 keeps 75% of its tries. How much can "
        "be gained by moving the join?",
        extra=True,
    ),
    Example(
        "kundu-gupta",
        "A gamma under Kundu and Gupta's envelope",
        "The first part of this envelope bends down with the target, so it fits closer than a "
        "plain power of x. Open “Compare the four” to see the gain.",
        {**_GAMMA, "method": "kundu-gupta"},
        question="A plain power of x over the spike keeps 75% to 79% of the tries. What will an "
        "envelope that bends with the target keep?",
        extra=True,
    ),
    Example(
        "von-mises-least-area",
        "The smallest tent is not always an envelope",
        "The tangent with the least area dips under f on the far side of the circle, which gets "
        "too few draws. Raise “κ” past 1.71, and it covers f again.",
        {
            "law": "von-mises",
            "kappa": 0.7,
            "tangent": "least-area",
            "truncated": False,
            "n": 50_000,
        },
        mistake="Mistake: choosing the tangent with the least area without checking that it covers "
        "f. For κ below 1.7 it does not.",
        question="This tent touches f, and has the least area of all that do. Must it lie above f "
        "all round the circle?",
        extra=True,
    ),
    Example(
        "von-mises-sign",
        "A minus sign turns the circle round",
        "With a plus sign the peak is at 0. Switch “Density” to the minus sign: the peak moves to "
        "π, and “Mean of cos x” changes its sign.",
        {"law": "von-mises", "kappa": 2, "mean": "0", "n": 5000},
        mistake="False: “exp(−κ cos x) peaks at 0, as exp(−x²) does.” It peaks at π.",
        question="The density is exp(+κ cos x). At which angle will the draws gather, and where "
        "would they with a minus sign?",
        extra=True,
    ),
)
