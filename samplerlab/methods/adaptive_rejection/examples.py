"""Worked examples of adaptive rejection."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "adaptive-normal",
        "An envelope that learns a normal",
        "Restart and step: whenever f has to be worked out, a tangent is added and the envelope "
        "tightens. Raise n to 10,000: “Evaluations of f” stays under 100.",
        {"target": "exp(-x^2/2)", "start": "-1, 2", "n": 100},
        question="The envelope tightens each time that f is worked out. How many evaluations of f "
        "will 100 draws take?",
    ),
    Example(
        "adaptive-poor-start",
        "Recovering from a poor start",
        "Two nearly flat tangents send the first tries far out. Restart and step: each is "
        "rejected, and its tangent pulls the envelope in.",
        {"target": "Normal(0, 1)", "start": "-0.05, 0.05", "n": 100, "seed": 2},
        question="The first envelope is nearly flat, and far too wide. Will most of the run's "
        "tries be rejected?",
    ),
    Example(
        "adaptive-posterior",
        "A posterior with no name",
        "This is the log-odds of success after 3 successes in 10, with a normal prior. Its log is "
        "concave, so it needs no proposal and no constant.",
        {"target": "exp(3x) / (1 + exp(x))^10 * exp(-x^2/8)", "n": 1000, "seed": 2},
        question="Nobody has chosen a proposal or an M for this target. What share of the tries "
        "will be kept, over 1,000 draws?",
    ),
    Example(
        "adaptive-two-peaks",
        "Two peaks: tangents cannot cover them",
        "In the dip, log f bends upwards and its tangents pass below it. Lower “mean 2”: at 2 "
        "there is one peak but still no envelope, and at 1 it works.",
        {"target": "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)"},
        mistake="Mistake: using adaptive rejection on a target with two peaks. In the dip, the "
        "tangents lie below log f.",
        question="The envelope is made of tangents to log f. With two peaks, will every tangent "
        "lie above the curve?",
    ),
    Example(
        "adaptive-heavy-tails",
        "One peak is not enough: heavy tails",
        "In the tails of Student's t, log f bends upwards. Type StudentT(3) on (-1.7, 1.7) in "
        "“Target f” to keep only the part that bends down.",
        {"target": "StudentT(3)"},
        mistake="False: “A density with one peak has a concave logarithm.” Student's t never has.",
        question="Student's t has one peak, like a normal. Will the tangents to its log f make an "
        "envelope too?",
    ),
    Example(
        "adaptive-gamma",
        "A gamma, down to shape 1",
        "Lower “shape” to 1: log f is a straight line, so nothing is rejected. Below 1 it bends "
        "upwards, and the method no longer applies.",
        {"target": "Gamma(3, 1)", "n": 500},
        question="The envelope improves as the run goes on. Of about 500 tries, how many will be "
        "rejected?",
        extra=True,
    ),
    Example(
        "adaptive-laplace",
        "Laplace: the tangents fit exactly",
        "Here log f is two straight lines, so the first envelope is f itself and nothing is "
        "rejected. Only the chords under it have to learn.",
        {"target": "Laplace(0, 1)", "n": 200},
        question="Here log f is two straight lines that meet in a peak. How many tries will be "
        "rejected?",
        extra=True,
    ),
    Example(
        "adaptive-huge",
        "A peak too high for a computer",
        "The peak of f is exp(1151), far beyond the largest number that a computer holds. The "
        "method works with log f alone, so it does not mind.",
        {"target": "x^249 exp(-0.9(x + 1/x)) on (0, inf)", "n": 1000, "seed": 2},
        question="This f reaches exp(1151), and a computer's numbers end near exp(710). Can it "
        "still be sampled?",
        extra=True,
    ),
)
