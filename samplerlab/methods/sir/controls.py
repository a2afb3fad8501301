"""The controls for a posterior: the likelihood, the data, the prior and the proposal."""

from contextlib import suppress

import numpy as np

from samplerlab.frame.data_input import SOURCES, own_data
from samplerlab.frame.form import Group, Text
from samplerlab.frame.page import Page
from samplerlab.frame.phrases import equation
from samplerlab.methods.importance_sampling.controls import FEWEST_LANDING
from samplers.core import Floats, InputError, checks
from samplers.densities import Density
from samplers.estimation import read_likelihood, read_prior
from samplers.formula import Formula

_USUAL_PRIOR = "Normal(0, 3)"
_PRIORS = {"flat": "Flat (needs a proposal)", "jeffreys": "Jeffreys (needs a proposal)"}
_PROPOSALS = {"prior": "The prior", "box": "A box over the prior"}
#: The slider of m stops where the likelihood would have more terms than this to work out.
_MOST_TERMS = 100_000_000
_ALL_OVER = np.linspace(1e-9, 1 - 1e-9, 200)


def bayesian_model(page: Page) -> dict[str, object]:
    """The sampler's arguments."""
    likelihood = page.text(
        "likelihood",
        "Likelihood of one x",
        "Normal(theta, 1)",
        help="The law of one observation x, given the unknown theta: such as `Poisson(theta)`, or "
        "a formula in x and theta.",
        place="problem",
    )
    page.phrases["likelihood"] = equation("likelihood", likelihood)
    formula = None
    try:
        formula = read_likelihood(likelihood)
        page.places["problem"].add(Text("latex", formula.latex))
        page.note("Likelihood", formula.notes)
    except InputError as error:
        page.complain(error)
    help = "Type or paste the observations, or take them from a file."
    source = page.choice("source", "Data from", SOURCES, help=help, place="problem")
    page.unsaid.add("source")
    data = own_data(page, source, "1.2, 0.4, 2.1, 1.6, 0.9")
    if data is not None and data.size > 6:
        page.phrases["data"] = f"{data.size:,} observations"
    prior = _prior(page, formula)
    proposal = page.density_or("proposal", "Proposal g", "prior", _PROPOSALS, place="setup")
    return {"likelihood": likelihood, "data": data, "prior": prior, "proposal": proposal}


def keep_possible(
    page: Page, m: int, likelihood: str, data: Floats, prior: Density | str, proposal: Density | str
) -> None:
    """Stop the sliders where the likelihood would have no value, or give no draw any weight."""
    if page.problems:
        return
    formula, extremes = read_likelihood(likelihood), np.array([[data.min()], [data.max()]])

    def logs(theta: Floats) -> Floats:
        return formula.log_values(extremes, theta)

    def needed(prior: Density | str, proposal: Density | str) -> float:
        """The draws that it takes. A prior that is no law has no sliders, and is left out."""
        laws = [law for law in (prior, proposal) if isinstance(law, Density)]
        if isinstance(prior, Density) and np.isnan(logs(prior.ppf(_ALL_OVER))).any():
            return np.inf
        theta = laws[-1].ppf(_ALL_OVER)
        weighed = (logs(theta) + laws[0].logpdf(theta) > -np.inf).all(axis=0)
        return float(FEWEST_LANDING / weighed.mean()) if weighed.any() else np.inf

    def check(**laws: Density | str) -> None:
        checks.within_budget("The draws needed", needed(**laws), m, argument="m")

    page.limit("m", high=_MOST_TERMS / data.size)
    if isinstance(prior, Density) or isinstance(proposal, Density):
        page.require(check, prior=prior, proposal=proposal)


def _prior(page: Page, likelihood: Formula | None) -> Density | str:
    """A law, or the text of a prior that is none, with what it comes to."""
    text, words = page.read("prior", "Prior", _USUAL_PRIOR), dict(_PRIORS)
    prior, spelled = None, text.strip().lower()
    # The box says what is wrong with a law, and the sampler what is wrong with a word.
    with suppress(InputError):
        prior = read_prior(text, likelihood) if likelihood else None
    unscaled = None if isinstance(prior, Density) else prior
    if unscaled or spelled.startswith(("flat", "jeffrey")):
        words.setdefault(spelled, "Known up to a constant (needs a proposal)")
    law = page.density_or("prior", "Prior", _USUAL_PRIOR, words)
    if unscaled:
        box = next(i for i in page.form if isinstance(i, Group) and i.key == "typed-prior")
        box.add(Text("latex", unscaled.latex))
    return text if isinstance(law, str) else law
