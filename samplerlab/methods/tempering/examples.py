"""Worked examples of parallel tempering and simulated annealing."""

from samplerlab.examples import Example

_FAR_PEAKS: dict[str, str | float] = {"target": "0.5 Normal(0, 1) + 0.5 Normal(10, 1)", "start": 0}
_HEAVY: dict[str, str | float] = {"target": "0.5 Cauchy(0, 1) + 0.5 Cauchy(100, 1)", "start": 0}
_BUMPY: dict[str, str | float] = {
    "target": "exp(-x^2/8 + 2 cos(3x))",
    "start": 4,
    "view": "annealing",
}

EXAMPLES = (
    Example(
        "tempering-two-peaks",
        "Finding a peak that Metropolis misses",
        "Restart and step: a hot walker crosses the valley, and swaps carry its x down to the cold "
        "one. Then drag Top T down to 1.",
        {**_FAR_PEAKS, "n": 5000},
        question="Every walker starts on the left peak. What share of the cold walker's draws will "
        "land on the right one?",
    ),
    Example(
        "tempering-three-peaks",
        "Three peaks of unequal weight",
        "The hot rungs even the peaks out, yet the cold walker gives each its true weight. Plain "
        "Metropolis stays where it began.",
        {"target": "0.2 Normal(-20, 1) + 0.3 Normal(0, 1) + 0.5 Normal(25, 1.5)", "start": 0},
        question="On the hottest rung the three peaks are almost equally high. Will the cold "
        "walker's draws be split equally too?",
    ),
    Example(
        "tempering-too-cold",
        "A ladder too cold to cross the valley",
        "Nearly every swap succeeds, but every walker is on the same peak. Raise Top T until the "
        "hottest one gets across.",
        {**_FAR_PEAKS, "top": 1.2, "n": 2000},
        mistake="Taking high swap rates as a sign that tempering works. They are highest when it "
        "does nothing.",
        question="Over 90% of the swaps succeed on this ladder. Will the cold walker find the "
        "second peak?",
    ),
    Example(
        "tempering-too-sparse",
        "Two rungs, too far apart to swap",
        "The hot walker roams so widely that it is seldom on a peak when a swap is tried. Add "
        "rungs, and watch the swap rates rise.",
        {**_FAR_PEAKS, "rungs": 2, "top": 10_000},
        mistake="Making the top rung very hot without adding rungs below it.",
        question="One walker is at T = 1 and the other at T = 10,000. What share of their swaps "
        "will succeed?",
    ),
    Example(
        "tempering-heavy-tails",
        "Heavy tails that cannot be heated",
        "A Cauchy tail falls like 1/x², so from T = 2 up its heated copy has an infinite area. "
        "Put up the walls, and watch the swaps return.",
        {**_HEAVY, "top": 100, "rungs": 5},
        mistake="Assuming that f^(1/T) is a density at every temperature. A heavy tail can make "
        "its area infinite.",
        question="These tails fall like 1/x². Where will a walker go whose density falls like "
        "the square root of that, or slower?",
    ),
    Example(
        "tempering-narrow-peak",
        "A narrow peak that heat drains",
        "Both peaks hold half the mass, but on the hot rungs the narrow one has almost none. Press "
        "“New draw” a few times and watch its share swing.",
        {"target": "0.5 Normal(0, 1) + 0.5 Normal(10, 0.02)", "start": 0, "n": 5000, "seed": 4},
        mistake="Trusting healthy swap rates to mean that the peaks are weighed rightly.",
        question="Two peaks hold equal mass, and one is 50 times narrower. Will tempering give "
        "each half the draws?",
    ),
    Example(
        "annealing-bumpy",
        "Annealing: cooling one walker to the top",
        "Restart and play: the density sharpens as T falls, until the walker is held on one peak. "
        "Lower n to cool faster: is it still the highest?",
        {**_BUMPY, "n": 5000},
        question="The walker starts on a low bump near x = 4 and is cooled slowly. Where will it "
        "end?",
    ),
    Example(
        "annealing-quenched",
        "Annealing that cools too fast",
        "With no heat to begin with, the walker mostly climbs whichever bump is near. Raise "
        "Top T and n, and try a few new draws.",
        {**_BUMPY, "top": 1, "n": 100},
        mistake="Taking the point where annealing stops for the highest one. Cooled too fast, it "
        "stops on any peak.",
        question="The walker starts on a low bump, with no extra heat and only 100 steps. Will it "
        "reach the highest peak?",
    ),
    Example(
        "tempering-gap",
        "Two blocks with nothing between",
        "Heat levels the two blocks but cannot raise a density of 0, so only the hot walker's long "
        "step gets across. Lower Top T until that step falls short.",
        {"target": "0.3 Uniform(0, 1) + 0.7 Uniform(5, 6)", "start": 0.5},
        question="The density is exactly 0 between the blocks at any temperature. Can a walker "
        "still get across?",
        extra=True,
    ),
    Example(
        "tempering-counts",
        "Counts with two humps",
        "The same ladder works on whole numbers. Raise “rate 2” to part the humps, and watch the "
        "automatic ladder grow.",
        {"target": "0.4 Poisson(3) + 0.6 Poisson(60)", "start": 3},
        question="The walkers start at 3 and move in whole steps. Will the cold one find the hump "
        "at 60?",
        extra=True,
    ),
)
