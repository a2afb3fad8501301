"""The terms that verdicts, hints and narration use."""

from typing import NamedTuple


class Term(NamedTuple):
    """`explanation` gives the plain meaning and what a good value is, in at most 240 characters.

    A spelling is matched as whole words, and also with a capital. Give none that has an everyday
    or a second meaning on some page, such as "weight" or "step".
    """

    spellings: tuple[str, ...]
    explanation: str


TERMS = (
    # Laws
    Term(
        ("law", "laws"),
        "A probability distribution: which values can occur, and how likely each is.",
    ),
    Term(
        ("target",),
        "The law that we want draws from, written f. A sampler is right if the histogram of its "
        "draws settles on it.",
    ),
    Term(
        ("proposal", "proposals"),
        "A value that a sampler suggests and may then reject or weigh, or the easy law g that it "
        "comes from. A good g looks like the target, with tails at least as heavy.",
    ),
    Term(
        ("density", "densities"),
        "A curve whose area over a range is the chance of landing there. Draws crowd where it is "
        "high.",
    ),
    Term(
        ("CDF", "CDFs"),
        "The cumulative distribution function: F(x) is the chance of a value of x or less. It "
        "climbs from 0 to 1, most steeply where the density is highest.",
    ),
    Term(
        ("quantile", "quantiles"),
        "The value below which a given share of a law lies. The 25% quantile has a quarter of "
        "the draws below it, and the 50% quantile is the median.",
    ),
    Term(
        ("uniforms",),
        "Random numbers spread evenly between 0 and 1. Every sampler is a way of reshaping them.",
    ),
    Term(
        ("mass",),
        "Probability, thought of as spread along the axis. “Half of the mass” is a region where "
        "half of the draws should land.",
    ),
    Term(
        ("mode", "modes"),
        "A peak of the density.",
    ),
    Term(
        ("tail", "tails"),
        "The far end of a law, where values are rare. A heavy tail falls off slowly, so very "
        "large values still turn up; a light one falls off fast.",
    ),
    Term(
        ("marginal", "marginals"),
        "The law of one variable alone, whatever the others are. The histogram of that variable "
        "should fit it.",
    ),
    Term(
        ("conditional", "conditionals"),
        "The law of one variable while the others are held fixed: a slice through the target.",
    ),
    Term(
        ("prior",),
        "The law of an unknown quantity before the data are seen.",
    ),
    Term(
        ("likelihood",),
        "How probable the data are, for each value of the unknown quantity.",
    ),
    Term(
        ("posterior",),
        "The law of an unknown quantity after the data are seen: the prior times the likelihood, "
        "scaled to have area 1.",
    ),
    Term(
        ("period",),
        "How many numbers a generator gives before it repeats itself. It should be far more than "
        "any run will use.",
    ),
    # Errors and tests
    Term(
        ("the ±", "standard error", "standard errors", "error bar", "error bars", "SE"),
        "The typical size of an estimate's error from chance alone. The truth is within twice "
        "this in about 19 runs of 20. Four times the draws halve it.",
    ),
    Term(
        ("sd", "sds", "standard deviation"),
        "The standard deviation: the typical distance of a value from the mean. Its square is "
        "the variance.",
    ),
    Term(
        ("infinite variance",),
        "Rare values are so large that the average squared error has no limit. An average may "
        "still settle, but slowly and in jumps, and its error bar cannot be trusted.",
    ),
    Term(
        ("bias", "biased"),
        "An error that does not average out over repeated runs. It does little harm if it is "
        "well below the standard error.",
    ),
    Term(
        ("95% interval", "95% intervals", "confidence interval"),
        "A range round an estimate, made so that it holds the true value in 95 runs of 100.",
    ),
    Term(
        ("central limit theorem",),
        "An average of many independent draws is nearly normal, with an error that falls as "
        "1/√n. It needs a finite variance, and error bars rest on it.",
    ),
    Term(
        ("p-value", "p-values"),
        "The chance of a misfit at least this large if nothing is wrong. A sound run falls below "
        "0.05 one time in 20; below 0.001, suspect a fault. A large one proves nothing.",
    ),
    Term(
        ("KS", "Kolmogorov–Smirnov"),
        "The Kolmogorov–Smirnov test takes the largest gap between the CDF of the draws and the "
        "true one. Sound draws give a p anywhere from 0 to 1; below 0.001, suspect a fault.",
    ),
    Term(
        ("chi-square test", "χ² test"),
        "The chi-square test compares how many draws fall in each cell with how many should. "
        "Sound draws give a p anywhere from 0 to 1; below 0.001, suspect a fault.",
    ),
    Term(
        ("Levene's test", "Levene"),
        "A test of whether the estimators differ in spread. A p below 0.05 suggests that they "
        "do. A larger p does not show that they are equal: with few repeats it often misses a "
        "real difference.",
    ),
    Term(
        ("QQ plot",),
        "The sorted draws, plotted against where they should be. Sound draws lie along the "
        "diagonal, with some scatter at the ends.",
    ),
    # Rejection
    Term(
        ("envelope", "envelopes"),
        "A curve M·g that lies above the target f everywhere. Points are thrown under it, and "
        "kept if they are under f too. The closer it fits, the fewer are wasted; where it dips "
        "below f, the draws are wrong.",
    ),
    Term(
        ("acceptance rate",),
        "The share of proposals that are kept. For rejection, higher is better. For a random "
        "walk, about 20% to 50% is best: nearly 100% means that its steps are too small.",
    ),
    Term(
        ("squeeze",),
        "A cheap curve that lies under the target f. A point below it is kept without working "
        "out f, which saves time and changes no draw.",
    ),
    Term(
        ("hull", "hulls"),
        "The envelope of adaptive rejection, made of tangents to log f. Each new tangent "
        "tightens it.",
    ),
    Term(
        ("chords",),
        "Straight lines between points of log f. They lie under it, so a try below them is kept "
        "without working out f.",
    ),
    Term(
        ("concave", "log-concave"),
        "A concave curve only ever bends downwards, so its tangents lie above it. A density is "
        "log-concave if its logarithm is concave, as a normal's is.",
    ),
    Term(
        ("pole",),
        "A point where a function shoots up to infinity. The area under it can still be finite.",
    ),
    # Estimation
    Term(
        ("plain Monte Carlo",),
        "Draw from the target itself, and take the average. It is the yardstick for cleverer "
        "methods.",
    ),
    Term(
        ("importance sampling", "importance sampler", "importance weights"),
        "Draw from a proposal g in place of the target f, and weigh each draw by f/g to correct "
        "for that. It works well if g is high where the draws matter, and no few weights "
        "dominate.",
    ),
    Term(
        ("self-normalised", "self-normalising"),
        "Dividing by the sum of the weights, in place of n. Then f is needed only up to a "
        "constant, at the price of a small bias that fades as 1/n.",
    ),
    Term(
        ("Pareto k",),
        "How heavy the tail of the largest weights is. Below 0.5 is good; above 0.7, a few draws "
        "may rule the estimate. It is noisy, and ignores h, so it can warn of large weights "
        "where h is 0.",
    ),
    Term(
        ("antithetic",),
        "Draws made in mirrored pairs, from u and 1 − u, so that their errors tend to cancel. It "
        "helps if h only rises or only falls, and can hurt if h is symmetric.",
    ),
    Term(
        ("Sobol",),
        "Sobol points fill the range more evenly than random ones. For a smooth h their error "
        "falls much faster than 1/√n, most of all when n is a power of 2.",
    ),
    Term(
        ("control variate", "control variates"),
        "A second function whose true mean is known. Its error on the same draws is used to "
        "correct the estimate. The more closely it follows h, the more variance it removes.",
    ),
    Term(
        ("strata", "stratum", "stratified"),
        "Equally likely slices of the range, each given its fair share of the draws. That "
        "removes the luck of how many land in each.",
    ),
    Term(
        ("bootstrap",),
        "Judging an estimate by working it out again on many resamples of the data. Their spread "
        "stands in for the spread over fresh data.",
    ),
    Term(
        ("resample", "resamples"),
        "A sample drawn from the values in hand, with replacement: some appear several times, "
        "and others not at all.",
    ),
    Term(
        ("BCa",),
        "The bias-corrected and accelerated interval: the middle of the bootstrap distribution, "
        "shifted to allow for bias and skew. It is usually the most accurate of the three, given "
        "enough data and resamples.",
    ),
    # Chains
    Term(
        ("Markov chain", "Markov chains", "chain", "chains"),
        "A run of draws in which each is made from the one before. In the long run they follow "
        "the target, but neighbours are alike, so they are worth less than independent draws.",
    ),
    Term(
        ("trace", "traces"),
        "A chain's value, plotted step by step. A healthy one is a level, fuzzy band. Slow "
        "drifts and flat stretches are signs of trouble.",
    ),
    Term(
        ("burn-in",),
        "The first steps of a chain, thrown away because they still reflect where it started. It "
        "should last at least until the trace has levelled off.",
    ),
    Term(
        ("warm-up",),
        "Early steps in which a sampler tunes its step size. They are left out of the results.",
    ),
    Term(
        ("mixing", "mixes", "mix"),
        "How quickly a chain forgets where it was and gets round the whole target. With good "
        "mixing, the ESS is a fair share of the steps.",
    ),
    Term(
        ("ESS", "effective sample size", "effective size"),
        "The effective sample size: how many independent draws from the target these are worth. "
        "Aim for several hundred. A run's own estimate can be far too high if it has missed part "
        "of the target.",
    ),
    Term(
        ("autocorrelation", "autocorrelations"),
        "The correlation between a draw and the one a given number of steps later. It is near 0 "
        "for independent draws. In a chain, the sooner it dies away the better.",
    ),
    Term(
        ("τ", "autocorrelation time"),
        "The autocorrelation time: how many steps of a chain are worth one independent draw, so "
        "that ESS = n/τ. Independent draws have τ = 1, and smaller is better.",
    ),
    Term(
        ("R-hat",),
        "R-hat compares chains, and the halves of each, with one another. It is 1 if they agree: "
        "below 1.01 is good, and above 1.1 is bad. It cannot see a peak that all of them miss.",
    ),
    Term(
        ("Hastings factor",),
        "The chance of proposing the step back, divided by that of the step forward. It corrects "
        "for lopsided proposals, and is 1 for symmetric ones.",
    ),
    Term(
        ("geometrically ergodic",),
        "Said of a chain that forgets its start at a steady exponential rate. Without that it "
        "can stick for very long, and its error bars may fail.",
    ),
    Term(
        ("Gibbs",),
        "Gibbs sampling draws each variable in turn, given the others. It never rejects, but "
        "crawls when the variables are strongly correlated.",
    ),
    Term(
        ("slice sampling",),
        "Pick a random height under the density, then a random point where the density is above "
        "that height. It fits its own step to the place.",
    ),
    Term(
        ("MALA",),
        "The Metropolis-adjusted Langevin algorithm: a random walk whose steps drift uphill. It "
        "does best when a little over half are accepted.",
    ),
    Term(
        ("HMC",),
        "Hamiltonian Monte Carlo gives the point a random push, and lets it slide along a path "
        "steered by the slope of log f. It can move far and still be accepted.",
    ),
    Term(
        ("NUTS",),
        "The No-U-Turn Sampler: Hamiltonian Monte Carlo that lengthens each path until it starts "
        "to turn back, so that no length has to be chosen.",
    ),
    Term(
        ("energy error",),
        "How much a simulated path's energy changes, when an exact path's would not. Near 0 the "
        "move is almost surely accepted. It grows with the step size.",
    ),
    Term(
        ("divergence", "divergences", "diverged", "divergent"),
        "A path that blows up because its steps are too long for a narrow part of the target. "
        "There should be none: even a few mean that the chain may be missing that part.",
    ),
    Term(
        ("temperature", "temperatures"),
        "At temperature T a chain follows f to the power 1/T. Heat flattens the valleys, so a "
        "hot chain crosses between peaks. Only T = 1 gives the target.",
    ),
)
