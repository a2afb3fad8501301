"""Worked examples of transformations."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "gamma-from-logs",
        "Gamma from logs",
        "Raise k: each draw keeps its terms and gains more. Then type a shape of 2.5.",
        {"recipe": "gamma", "shape": 3, "scale": 2, "n": 2000},
    ),
    Example(
        "chi-square-from-logs",
        "Even χ² from logs",
        "−2 ln u is χ² on 2 degrees of freedom, so three uniforms do the work of six normals.",
        {"recipe": "chi-square-logs", "df": 6, "n": 2000},
    ),
    Example(
        "beta-from-logs",
        "Beta(2, 5) from seven logs",
        "The draw is the share of the first 2 of 7 exponentials. Raise a and b together.",
        {"recipe": "beta", "a": 2, "b": 5, "n": 10_000},
    ),
    Example(
        "chi-square",
        "χ² from squared normals",
        "Try df = 1, where P(X ≤ 1) is the 68% of a normal within one standard deviation.",
        {"recipe": "chi-square", "df": 3, "n": 2000},
    ),
    Example(
        "student-t",
        "Student's t as a scale mixture",
        "The far draws are those with a large scale W. Raise df, and W closes in on 1.",
        {"recipe": "student-t", "df": 5, "n": 5000},
    ),
    Example(
        "student-t-no-root",
        "Student's t without the root",
        "The histogram of W misses its curve, and the 97.5% point is far too high.",
        {"recipe": "student-t", "df": 5, "n": 5000, "mistake": "no-root"},
        mistake="The scale W of Student's t is taken to be inverse-gamma, not its square.",
    ),
    Example(
        "binomial-sum",
        "Binomial from ten Bernoullis",
        "Slide p: the uniforms stay put, and the line decides which are successes.",
        {"recipe": "binomial", "trials": 10, "p": 0.6, "n": 1000},
    ),
    Example(
        "binomial-library-call",
        "A library call shows nothing",
        "The histogram fits, since NumPy is right. But there are no trials to look at.",
        {"recipe": "binomial", "trials": 10, "p": 0.6, "n": 1000, "mistake": "library-call"},
        mistake="A library's binomial call is offered as a demonstration of the Bernoulli sum.",
    ),
    Example(
        "poisson-arrivals",
        "Poisson from arrivals",
        "Count the arrivals by time 1. Raise λ and watch the cost, λ + 1 uniforms a draw.",
        {"recipe": "poisson", "rate": 4, "n": 1000},
    ),
    Example(
        "poisson-underflow",
        "A product that underflows",
        "Right at λ = 700, and stuck near 745 from there on. Slide λ across.",
        {"recipe": "poisson-product", "rate": 800, "n": 1000},
        mistake="Uniforms are multiplied down to e^−λ, which rounds to 0 past λ = 745.133.",
    ),
    Example(
        "mixture-direct",
        "A mixture of two normals",
        "Choose a component, then draw from it. Slide a weight: only the dividing line moves.",
        {"recipe": "mixture", "target": "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)", "n": 10_000},
    ),
    Example(
        "mvn-cholesky",
        "A bivariate normal by Cholesky",
        "Slide Σ₁₂ to shear the cloud. Then type 4 for it, which no law can have.",
        {"recipe": "multivariate-normal", "covariance": "4, 2; 2, 3", "mean": "0, 0", "n": 2000},
    ),
)
