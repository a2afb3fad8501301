"""Worked examples of transformations."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "gamma-from-logs",
        "Gamma: a sum of waiting times",
        "Each −ln u is an exponential waiting time, and a draw adds up k of them. Raise “Shape k”: "
        "the sum moves right and grows more like a bell.",
        {"recipe": "gamma", "shape": 3, "scale": 2, "n": 2000},
        question="Add three independent waiting times, each with mean 2 and variance 4. What are "
        "the mean and variance of the total?",
    ),
    Example(
        "binomial-sum",
        "Binomial: count the successes",
        "Each of ten uniforms is a success or a failure, by the side of the line that it falls on. "
        "Slide “p”: the uniforms stay put, and only the line moves.",
        {"recipe": "binomial", "trials": 10, "p": 0.6, "n": 1000},
        question="Ten trials each succeed with probability 0.6. How often will there be exactly 6 "
        "successes?",
    ),
    Example(
        "mixture-direct",
        "A mixture: pick a part, then draw from it",
        "One uniform picks which of two normals to draw from. Slide “weight 1”: the peaks stay in "
        "place, and trade their shares.",
        {"recipe": "mixture", "target": "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)", "n": 10_000},
        question="A third of the draws come from a normal at −3 and the rest from one at 5, each "
        "with variance 4. Is the overall variance 4 too?",
    ),
    Example(
        "poisson-arrivals",
        "Poisson: count the arrivals",
        "Add up exponential waits, and count the arrivals before time 1. Raise “λ”, and watch "
        "“Uniforms per draw”: it is λ + 1.",
        {"recipe": "poisson", "rate": 4, "n": 1000},
        question="Arrivals come at random, 4 per unit of time on average, and each wait takes one "
        "uniform. How many does a count up to time 1 take?",
    ),
    Example(
        "chi-square",
        "χ²: a sum of squared normals",
        "A draw adds up the squares of “df” standard normals. Set it to 1: P(X ≤ 1) is then the "
        "68% of a normal that lies within one standard deviation.",
        {"recipe": "chi-square", "df": 3, "n": 2000},
        question="Square three standard normals and add them up. What is the mean, and is the "
        "histogram symmetric?",
    ),
    Example(
        "student-t",
        "Student's t: a normal with a random scale",
        "Each normal is multiplied by a random scale W, and a large W makes a far draw. Raise "
        "“df”: W closes in on 1, and t on the normal.",
        {"recipe": "student-t", "df": 5, "n": 5000},
        question="Multiply each normal draw by a random scale that is usually near 1. What does "
        "that do to the tails?",
    ),
    Example(
        "mvn-cholesky",
        "Two correlated normals",
        "A matrix L, the Cholesky factor of the covariance Σ, shears a round cloud. Slide “Σ₁₂” "
        "towards either end, and the cloud flattens almost to a line.",
        {"recipe": "multivariate-normal", "covariance": "4, 2; 2, 3", "mean": "0, 0", "n": 2000},
        question="A round cloud of normals is given variances 4 and 3, and covariance 2. Which way "
        "will it lean?",
    ),
    Example(
        "beta-from-logs",
        "Beta: one sum's share of another",
        "A draw is the share that the first 2 of 7 waiting times have in their total. Raise “a” "
        "and “b” together, and the share varies less.",
        {"recipe": "beta", "a": 2, "b": 5, "n": 10_000},
        question="Add up 7 random waiting times. On average, what share of the total do the first "
        "2 make up?",
        extra=True,
    ),
    Example(
        "chi-square-from-logs",
        "χ² with even degrees of freedom, from logs",
        "−2 ln u has the law of two squared normals added up, so three uniforms do the work of six "
        "normals. Raise “df / 2” to add terms.",
        {"recipe": "chi-square-logs", "df": 6, "n": 2000},
        question="Each draw adds up three values of −2 ln u. What will the mean be?",
        extra=True,
    ),
    Example(
        "student-t-no-root",
        "Student's t with a square root left out",
        "The scale W should be the square root of an inverse-gamma draw. Without the root, the "
        "“97.5% point” is over 4, where it should be 2.57.",
        {"recipe": "student-t", "df": 5, "n": 5000, "mistake": "no-root"},
        mistake="Mistake: multiplying a normal by its random variance, and not by the square root "
        "of it.",
        question="A normal is multiplied by its random variance, where the square root was meant. "
        "Will the tails be too light or too heavy?",
        extra=True,
    ),
    Example(
        "poisson-underflow",
        "Poisson from a product that rounds to 0",
        "Uniforms are multiplied until they fall below exp(−λ), which a computer rounds to 0 past "
        "λ = 745. Lower “λ” to 700, and the draws are right again.",
        {"recipe": "poisson-product", "rate": 800, "n": 1000},
        mistake="Mistake: multiplying hundreds of uniforms, where adding their logarithms is safe. "
        "The product rounds to 0.",
        question="Count the uniforms that it takes for their product to fall below exp(−800). On a "
        "computer, will the mean count be 800?",
        extra=True,
    ),
    Example(
        "binomial-library-call",
        "A library call hides the trials",
        "These draws come from NumPy's own binomial, so they fit, but no trial was made. Set “Make "
        "a common mistake” to “None” to see the trials.",
        {"recipe": "binomial", "trials": 10, "p": 0.6, "n": 1000, "mistake": "library-call"},
        mistake="Mistake: calling a library's binomial to show that a sum of trials is binomial. "
        "That assumes what was to be shown.",
        question="These draws come straight from NumPy's binomial. If they fit, does that show "
        "that a sum of ten trials is binomial?",
        extra=True,
    ),
)
