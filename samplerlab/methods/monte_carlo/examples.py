"""Worked examples of Monte Carlo integration."""

from samplerlab.examples import Example

_DARTS = {"h": "4(x^2 + y^2 < 1)", "interval": "0, 1"}

EXAMPLES = (
    Example(
        "darts-pi",
        "Darts for π",
        "The quarter circle covers π/4 of the square, so 4 × the share of darts that hit it is "
        "near π. Raise n, and count the digits that come out right.",
        {**_DARTS, "n": 2000},
        question="Darts land at random on a square, and 4 × the share in the quarter circle "
        "estimates π. How many digits will 2,000 darts get right?",
    ),
    Example(
        "exp-exp",
        "An integral with no formula: ∫ exp(eˣ)",
        "The area is the mean height of the curve at random x. Press “New draw” and watch the "
        "second decimal move. “Repeats” shows how often the 95% interval misses.",
        {"h": "exp(e^x)", "interval": "0, 1", "n": 10_000, "quoted": "6.384"},
        mistake="Reporting every digit of one run, such as 6.384, when the integral is 6.3166.",
        question="We average exp(eˣ) at 10,000 random points. Which decimal will be the first to "
        "change when we draw again?",
    ),
    Example(
        "control-variate",
        "A control variate: eˣ corrected by x",
        "We know that x averages 1/2. If the draws of x run high, so does eˣ, and the estimate is "
        "corrected. Type x + x^2/2 as the control, and the gain grows.",
        {"h": "exp(x)", "interval": "0, 1", "control": "x", "n": 1000},
        question="eˣ rises almost in step with x, whose mean we know. How many plain draws is one "
        "draw worth once we use that: 2, 10 or 60?",
    ),
    Example(
        "stratified",
        "Strata: the same draws in every slice",
        "Each slice gets its fair share of the draws, so only the rise of eˣ within a slice adds "
        "error. Double the strata, and see what happens to the gain.",
        {"h": "exp(x)", "interval": "0, 1", "strata": 10, "n": 1000},
        question="We cut (0, 1) into 10 slices and draw equally often in each. Will the variance "
        "fall by a factor near 3, 10 or 100?",
    ),
    Example(
        "five-ways",
        "Five ways to spend the same draws",
        "Each line is one way to integrate eˣ, and lower is better. Three of them lower the plain "
        "line. Only the evenly spread Sobol points make it steeper.",
        {
            "h": "exp(x)",
            "interval": "0, 1",
            "control": "x",
            "strata": 32,
            "n": 4096,
            "view": "error",
        },
        question="Mirrored pairs, a control, strata and evenly spread Sobol points all beat plain "
        "draws here. Which of them gains more as n grows?",
    ),
    Example(
        "antithetic-backfires",
        "Mirrored pairs can backfire: E X²",
        "Antithetic draws come in pairs x and −x. Both give the same x², so half of the work is "
        "wasted. Type exp(x) for h, and the pairs help.",
        {"mode": "expectation", "h": "x^2", "target": "Normal(0, 1)", "n": 4096, "view": "error"},
        mistake="Believing that mirrored (antithetic) pairs always help. Here they double the "
        "variance.",
        question="To estimate the mean of X², we pair each normal draw x with −x. Will the error "
        "be smaller than with plain draws, or larger?",
    ),
    Example(
        "cauchy-mean",
        "An average that never settles",
        "The Cauchy law has such heavy tails that it has no mean. Each far draw throws the average "
        "off again. Under “Error against n”, more draws gain nothing.",
        {"mode": "expectation", "h": "x", "target": "Cauchy(0, 1)", "n": 10_000},
        mistake="Trusting an average and its error bar when there is no mean to estimate.",
        question="The Cauchy law is a bell about 0 with very heavy tails. Will the average of "
        "10,000 draws settle near 0?",
    ),
    Example(
        "integrable-pole",
        "A spike that breaks the error bar",
        "h shoots up near 0. Its integral is 4, but its variance is infinite, so far more than 1 "
        "interval in 20 misses. Change the power to −0.25 to mend it.",
        {"h": "x^(-0.75)", "interval": "0, 1", "n": 2000, "view": "repeats"},
        question="h is unbounded near 0, yet its integral is 4. Will 95% of the runs' 95% "
        "intervals hold that value?",
    ),
    Example(
        "double-integral",
        "A double integral",
        "The volume under h is its mean height over the square. The error falls as 1/√n, just as "
        "with one variable. Try (x + y)^4 as the control.",
        {"h": "exp((x + y)^2)", "interval": "0, 1", "n": 2000},
        question="With two variables in place of one, will the error still fall as 1/√n, or more "
        "slowly?",
        extra=True,
    ),
    Example(
        "darts-in-strata",
        "Darts for π, cell by cell",
        "Every cell gets the same number of darts. Only the cells that the arc crosses are left to "
        "chance. Move the strata slider, and watch the gain.",
        {**_DARTS, "strata": 10, "n": 2000},
        question="We throw the same number of darts at each of 100 cells. Which cells still add "
        "to the error?",
        extra=True,
    ),
    Example(
        "quarter-circle",
        "π as the area under a curve",
        "Averaging the arc's height has under a third of the variance of darts. Under “Error "
        "against n”, mirrored (antithetic) pairs and Sobol points do better still.",
        {"h": "4 sqrt(1 - x^2)", "interval": "0, 1", "n": 4096, "precision": 0.001},
        question="In place of throwing darts, we average the height of the arc at random x. Will "
        "that estimate π better, or worse?",
        extra=True,
    ),
    Example(
        "useless-control",
        "A control that does not help",
        "x decides x² completely, but the best straight line through a parabola is flat. Type "
        "abs(x) as the control, and it helps.",
        {"h": "x^2", "interval": "-1, 1", "control": "x", "n": 1000},
        mistake="Believing that any related function is a good control. It must be correlated "
        "with h.",
        question="x decides x² completely, and we know the mean of x on (−1, 1). How much variance "
        "will x remove as a control?",
        extra=True,
    ),
)
