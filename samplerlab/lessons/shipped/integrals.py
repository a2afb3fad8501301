"""A lesson on integrals as averages, and on importance sampling."""

from samplerlab.lessons.model import Lesson, Step

LESSON = Lesson(
    "Integrals and importance sampling",
    summary="An area is an average. See how fast it settles, and how to aim at a rare event.",
    steps=(
        Step(
            "monte_carlo",
            {"example": "quarter-circle", "n": "100"},
            "An area is a width times an average height. So pick x at random and average the "
            "heights h(x). The area here is π, and 100 draws give 2.99 ± 0.09.",
            at=0,
            play=True,
        ),
        Step(
            "monte_carlo",
            {"example": "quarter-circle", "n": "10000"},
            "The error falls as 1/√n: see the band narrow. A hundred times the draws take the ± "
            "from 0.09 to 0.009, which is just one more digit.",
            question="With 100 draws the error was about 0.09. What will it be with 10,000?",
        ),
        Step(
            "monte_carlo",
            {"example": "quarter-circle", "n": "1000", "view": "repeats"},
            "Each line is a whole run's 95% interval: its estimate, give or take twice the ±. "
            "About 1 in 20 misses the true value, with nothing done wrong.",
            question="Repeat the whole run 200 times, each with its own 95% interval. How many "
            "of the intervals will miss π?",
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
            "f/g to undo the aim. The answer is the same, with 56 times less variance.",
            question="Centre the draws on 2.5, and half of them pass it. How can they still give "
            "the right probability?",
        ),
        Step(
            "importance_sampling",
            {"example": "normal-tail-shifted"},
            "The more g looks like the part of f that counts, the better. This g starts at 2.5 "
            "and falls away, and one of its draws is worth 199 plain ones.",
        ),
        Step(
            "importance_sampling",
            {"example": "normal-tail-shifted", "proposal": "3 + Exponential(1)"},
            "No weight can make up for a place that g never visits. The estimate settles, with a "
            "tight band, on 0.0013. The truth is 0.0062.",
            question="Aim further still: start g at 3, so that every draw is well past 2.5. Is "
            "the estimate better yet?",
        ),
        Step(
            "importance_sampling",
            {"example": "exp-light-tail", "view": "weights"},
            "Where g's tail is much thinner than f's, a rare draw gets a huge weight: see the "
            "spikes. Here the variance is infinite. Give g the heavier tail.",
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
