"""Worked examples of importance sampling."""

from samplerlab.examples import Example

_TAIL: dict[str, str | float] = {"target": "Normal(0, 1)", "h": "x > 2.5", "n": 10_000}

EXAMPLES = (
    Example(
        "normal-tail-exp",
        "A rare event: P(Z > 2.5) for a normal Z",
        "Draws from g reach the tail more often than f's would, and the weight f/g makes up for "
        "that. Lower the proposal's “rate”: how small can the ± get?",
        {**_TAIL, "proposal": "Exponential(1)"},
        question="The draws come from an exponential, which passes 2.5 far more often than a "
        "normal. Will the weighted estimate be too high?",
    ),
    Example(
        "normal-tail",
        "A rare event by plain Monte Carlo",
        "With g = f every weight is 1, and only 6 draws in 1,000 pass 2.5. Slide the proposal's "
        "“mean” up to 2.5, and watch the ± shrink.",
        {**_TAIL, "proposal": "Normal(0, 1)"},
        question="Of 10,000 draws from a standard normal, about how many will exceed 2.5?",
    ),
    Example(
        "normal-tail-shifted",
        "A proposal that starts where the event does",
        "Every draw passes 2.5, and one is worth 199 plain ones. Raise “shift” to 3: part of the "
        "event is never drawn, and the estimate settles too low.",
        {**_TAIL, "proposal": "2.5 + Exponential(1)"},
        question="This proposal never lands below 2.5, where nearly all of the normal lies. Can it "
        "still get P(Z > 2.5) right?",
    ),
    Example(
        "gamma-moment-optimal",
        "The perfect proposal: exact from one draw",
        "This g has just the shape of h·f, so every weighted draw equals the answer, 0.2. Nudge "
        "the proposal's “shape”, and the noise is back.",
        {"target": "Gamma(4, 10)", "h": "x^2", "proposal": "Gamma(6, 10)", "n": 10_000},
        question="The proposal has exactly the shape of h·f. How many draws will it take to get "
        "three decimals right?",
    ),
    Example(
        "gamma-normal-is",
        "Looks fine, has infinite variance",
        "The estimate is near the truth, 2.5. But open “Weights”: f/g soars in the right tail, "
        "where a rare draw can outweigh all the others.",
        {
            "target": "Gamma(2.5, 1)",
            "h": "x",
            "proposal": "Normal(2, 2)",
            "self_normalized": True,
            "n": 2000,
        },
        mistake="False: “If the run looks steady, its error bar can be trusted.” Here the variance "
        "is infinite.",
        question="The normal proposal's right tail is lighter than the gamma target's. Will a run "
        "of 2,000 draws show any trouble?",
    ),
    Example(
        "exp-light-tail",
        "Where the variance turns infinite",
        "From a proposal “rate” of 2 up, the variance is infinite. At 1.95 it is finite, but too "
        "large for this n. At 0.5 it is a fifth of plain Monte Carlo's.",
        {"target": "Exponential(1)", "h": "x", "proposal": "Exponential(2.05)", "n": 10_000},
        question="The proposal's tail falls about twice as fast as the target's. Will the estimate "
        "settle faster or slower than a plain average?",
    ),
    Example(
        "gamma-moment-exp",
        "Tuning a proposal for the mean of X²",
        "This g barely beats plain Monte Carlo. Lower the proposal's “rate” until g looks more "
        "like h·f: near 1.2, one draw is worth four plain ones.",
        {"target": "Gamma(2, 5)", "h": "x^2", "proposal": "Exponential(3)", "n": 10_000},
        question="To estimate the mean of X², should the proposal lie left of the target, on top "
        "of it, or to its right?",
        extra=True,
    ),
    Example(
        "exp-tail",
        "The last 0.5% of an exponential",
        "Open “Variance” to find the best “rate”. Then type 5.298317 + Exponential(1) in “Proposal "
        "g”: that is the tail itself, and has no variance.",
        {
            "target": "Exponential(1)",
            "h": "x > 5.298317",
            "proposal": "Exponential(0.2)",
            "n": 10_000,
        },
        question="The event has probability 0.005, and the proposal is five times as wide as the "
        "target. How many plain draws is one of its draws worth?",
        extra=True,
    ),
    Example(
        "gamma-variance-is",
        "Self-normalised weights",
        "Dividing by the sum of the weights cancels any constant in f. Precision is still dear: an "
        "answer good to ±0.001 takes 47 million draws.",
        {
            "target": "Gamma(2.5, 1)",
            "h": "(x - 2.5)^2",
            "proposal": "Exponential(0.4)",
            "self_normalized": True,
            "n": 10_000,
        },
        question="Here 10,000 draws give the answer to about ±0.07, with 95% confidence. How many "
        "would ±0.001 take?",
        extra=True,
    ),
    Example(
        "optimal-signed",
        "The best proposal when h changes sign",
        "The best g has the shape of |h|·f. Every weighted draw is then +0.798 or −0.798, so the "
        "signs still vary, and the variance is 2/π.",
        {"target": "Normal(0, 1)", "h": "x", "proposal": "optimal", "n": 2000},
        mistake="False: “The optimal proposal always has zero variance.” That needs an h that "
        "never changes sign.",
        question="This is the best possible proposal for the mean of a normal. Will every weighted "
        "draw give the exact answer, 0?",
        extra=True,
    ),
)
