"""Worked examples of the inverse CDF."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "exp-inverse",
        "Exponential waiting times",
        "Restart and step: each uniform height u goes across to the CDF F, and drops to a draw x. "
        "Raise “rate”: F steepens, and the draws crowd towards 0.",
        {"target": "Exponential(1)", "n": 100},
        question="The heights u are spread evenly. Will the draws pile up where the CDF is steep, "
        "or where it is flat?",
    ),
    Example(
        "numerical-inverse",
        "Any density that you can type",
        "No formula for the inverse is needed: it is found numerically. Steep stretches of the CDF "
        "become peaks. Type a density of your own in “Target f”.",
        {"target": "(1 + cos^2(x) + 2 sin^2(2x)) exp(-x^2/2)", "n": 5000},
        question="No formula inverts this CDF, so it is done numerically. Will 5,000 draws show "
        "any error from that?",
    ),
    Example(
        "discrete-uniform",
        "A fair die",
        "The CDF is a staircase of six equal steps, so ⌊6u⌋ + 1 is the roll. Set “Method” to "
        "“Search from the lowest value”: that takes 3.5 comparisons a roll.",
        {"target": "DiscreteUniform(1, 6)", "n": 1000},
        question="A uniform u is turned into the roll of a die. Which values of u give a 3?",
    ),
    Example(
        "table-inverse",
        "Your own table of probabilities",
        "Each value's step in the CDF is as tall as its probability. Type other values and "
        "probabilities in “Target f”, then open “Cut points”.",
        {"target": "Table(1: 0.2, 2: 0.5, 5: 0.3)", "n": 1000},
        question="The values 1, 2 and 5 have probabilities 0.2, 0.5 and 0.3. Which value does u = "
        "0.6 give?",
    ),
    Example(
        "poisson-inverse",
        "Poisson counts, by a search",
        "The search adds up probabilities from 0 until it passes u. Raise “rate”, and "
        "“Comparisons” grows. Then set “Method” to “Search from the median”.",
        {"target": "Poisson(4)", "n": 1000},
        question="The search tries 0, 1, 2, … until the CDF passes u. For a Poisson law of mean 4, "
        "how many comparisons will a draw take?",
    ),
    Example(
        "cauchy-inverse",
        "Cauchy: a law with no mean",
        "Press “New draw” a few times. The “25% point” and the “75% point” stay near −1 and 1, but "
        "“Mean” jumps about, however large n is.",
        {"target": "Cauchy(0, 1)", "n": 2000},
        question="The Cauchy law is symmetric about 0. Which will 2,000 draws pin down better: its "
        "quartiles, or its mean?",
    ),
    Example(
        "exp-rate-as-scale",
        "A rate mistaken for a scale",
        "The code multiplies by the rate where it should divide, so the mean is 2, not 0.5. Set "
        "“rate” to 1: a test there would never find the bug.",
        {"target": "Exponential(2)", "n": 1000, "mistake": "rate-as-scale"},
        mistake="Mistake: multiplying −ln u by an exponential's rate. It has to be divided by it.",
        question="An exponential of rate 2 is −ln(u) divided by 2. This code multiplies by 2 "
        "instead. What mean will it give?",
    ),
    Example(
        "discrete-not-uniform",
        "F(X) is not always uniform",
        "Put each draw X back into its own CDF F. With a staircase, F(X) can land only on the tops "
        "of the steps. Type Normal(0, 1) in “Target f”, and it is flat.",
        {"target": "Binomial(4, 5/8)", "n": 2000, "view": "reverse"},
        mistake="False: “Put any random variable into its own CDF, and the result is uniform.” The "
        "CDF has to be continuous.",
        question="Draw X from a binomial law, and put it into its own CDF. Will F(X) be uniform?",
    ),
    Example(
        "bernoulli",
        "A biased coin",
        "One cut splits the uniforms into 0s and 1s. Slide “p”: the uniforms stay as they are, and "
        "only those that the cut passes change their value.",
        {"target": "Bernoulli(0.3)", "n": 1000},
        question="A coin shows 1 with probability 0.3, and otherwise 0. Going by its CDF, which "
        "values of u give a 1?",
        extra=True,
    ),
    Example(
        "triangular",
        "A triangular law",
        "A density made of two straight lines has a CDF made of two parabolas, which square roots "
        "invert. Slide “mode”, and the steepest point of F follows it.",
        {"target": "Triangular(-1, 0, 1)", "n": 2000},
        question="The density is a triangle from −1 to 1. A quarter of the draws will fall below "
        "some value: is it −0.5?",
        extra=True,
    ),
    Example(
        "binomial-inverse",
        "A binomial, one draw at a time",
        "Restart and step through all 30 draws. The search climbs the staircase from 0, so a draw "
        "of x takes x + 1 comparisons.",
        {"target": "Binomial(10, 0.3)", "n": 30},
        question="The search starts at 0 and climbs until the CDF passes u. How many comparisons "
        "does a draw of 3 take?",
        extra=True,
    ),
    Example(
        "binomial-table",
        "A binomial, as pieces of the unit interval",
        "Each value owns a piece of (0, 1) as long as its probability, and gets the uniforms that "
        "land there. Slide “p”, and watch the cuts move.",
        {"target": "Binomial(4, 5/8)", "n": 10_000, "view": "detail"},
        question="In 4 trials that each succeed with probability 5/8, which number of successes "
        "owns the longest piece of (0, 1)?",
        extra=True,
    ),
    Example(
        "poisson-large",
        "Poisson with mean 1,000: a long search",
        "A search from 0 takes 1,001 comparisons a draw. Set “Method” to “Search from the median”, "
        "which needs about 27.",
        {"target": "Poisson(1000)", "n": 5000, "seed": 2},
        question="The search starts at 0, and the mean is 1,000. How many comparisons will a draw "
        "take, and where would you rather start?",
        extra=True,
    ),
    Example(
        "normal-rational",
        "A normal, from an approximate inverse",
        "A short formula stands in for the normal's inverse CDF. “Error” shows that it is off by "
        "up to 0.003. That starts to matter at about n = 300,000.",
        {"target": "Normal(0, 1)", "method": "rational", "n": 500},
        question="This formula for the normal's inverse CDF is off by up to 0.003. Can 500 draws "
        "show that?",
        extra=True,
    ),
    Example(
        "far-tail-inverse",
        "A normal between 10 and 11",
        "A normal lands here with probability 8 × 10⁻²⁴, so waiting for such draws is hopeless. "
        "Inverting the CDF of this stretch alone takes one uniform each.",
        {"target": "exp(-x^2/2) on (10, 11)", "n": 2000},
        question="A standard normal is known to lie between 10 and 11. What will the mean of the "
        "draws be?",
        extra=True,
    ),
    Example(
        "normal-misprinted",
        "A normal formula, used outside its range",
        "The approximate inverse T(u) holds only for u ≤ ½. Used for every u, it loses the left "
        "tail. Lower n to 500, and “Fit (KS)” no longer notices.",
        {
            "target": "Normal(0, 1)",
            "method": "rational",
            "mistake": "misprinted-quantile",
            "n": 50_000,
        },
        mistake="Mistake: using an approximation to the normal's inverse CDF on all of (0, 1), "
        "when it holds on only half.",
        question="A formula that is meant for u ≤ ½ is used for every u. Which part of the "
        "normal's bell will suffer?",
        extra=True,
    ),
    Example(
        "binomial-from-one",
        "A search that skips the value 0",
        "Without P(X = 0) the sums never reach 1, so a large u is never passed. Lower “p” to 0.1, "
        "and “Share that hangs” rises from 3% to 35%.",
        {"target": "Binomial(10, 0.3)", "n": 1000, "mistake": "sum-from-one"},
        mistake="Mistake: adding up a binomial's probabilities from 1, when its values start at 0.",
        question="This search adds up P(X = 1), P(X = 2), … until it passes u, and forgets P(X = "
        "0). What happens when u = 0.99?",
        extra=True,
    ),
    Example(
        "poisson-stale-counter",
        "A search whose counter is not reset",
        "The counter k starts at 4, left over from an earlier draw. The terms shrink too soon, so "
        "95% of searches never end. Raise “Stale k”: it gets worse.",
        {"target": "Poisson(4)", "n": 1000, "mistake": "stale-counter", "leftover": 4},
        mistake="Mistake: not setting the counter of a Poisson search back to 0 before each draw.",
        question="This Poisson search starts with its counter at 4, not 0. Will the draws just be "
        "4 too large?",
        extra=True,
    ),
)
