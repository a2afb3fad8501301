"""What each row of figures means, and what a good value is, in at most 240 characters.

A key is one or more labels with " | " between them, and with the wildcards of `fnmatch`. The first
key that fits counts, and a page's own keys come before those of any page.
"""

from samplerlab.glossary.terms import TERMS

_TERM = {spelling: term.explanation for term in TERMS for spelling in term.spellings}

OF_ANY_PAGE = {
    "Mean": (
        "The average of the draws. It should be within about twice the ± of the exact mean; the "
        "± is the typical error from chance alone."
    ),
    "Variance": (
        "The average squared distance of the draws from their mean. It should be within about "
        "twice the ± of the exact value."
    ),
    "Mean of [xy] | Mean of x[₁₂]": (
        "The average of this coordinate over the draws. It should be within about twice the ± of "
        "the exact mean."
    ),
    "Variance of [xy] | Variance Σ*": (
        "The spread of this coordinate, as its average squared distance from its mean. It should "
        "be within about twice the ± of the exact value."
    ),
    "Correlation": (
        "How closely x and y follow a straight line together, from −1 to 1. It should be within "
        "about twice the ± of the exact value."
    ),
    "*% point": (
        "The value that this share of the draws fall below. It should be within about twice the "
        "± of the exact one."
    ),
    "P(*)": (
        "The share of the draws for which this holds. It should be within about twice the ± of "
        "the exact probability."
    ),
    "Fit (KS)": _TERM["KS"],
    "Fit (chi-square)": _TERM["chi-square test"],
    "Test of fit": (
        "A test of whether the draws follow the target. It needs more draws, or more different "
        "values, than this run has."
    ),
    "Acceptance rate": (
        "The share of the tries that were kept. Higher means less waste, as long as the envelope "
        "covers the target. It should be within about twice the ± of the exact rate."
    ),
    "Evaluations of f": (
        "How many times the target f had to be worked out. Plain rejection does so for every "
        "try, so fewer is better."
    ),
    "n for ±*": (
        "How many draws it takes for the 95% interval to be this narrow. One more decimal takes "
        "100 times as many. With an infinite variance, no number is sure to do."
    ),
    "Estimate": (
        "This run's answer. The ± is its typical error from chance alone, so the exact value "
        "should be within about twice that."
    ),
    "ESS | Effective size*": _TERM["ESS"],
    "ESS of *": (
        "How many independent draws the chain is worth, for the mean of this variable. Aim for "
        "several hundred. The run's own figure can be far too high if it has missed a peak."
    ),
    "ESS, slower axis": (
        "How many independent draws the run is worth, for whichever of x and y mixes worse. Aim "
        "for several hundred. It can be far too high if a peak was missed."
    ),
    "Autocorr. time τ": _TERM["τ"],
    "R-hat": _TERM["R-hat"],
    "R-hat of halves": (
        "It compares the first half of the chain with the second, and is 1 if they agree. Below "
        "1.01 is good, and above 1.1 is bad. It cannot see a peak that both halves miss."
    ),
}

