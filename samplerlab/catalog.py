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

    @property
    def script(self) -> Path:
        return SITE / "pages" / f"{self.route}.py"


GROUPS: dict[str, tuple[Method, ...]] = {
    "Direct methods": (
        Method("uniform_generators", "Uniform generators", "Where uniform numbers come from."),
        Method("inverse_cdf", "Inverse CDF", "Carry a uniform number through the CDF."),
        Method("box_muller", "Box–Muller", "Two uniforms become two normals."),
        Method("transformations", "Transformations", "Build one law out of others."),
    ),
    "Rejection": (
        Method("accept_reject", "Accept–reject", "Keep the points that fall under the density."),
        Method("squeezed_rejection", "Squeezed rejection", "Accept without evaluating f."),
        Method("adaptive_rejection", "Adaptive rejection", "An envelope that tightens itself."),
        Method("ratio_of_uniforms", "Ratio of uniforms", "Each draw is the slope of a ray."),
        Method("tailored_envelopes", "Tailored envelopes", "Von Mises, and gamma of tiny shape."),
    ),
    "Estimation": (
        Method("monte_carlo", "Monte Carlo integrals", "An average, and how far to trust it."),
        Method("importance_sampling", "Importance sampling", "Draw where it matters, then weigh."),
        Method("compare_estimators", "Compare estimators", "One expectation, several ways."),
        Method("sir", "Importance resampling", "Draw, weigh, and draw again (SIR)."),
        Method("bootstrap", "Bootstrap", "Resample your own data."),
    ),
    "Markov chains": (
        Method("metropolis_hastings", "Metropolis–Hastings", "A walk that settles on the target."),
        Method("tempering", "Tempering", "Hot walkers find the peaks that a cold one misses."),
        Method("gibbs", "Gibbs", "Move along one axis at a time."),
        Method("hamiltonian", "Hamiltonian", "Follow the gradient: MALA, HMC and NUTS."),
        Method("compare_chains", "Compare chains", "Two samplers race on one target."),
        Method("high_dimensions", "High dimensions", "Why chains win as dimension grows."),
    ),
}

METHODS = {method.route: method for group in GROUPS.values() for method in group}
