"""The methods, in teaching order."""

from dataclasses import dataclass
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
#: Holds app.py and pages/: a folder of the package in a wheel, and the one above it in a clone.
SITE = _PACKAGE / "site" if (_PACKAGE / "site").is_dir() else _PACKAGE.parent


@dataclass(frozen=True)
class Method:
    """`route` names the page's file, its address and its folder in methods/."""

    route: str
    title: str
    summary: str
    #: What problem the method solves and what to watch, in one sentence of at most 130 characters.
    purpose: str

    @property
    def script(self) -> Path:
        return SITE / "pages" / f"{self.route}.py"


GROUPS: dict[str, tuple[Method, ...]] = {
    "Direct methods": (
        Method(
            "uniform_generators",
            "Uniform generators",
            "Where uniform numbers come from.",
            "Every sampler needs numbers spread evenly between 0 and 1: watch for patterns that "
            "give a poor generator away.",
        ),
        Method(
            "inverse_cdf",
            "Inverse CDF",
            "Carry a uniform number through the CDF.",
            "To draw from any law, carry a uniform height across to its CDF and down: watch the "
            "histogram take the law's shape.",
        ),
        Method(
            "box_muller",
            "Box–Muller",
            "Two uniforms become two normals.",
            "To draw normals, let one uniform set a radius and another an angle: watch the square "
            "turn into a round cloud.",
        ),
        Method(
            "transformations",
            "Transformations",
            "Build one law out of others.",
            "Many laws are sums, ratios or mixtures of simpler ones: watch one draw being built, "
            "and the histogram of many.",
        ),
    ),
    "Rejection": (
        Method(
            "accept_reject",
            "Accept–reject",
            "Keep the points that fall under the density.",
            "To draw from a curve, throw points over it and keep those that land under it: watch "
            "the kept ones take its shape.",
        ),
        Method(
            "squeezed_rejection",
            "Squeezed rejection",
            "Accept without evaluating f.",
            "When f is slow to work out, keep any point under a cheaper curve below it: watch the "
            "cost fall while the draws stay the same.",
        ),
        Method(
            "adaptive_rejection",
            "Adaptive rejection",
            "An envelope that tightens itself.",
            "To draw from f without choosing an envelope, build one from tangents as you go: "
            "watch it close in on the curve.",
        ),
        Method(
            "ratio_of_uniforms",
            "Ratio of uniforms",
            "Each draw is the slope of a ray.",
            "To draw from a law with endless tails, pick points in a bounded region and take "
            "their slopes: watch the slopes form the law.",
        ),
        Method(
            "tailored_envelopes",
            "Tailored envelopes",
            "Von Mises, and gamma of tiny shape.",
            "Some laws are awkward enough to earn an envelope of their own: watch how closely it "
            "fits, and how few tries it wastes.",
        ),
    ),
    "Estimation": (
        Method(
            "monte_carlo",
            "Monte Carlo integrals",
            "An average, and how far to trust it.",
            "To find an area or an average without calculus, average random draws: watch the "
            "estimate settle as its band narrows.",
        ),
        Method(
            "importance_sampling",
            "Importance sampling",
            "Draw where it matters, then weigh.",
            "To estimate something rare, draw where it happens and weigh each draw to make up for "
            "that: watch the error band shrink.",
        ),
        Method(
            "compare_estimators",
            "Compare estimators",
            "One expectation, several ways.",
            "To see which way of estimating a mean is best, repeat each many times: watch whose "
            "answers scatter least.",
        ),
        Method(
            "sir",
            "Importance resampling",
            "Draw, weigh, and draw again (SIR).",
            "To turn draws from an easy law into draws from a hard one, weigh them and pick by "
            "weight: watch the picks take its shape.",
        ),
        Method(
            "bootstrap",
            "Bootstrap",
            "Resample your own data.",
            "To tell how far off a statistic may be, work it out again on resamples of the data: "
            "watch how widely the answers spread.",
        ),
    ),
    "Markov chains": (
        Method(
            "metropolis_hastings",
            "Metropolis–Hastings",
            "A walk that settles on the target.",
            "To draw from a law known only by its shape, take a random walk that favours high "
            "ground: watch its visits fill in the curve.",
        ),
        Method(
            "tempering",
            "Tempering",
            "Hot walkers find the peaks that a cold one misses.",
            "To reach peaks that one walker never finds, let hotter walkers roam and swap places "
            "with it: watch it visit every peak.",
        ),
        Method(
            "gibbs",
            "Gibbs",
            "Move along one axis at a time.",
            "To draw two linked variables, redraw each in turn while the other stays put: watch "
            "the zigzag fill in the target.",
        ),
        Method(
            "hamiltonian",
            "Hamiltonian",
            "Follow the gradient: MALA, HMC and NUTS.",
            "To cross a target in long strides, let its slope steer each move: watch the paths "
            "bend to follow its shape.",
        ),
        Method(
            "compare_chains",
            "Compare chains",
            "Two samplers race on one target.",
            "To choose a sampler for a target, run two side by side: watch which covers it "
            "sooner, and at what cost.",
        ),
        Method(
            "high_dimensions",
            "High dimensions",
            "Why chains win as dimension grows.",
            "To see why large problems use Markov chains, add dimensions: watch rejection and "
            "weighting collapse while a walk holds up.",
        ),
    ),
    "Your own code": (
        Method(
            "check_draws",
            "Check your draws",
            "Is your sampler right, and if not, why not?",
            "Test draws from your own sampler against the law that you meant, and watch whether "
            "their error stays in the grey band.",
        ),
    ),
}

METHODS = {method.route: method for group in GROUPS.values() for method in group}