OF_PAGE = {
    "uniform_generators": {
        "Period": _TERM["period"],
        "Uniformity (KS)": (
            "A test of whether the numbers are spread evenly from 0 to 1, in any order. A p "
            "below 0.001 says that they are not. A p of almost 1 is suspect too: more even than "
            "chance."
        ),
        "Pairs (χ²)": (
            "A test of whether pairs of successive numbers fill the square evenly. Sound numbers "
            "give a p anywhere from 0 to 1; below 0.001, suspect a pattern."
        ),
        "Triples (χ²)": (
            "A test of whether triples of successive numbers fill the cube evenly. Sound numbers "
            "give a p anywhere from 0 to 1; below 0.001, suspect a pattern."
        ),
        "Lag-1 correlation": (
            "The correlation between each number and the next. It should be near 0, but that "
            "rules out only a straight-line pattern."
        ),
        "Planes of triples": (
            "Triples from a multiply-and-remainder generator lie on parallel planes. This counts "
            "them, in the direction where they are furthest apart. Hundreds is good; a few dozen "
            "is bad."
        ),
        "Gap between planes": (
            "The width of the widest empty slabs in the unit cube, where no triple ever lands. "
            "Smaller is better: 0.01 or more is coarse."
        ),
    },
    "inverse_cdf": {
        "Comparisons": (
            "How many times the search compares u with the CDF, on average, to make one draw. "
            "Fewer is faster."
        ),
        "Share that hangs": (
            "The share of the searches that would never end, because their sum never reaches u. "
            "Anything above 0 is a bug."
        ),
        "u = *": (
            "What the method makes of this one u, beside the exact value. The more digits agree, "
            "the better. A u near 0 or 1 tests the far tails."
        ),
        "Largest error": (
            "The furthest that the approximate formula gets from the exact normal quantile. More "
            "draws do not shrink it."
        ),
        "It is at u": ("The uniform number at which the formula's error is largest."),
        "x ≤ *": (
            "The share of the uniforms that gave this value or less, beside the point at which "
            "(0, 1) is cut. They should agree to within about twice the ±."
        ),
        "Mean, NumPy | Variance, NumPy": (
            "The same figure for as many draws from NumPy's own sampler. It uses other random "
            "numbers, so expect it to differ by a ± or two."
        ),
        "Fit, NumPy": (
            "The same test of fit, on NumPy's own draws. It shows what a sound sampler gives: a "
            "p anywhere from 0 to 1, and seldom below 0.001."
        ),
        "Uniformity (KS)": (
            "A test of whether F(X) is spread evenly from 0 to 1, as it is when F is continuous "
            "and the draws are right. A p below 0.001 says that it is not."
        ),
        "Mean of F(X)": (
            "The average of the draws after each is put back into the CDF. If that makes them "
            "uniform, it is near 1/2."
        ),
        "Variance of F(X)": (
            "The variance of the draws after each is put back into the CDF. If that makes them "
            "uniform, it is near 1/12 = 0.083."
        ),
    },
    "box_muller": {
        "Acceptance rate": (
            "The share of the points in the square that fall inside the circle, and so are used. "
            "It should be near π/4 = 0.785."
        ),
        "Independence (χ²)": (
            "A test of whether x tells anything about y. Independent pairs give a p anywhere "
            "from 0 to 1; below 0.001, suspect a link."
        ),
    },
    "transformations": {
        "Uniforms per draw": (
            "How many uniform numbers one draw uses up, on average. Fewer is faster."
        ),
        "Covariance Σ*": (
            "How the two coordinates vary together: positive if they rise together. It should be "
            "within about twice the ± of the value asked for."
        ),
    },
    "accept_reject": {
        "Tries per draw": (
            "How many tries it takes, on average, to keep one draw. The best possible is 1. If f "
            "has area 1 and the envelope covers it, this is M."
        ),
        "Smallest valid M": (
            "The highest value of f/g. This M just lifts the envelope over the target: a lower "
            "one gives wrong draws, and a higher one wastes tries. “none” means that no M will "
            "do."
        ),
    },
    "squeezed_rejection": {
        "Evaluations saved": (
            "The share of the tries that fell under the squeeze, and so were kept without "
            "working out f. Higher is better, and it cannot pass the acceptance rate."
        ),
    },
    "adaptive_rejection": {
        "Last hull accepts": (
            "The share of tries that the final envelope would keep. It nears 1 as tangents are "
            "added."
        ),
    },
    "ratio_of_uniforms": {
        "Acceptance rate": (
            "The share of the points in the rectangle that fell inside the region, and were "
            "kept. Higher means less waste; about 0.73 is usual for a bell shape centred on 0."
        ),
        "Rate if shifted": (
            "The acceptance rate that there would be with the target's peak moved to 0. Moving "
            "the draws back afterwards costs nothing."
        ),
        "Rate unshifted": (
            "The acceptance rate that there would be without moving the target's peak to 0."
        ),
        "Gain from the shift": (
            "How many times as many tries are kept with the peak moved to 0. Above 1, the shift "
            "helps."
        ),
    },
    "tailored_envelopes": {
        "Tangent at a": (
            "How far from the peak the envelope touches the target. Beyond 0.81 it dips under "
            "the target on the far side of the circle."
        ),
        "Mean of cos x": (
            "The average cosine of the angles: near 1 if they gather at 0, and near −1 if at π. "
            "It should be within about twice the ± of the exact value."
        ),
        "Pole's weight r": (
            "The share of the tries that come from the envelope's first part, which covers the "
            "values nearest 0. It is not the acceptance rate."
        ),
        "r (not a rate)": (
            "The share of the Liu–Martin–Syring envelope that covers the values nearest 0. It is "
            "easily mistaken for that method's acceptance rate, which is lower."
        ),
        "Mean of ln x": (
            "The average logarithm of the draws, which can be held even when x itself would "
            "round to 0. It should be within about twice the ± of the exact value."
        ),
        "NumPy's zeros": (
            "The share of NumPy's own gamma draws that are too small for a computer, and round "
            "to exactly 0. A true gamma draw is never 0."
        ),
        "[1-9]. *": (
            "The share of its tries that this method keeps at this shape. Higher is better, and "
            "the methods are ranked by their exact rates."
        ),
    },
    "monte_carlo": {
        "Standard error": _TERM["standard error"],
        "Variance v": (
            "The variance of what one draw contributes. The estimate's standard error is √(v/n), "
            "so halving v is as good as doubling n."
        ),
        "Antithetic estimate": (
            "The estimate from as many draws made in mirrored pairs, u and 1 − u. It tends to be "
            "closer if h only rises or only falls, and further off if h is symmetric."
        ),
        "Sobol estimate": (
            "The estimate from as many Sobol points, which are spread more evenly than random "
            "ones. For a smooth h it is usually far closer."
        ),
        "Share of hits": (
            "The share of the points that landed inside the region. The estimate is this share, "
            "scaled up. It should be within about twice the ± of the exact share."
        ),
        "With control": (
            "The estimate after correcting it by the error of the control, a function whose true "
            "mean is known. Its ± should be smaller than the plain one."
        ),
        "With strata": (
            "The estimate when each equally likely slice of the range gets its fair share of the "
            "draws. Its ± should be smaller than the plain one."
        ),
        "Gain from *": (
            "The plain variance divided by this method's: how many plain draws one of its draws "
            "is worth. Above 1 it helps."
        ),
        "v with *": (
            "The variance per draw that is left with this method. The further below the plain v, "
            "the better."
        ),
        "Coefficient β": (
            "How much of the control's error is taken off the estimate. The best value is the "
            "slope of h against the control."
        ),
        "RMS error, *": (
            "The typical error of this method over the repeats: the root of the mean squared "
            "error. Smaller is better."
        ),
        "Spread, *": (
            "How widely this method's estimates scatter over the repeats, by a measure that a "
            "few wild ones cannot upset. Smaller is better, if there is a true value to be near."
        ),
        "Exact value": ("The true value of the integral, worked out without random numbers."),
        "Coverage*": (
            "The share of the repeats whose 95% interval holds the exact value. It should be "
            "near 0.95. Much less means that the error bars are too narrow."
        ),
        "Mean of repeats": (
            "The average of all the repeats' estimates. It should be within about twice the ± of "
            "the exact value."
        ),
        "Their sd": (
            "How much the estimate really varies from one repeat to the next. This is what a "
            "single run's standard error tries to tell."
        ),
        "Median reported SE": (
            "The standard error that a typical run reports for itself. It should match the real "
            "spread of the repeats; if it is lower, runs are too sure of themselves."
        ),
    },
    "importance_sampling": {
        "Plain Monte Carlo": (
            "The estimate from as many draws of the target itself, with no weights. Importance "
            "sampling pays if its own ± is smaller than this one."
        ),
        "Variance: plain ÷ this": (
            "How many plain Monte Carlo draws one weighted draw is worth. Above 1 the proposal "
            "helps, and below 1 it hurts."
        ),
        "… if plain": (
            "The figure in the row above, for plain Monte Carlo: draws from the target itself, "
            "with no weights. A good proposal makes the row above the smaller one."
        ),
        "Pareto k": _TERM["Pareto k"],
        "ESS": (
            "The effective sample size: how many equally weighted draws these are worth. Near n "
            "means even weights. It ignores h, so a proposal aimed at a rare event can be "
            "excellent with a low ESS."
        ),
        "Largest w ÷ Σw": (
            "The share of all the weight that the heaviest draw holds. It is 1/n if the weights "
            "are equal. At a tenth or more, one draw can sway the answer."
        ),
        "Share with w = 0": (
            "The share of the draws that fell where the target is 0. They are wasted, but do no "
            "other harm."
        ),
        "Variance per draw": (
            "The variance of what one weighted draw contributes. The estimate's standard error "
            "is the root of this over n, so smaller is better."
        ),
        "Best * in range": (
            "The value of this parameter of the proposal that gives the least variance, among "
            "those on the chart."
        ),
    },
    "compare_estimators": {
        "*: n × Var": (
            "The variance of this figure over the repeats, times n. It hardly depends on n, so "
            "it is a fair score: half as much needs half the draws."
        ),
        "*: mean | Ratio, *": (
            "The average of this method's estimates over the repeats. It should be within about "
            "twice the ± of the exact value."
        ),
        "Levene's test": _TERM["Levene"],
        "MSE, *": (
            "The mean squared error of this method's estimates: their variance plus their bias "
            "squared. Smaller is better."
        ),
        "Bias, *": (
            "How far this method's estimates are from the exact value on average. It fades as "
            "1/n, and does little harm once it is well below their spread."
        ),
        "Numerator": (
            "The mean of weight × h, averaged over the repeats. Divided by the denominator, it "
            "gives the estimate."
        ),
        "Denominator": (
            "The mean weight, averaged over the repeats. It estimates the area under f, which is "
            "why f need not have area 1."
        ),
    },
    "sir": {
        "ESS": (
            "The effective sample size: how many independent draws from the target the m "
            "weighted draws are worth. The resample is worth no more, however many are picked. "
            "Aim for several hundred."
        ),
        "Distinct *": (
            "How many different draws were picked at least once, beside the number to expect "
            "from these weights. Far fewer than n means that the resample is mostly repeats."
        ),
        "Largest weight": (
            "The share of all the weight that the heaviest draw holds. It is 1/m if the weights "
            "are equal. At a tenth or more, one value fills much of the resample."
        ),
        "log ∫f": (
            "The logarithm of the area under f, estimated by the mean weight. It is 0 if f has "
            "area 1."
        ),
        "log evidence": (
            "The logarithm of how probable the data are, averaged over the prior. It is used to "
            "compare models, and should be within about twice the ± of the exact value."
        ),
        "Circular mean": (
            "The direction in which the angles point on average, in radians. Unlike the ordinary "
            "mean, it knows that 0 and 2π are the same place."
        ),
        "Resultant length": (
            "How tightly the angles gather: 1 if they all point one way, and near 0 if they are "
            "spread round the circle."
        ),
        "Ordinary mean": (
            "The plain average of the angles as numbers. If they gather on both sides of 0 = 2π, "
            "it points the opposite way."
        ),
    },
    "bootstrap": {
        "Estimate": (
            "The statistic of the data themselves. The bootstrap does not improve it, but says "
            "how far off it may be."
        ),
        "Bias | Bootstrap bias": (
            "The average of the resamples' statistics, minus that of the data. It estimates how "
            "far off the statistic is on average, and matters little if well below the standard "
            "error."
        ),
        "Standard error": (
            "The spread of the statistic over the resamples. It estimates how much the statistic "
            "would vary with fresh data. More data shrink it; more resamples do not."
        ),
        "Exact bootstrap *": (
            "What the bootstrap would give with endless resamples of these data. The gap from "
            "the run's figure is the luck of resampling; the gap from the truth stays."
        ),
        "True bias": (
            "How far off the statistic really is on average, over fresh data from the true law."
        ),
        "Bootstrap bias, averaged over all data": (
            "The bias that the bootstrap reports on average, over all the data that the true law "
            "could give. If it worked here, this would match the true bias."
        ),
        "Its share of the true bias": (
            "How much of the true bias the bootstrap finds on average. It would be 1 if the "
            "bootstrap worked here."
        ),
        "Resamples that repeat the extreme": (
            "The share of the resamples that hold the most extreme value of the data, and so "
            "give just the same statistic. It stays above 63% however many data there are."
        ),
        "Unbiased estimate": (
            "The most extreme value, moved outwards by just enough to be right on average for "
            "this law."
        ),
        "Percentile*": (
            "The middle of the resamples' statistics, taken as the interval. It is the simplest, "
            "and tends to be too narrow with few data."
        ),
        "Basic*": (
            "The percentile interval, mirrored about the estimate. It takes the resamples' "
            "errors to be like the estimate's own."
        ),
        "BCa*": _TERM["BCa"],
    },
    "metropolis_hastings": {
        "Acceptance rate": (
            "The share of the proposed steps that were taken. For a random walk on a line, about "
            "0.3 to 0.5 is best: near 1 the steps are too small, and near 0 too large. For "
            "independent proposals, higher is better."
        ),
    },
    "gibbs": {
        "Lag-1 *": (
            "The correlation between this variable and its value one sweep later. Near 0 is "
            "good; near 1, the chain crawls. For a normal target, taken in turn, it is ρ²."
        ),
    },
    "hamiltonian": {
        "Acceptance rate": (
            "The share of the proposed moves that were taken. About 0.6 is best for MALA, and "
            "0.65 to 0.9 for HMC. Near 1, a larger step would do the same work for less."
        ),
        "Mean acceptance": (
            "The average chance of acceptance over the points of each path. About 0.8 is the "
            "usual aim; much less means that the step is too large."
        ),
        "Divergences": _TERM["divergence"],
        "Gradients per draw": (
            "How many times the slope of log f was worked out for each draw. This is the cost, "
            "to be set against the ESS."
        ),
        "Step size": (
            "The step ε that the draws were made with, after any warm-up. Too small a step "
            "crawls, and too large a one is rejected."
        ),
    },
    "compare_chains": {
        "ESS per 1000 evals": (
            "How many independent draws each sampler yields for 1,000 evaluations of the target "
            "or its slope. This is the fair score, and higher wins, as long as no peak was "
            "missed."
        ),
        "Mean's error, in sds": (
            "How far the chains' means are from the true mean, in standard deviations of the "
            "target. Smaller is better. Near 1, part of the target has probably been missed."
        ),
        "Acceptance": (
            "The share of the proposed moves that were taken. The best value differs: about 0.35 "
            "for a random walk, 0.6 for MALA and 0.8 for HMC. Gibbs and slice sampling never "
            "reject."
        ),
        "Step size used": (
            "The step that each sampler ran with, after any tuning. Gibbs has none."
        ),
    },
    "high_dimensions": {
        "Rejection keeps": (
            "The share of its tries that rejection keeps in the highest dimension. Each "
            "dimension divides it by σ. “none” means that this run kept no try at all."
        ),
        "Walk's ESS/n": (
            "What one step of the random walk is worth, in independent draws. Higher is better. "
            "It falls only as 1/d, which is why chains win in many dimensions."
        ),
        "Weights' ESS/n": (
            "What one weighted draw is worth, in independent draws. Higher is better. The run's "
            "own figure cannot fall below 1/n, so it can be far above the exact one."
        ),
        "Walk accepts": (
            "The share of the random walk's steps that were taken. The best is 0.44 in one "
            "dimension, and falls towards 0.234 in many."
        ),
        "Step × √d": (
            "The walk's step, times the root of the dimension. About 2.4 is best in any "
            "dimension, so the steps must shrink as 1/√d."
        ),
    },
    "tempering": {
        "Other peak's share": (
            "The share of the draws on a peak away from the start. It should be within about "
            "twice the ± of the exact share; 0 means that the peak was never found."
        ),
        "Same, by Metropolis": (
            "The same share for a plain Metropolis chain, with no hot chains to help it. If it "
            "is far from the exact share, tempering was needed."
        ),
        "Lowest swap rate": (
            "How often the two neighbouring temperatures that swap least do so. About 0.2 or "
            "more is good. Near 0, what the hot chains find never reaches the cold one."
        ),
        "Best x visited": (
            "The place with the highest f that the walker came across. It should be at the "
            "target's highest peak."
        ),
        "Final x": (
            "Where the walker ended as it cooled. If it cooled too fast, this can be a lower "
            "peak than the highest."
        ),
        "f at the *": (
            "The height of the target there, beside that of its highest peak. The closer, the "
            "better."
        ),
    },
    "check_draws": {
        "Autocorrelation": (
            "The correlation between each draw and the next. For independent draws it is within "
            "about 2/√n of 0."
        ),
        "P(X *": (
            "The share of the draws in one tail, beside the law's. A histogram hides errors there. "
            "The two should be close."
        ),
        "All tests together": (
            "The chance that right draws would look this bad on any of the tests, allowing for "
            "there being several. Below 0.01, suspect a fault. A large p means that none was "
            "found, not that there is none."
        ),
    },
}
