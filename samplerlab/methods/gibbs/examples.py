"""Worked examples of Gibbs sampling."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "gibbs-normal",
        "One coordinate at a time",
        "Step through a few moves: each holds x or y still and redraws the other. Then drag rho, "
        "their correlation, towards 1 and watch the moves shrink.",
        {"target": "Normal(rho=0.8)", "n": 1000},
        question="Every move is either level or upright. Can such moves fill a slanted oval?",
    ),
    Example(
        "gibbs-beta-binomial",
        "A count and a chance: beta-binomial",
        "y is a coin's chance of heads, and x its number of heads. Each is easy to draw given the "
        "other. Raise trials: they tie each other down, and the chain slows.",
        {"target": "BetaBinomial(trials=16, a=2, b=4)", "n": 1000},
        question="A coin's chance of heads is unknown, and 1/3 on average. Do its heads in 16 "
        "tosses vary more than if it were exactly 1/3, or less?",
    ),
    Example(
        "gibbs-poisson-gamma",
        "A count and its mean: Poisson–gamma",
        "x is a Poisson count whose mean y is itself random. A plain Poisson's variance equals "
        "its mean: compare the two for x. Lower rate to widen the gap.",
        {"target": "PoissonGamma(shape=2, rate=1)", "n": 2000},
        question="A Poisson count with mean 2 has variance 2. What if its mean is random, and 2 "
        "only on average?",
    ),
    Example(
        "gibbs-posterior",
        "The mean and variance behind some data",
        "x and y are the unknown mean and variance behind 12 measurements, and the cloud shows "
        "which pairs are plausible. Type your own numbers into the target.",
        {"target": "Posterior(4.2, 5.9, 5.1, 3.6, 6.4, 4.8, 5.5, 4.4, 7, 5.3, 3.9, 5)", "n": 1000},
        question="Where the variance y is large, will the plausible means x spread more widely or "
        "less?",
    ),
    Example(
        "gibbs-crawl",
        "Never rejected, yet slow",
        "x and y have correlation 0.99, so holding one leaves the other little room. ESS says how "
        "few independent draws the run is worth. Lower rho to free it.",
        {"target": "Normal(rho=0.99)", "n": 1000, "view": "mixing"},
        mistake="False: “A sampler that never rejects must explore well.”",
        question="x and y have correlation 0.99, and no move is rejected. How many independent "
        "draws are 1,000 of these worth?",
    ),
    Example(
        "gibbs-modes",
        "Two peaks, and one is never found",
        "No level or upright line passes through both peaks, so the chain stays on the one where "
        "it starts. Lower offset until it crosses.",
        {"target": "Modes(offset=4, weight=0.5)", "n": 300},
        question="Two equal peaks lie on a diagonal. What share of the draws will each get?",
    ),
    Example(
        "gibbs-two-counts",
        "Two counts: eggs and chicks",
        "A hen lays y eggs, λ on average, and x of them hatch, each with chance 0.3. Move λ: the "
        "mean and variance of x stay equal, as for any Poisson count.",
        {"target": "dpois(y, lambda) dbinom(x, y, 0.3)", "target.lambda": 8, "n": 1000},
        question="A hen lays a Poisson number of eggs, 8 on average, and each hatches with chance "
        "0.3. What is the variance of the number of chicks?",
        extra=True,
    ),
    Example(
        "gibbs-random-scan",
        "A coin picks the coordinate",
        "Half the time the coin picks the coordinate that was just redrawn, which gains nothing. "
        "Set Scan to “x, then y” and see ESS, the run's worth, rise.",
        {"target": "Normal(rho=0.8)", "n": 2000, "scan": "random", "view": "mixing"},
        question="Does a chain forget its past sooner if a coin picks the coordinate to redraw, or "
        "if x and y take turns?",
        extra=True,
    ),
    Example(
        "gibbs-ring",
        "Hopping across a ring",
        "Step through a few moves. A line through the middle cuts the ring twice, so the curve "
        "drawn from has two humps, and one move can hop the hole.",
        {"target": "Ring", "n": 400},
        question="Must the chain walk round the ring to reach its far side?",
        extra=True,
    ),
    Example(
        "gibbs-typed",
        "Every slice a bell, yet two peaks",
        "Each level or upright slice of this formula is one bell curve, yet the whole has two "
        "peaks, and the chain seldom changes between them. Raise n.",
        {"target": "exp(-(x^2 y^2 + x^2 + y^2 - 8x - 8y)/2)", "n": 500},
        question="x is normal for every fixed y, and y for every fixed x. Must the target have a "
        "single peak?",
        extra=True,
    ),
)
