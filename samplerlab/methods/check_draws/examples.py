"""Worked examples of checking draws. But for the first, a demo sampler makes the draws."""

import random

from samplerlab.examples import Example


def _pasted() -> str:
    """What a student gets who asks Python's `gammavariate`, which takes a scale, for rate 2."""
    rng = random.Random(1)
    return " ".join(f"{rng.gammavariate(3, 2):.4g}" for _ in range(300))


def _demo(sampler: str, n: int = 2000) -> dict[str, str | float | bool]:
    return {"source": "demo", "sampler": sampler, "n": n}


EXAMPLES = (
    Example(
        "check-your-own",
        "Check your own sampler",
        "Paste your own numbers over the 300 under “Your draws”, and type your “Intended law”.",
        {"source": "paste", "data": _pasted(), "target": "Gamma(3, 2)"},
        question="These 300 draws came from gammavariate(3, 2) in Python. Do they follow a gamma "
        "law with shape 3 and rate 2?",
    ),
    Example(
        "check-sound",
        "A sound sampler passes",
        "Raise n: the grey band narrows, and so does the error that could hide in it. To check "
        "your own draws, press “Paste”.",
        _demo("sound"),
        question="If 2,000 draws pass every test, how wrong could the sampler still be?",
    ),
    Example(
        "check-sound-chain",
        "A sound chain passes, from a far start",
        "A chain is judged by what its draws are worth. Open “Order” to see its burn-in, then "
        "call the draws independent and see what fails.",
        _demo("sound-chain", 5000),
        question="This chain starts at 40 and often repeats a value. How many independent draws "
        "are its 5,000 worth?",
    ),
    Example(
        "check-rate-for-scale",
        "Bug: a rate where a scale belongs",
        "NumPy's gamma takes a scale, which is 1/rate. Set the law's rate to 0.5, and the same "
        "draws pass.",
        _demo("rate-for-scale"),
        mistake="Passing a rate to a function that takes a scale.",
        question="A gamma law with shape 3 and rate 2 has mean 1.5. What is the mean of NumPy's "
        "gamma(3, 2)?",
    ),
    Example(
        "check-variance-for-sd",
        "Bug: the variance as the standard deviation",
        "The centre is right and the spread is not. Open “Tails”: the QQ plot is straight, but "
        "too steep.",
        _demo("variance-for-sd"),
        mistake="Multiplying a standard normal by the variance, and not by its square root.",
        question="z is a standard normal. What is the variance of 10 + 2z?",
    ),
    Example(
        "check-parameters-swapped",
        "Bug: parameters swapped",
        "The draws are the law's mirror image. Lower n to find how few draws give that away.",
        _demo("parameters-swapped"),
        mistake="Putting the wrong gamma variate on top when making a beta variate.",
        question="s is Gamma(2, 1) and t is Gamma(3, 1). Which way does the law of t / (s + t) "
        "lean?",
    ),
    Example(
        "check-off-by-one",
        "Bug: off by one",
        "The loop also counts the arrival that comes too late, so it never returns 0. Type "
        "1 + Poisson(4) as the law, and the draws pass.",
        _demo("off-by-one"),
        mistake="Counting the step that ends the loop.",
        question="This loop counts arrivals until time 4 has passed. Can it ever return 0?",
    ),
    Example(
        "check-envelope-too-low",
        "Bug: an envelope that is too low",
        "The box is 1.2 high, but the density peaks at 2.11, so the histogram has a flat top. "
        "Raise n to see it sharpen.",
        _demo("envelope-too-low", 5000),
        mistake="Guessing the height of an accept–reject box, and guessing too low.",
        question="The density peaks at 2.11, but the box is only 1.2 high. What shape will the "
        "draws have?",
    ),
    Example(
        "check-tail-cut-off",
        "Bug: a tail cut off",
        "The histogram looks right, but no draw exceeds 4. Open “Tails”, and watch the upper one "
        "drop out of its band.",
        _demo("tail-cut-off"),
        mistake="Using a box of finite width for a law that has no end.",
        question="The box ends at 4, which loses 1.8% of the law. Will a histogram show that?",
    ),
    Example(
        "check-rejections-not-repeated",
        "Bug: rejected steps not repeated",
        "Values that are hard to leave should be recorded many times. The error is small: lower "
        "n to 500, and it usually hides.",
        _demo("rejections-not-repeated", 10_000),
        mistake="Recording a Metropolis chain only when it moves.",
        question="This chain records only the moves that it accepts. Do its draws still follow "
        "the target?",
    ),
    Example(
        "check-no-hastings-factor",
        "Bug: no Hastings factor",
        "A step from x to x exp(z) is not symmetric, so the ratio needs the factor y/x. Without "
        "it the draws follow Gamma(2, 1): set the shape to 2.",
        _demo("no-hastings-factor", 10_000),
        mistake="Treating a multiplicative step as symmetric.",
        question="This chain multiplies x by exp(z), and accepts by f(y)/f(x) alone. Will its "
        "draws be too large, too small, or right?",
    ),
    Example(
        "check-seed-reused",
        "Bug: one seed reused",
        "The histogram looks right, but the five batches are the same. The autocorrelation jumps "
        "at the length of a batch.",
        _demo("seed-reused"),
        mistake="Setting the seed inside the loop.",
        question="The seed is set before each of five batches. Will the histogram give that away?",
    ),
    Example(
        "check-rounding",
        "Bug: draws stored as integers",
        "An array of integers drops every fraction, so the CDF's error is a saw and the mean is "
        "about 0.5 too small. Printing four digits would do no harm.",
        _demo("rounding"),
        mistake="Storing real draws in an array of integers.",
        question="Draws with mean 10 are stored in an array of integers. What is their mean then?",
    ),
)
