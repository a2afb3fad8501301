"""A lesson on integrals as averages, and on importance sampling."""

from samplerlab.lessons.model import Lesson, Step

LESSON = Lesson(
    "Integrals and importance sampling",
    summary="An area is an average. See how fast it settles, and how to aim at a rare event.",
    steps=(
        Step(
            "monte_carlo",
            {"example": "darts-pi", "n": "100"},
            "Throw darts at a square. The quarter circle covers π/4 of it, so 4 times the share "
            "of hits estimates π. These 100 darts give 3.28 ± 0.16, where the ± is the typical "
            "error.",
            at=0,
            play=True,
        ),
        Step(
            "monte_carlo",
            {"example": "darts-pi", "n": "10000"},
            "The error falls as 1/√n: see the band narrow. A hundred times the darts take the ± "
            "down to 0.016, which is just one more digit.",
            question="With 100 darts the typical error was 0.16. What will it be with 10,000?",
        ),
        Step(
            "monte_carlo",
            {"example": "darts-pi", "n": "1000", "view": "repeats", "panel": "1"},
            "Each line is a whole run's 95% interval: its estimate, give or take twice the ±. "
            "About 1 in 20 misses the true value, with nothing done wrong.",
            question="Repeat a run of 1,000 darts 200 times, each with its own 95% interval. How "
            "many of the intervals will miss π?",
        ),
        Step(
            "monte_carlo",
            {"example": "quarter-circle", "n": "10000"},
            "Any integral is a width times an average height. So skip the darts: pick x at random "
            "and average the heights h(x). With 10,000 draws the ± is now 0.009.",
            at=0,
            play=True,
        ),
        Step(
            "monte_carlo",
            {"example": "stratified"},
            "Leave less to luck. Give each of ten slices its fair share of the draws, and one "
            "draw is worth 91 plain ones. Compare the two ± in the table.",
            question="To find the area under eˣ, draw equally often in each of ten slices. Will "
            "the variance fall about 3, 10 or 100 times?",
        ),
        Step(
            "monte_carlo",
            {"example": "control-variate"},
            "Or use what you know. The mean of x is 1/2, so if the draws of x run high, those of "
            "eˣ do too, and we correct for it. This control cuts the variance 61 times.",
        ),
        Step(
            "importance_sampling",
            {"example": "normal-tail"},
            "A probability is an average too, but a rare event wastes the draws. Only 56 of these "
            "10,000 pass 2.5. All the grey ones add 0.",
            question="How likely is a standard normal to exceed 2.5? Guess how many of 10,000 "
            "draws will get that far.",
        ),
        Step(
            "importance_sampling",
            {"example": "normal-tail", "proposal": "Normal(2.5, 1)"},
            "Importance sampling draws from a law g aimed at the event, and weighs each draw by "
            "f/g to undo the aim. One draw is now worth 56 plain ones. Drag g, and watch the "
            "band.",
            question="Centre the draws on 2.5, and half of them pass it. How can they still give "
            "the right probability?",
        ),
        Step(
            "importance_sampling",
            {"example": "normal-tail-shifted", "proposal": "3 + Exponential(1)"},
            "No weight can make up for a place that g never visits. The estimate settles, with a "
            "tight band, on 0.0013. The truth is 0.0062.",
            question="Aim further still, with a g that starts at 3. Now every draw is past 2.5. Is "
            "the estimate better yet?",
        ),
        Step(
            "importance_sampling",
            {"example": "exp-light-tail", "view": "weights"},
            "Where g's tail is much thinner than f's, a rare draw gets a huge weight: see "
            "f/g climb. Here the variance is infinite. Give g the heavier tail.",
            question="Now g reaches everywhere that f does, but its tail falls about twice as "
            "fast. What will the weights f/g look like?",
        ),
        Step(
            "monte_carlo",
            {"example": "cauchy-mean"},
            "An average needs something to settle on. The Cauchy law has no mean: however long "
            "the run, one far draw throws the estimate off again.",
            question="The Cauchy law is symmetric about 0, with very heavy tails. Will the "
            "average of 10,000 draws settle on 0?",
            at=0,
            play=True,
        ),
    ),
)
