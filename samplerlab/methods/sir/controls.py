"""The controls for a posterior: the likelihood, the data, the prior and the proposal."""

from contextlib import suppress

from samplerlab.frame.data_input import SOURCES, own_data
from samplerlab.frame.form import Group, Text
from samplerlab.frame.page import Page
from samplers.core import InputError
from samplers.densities import Density
from samplers.estimation import read_likelihood, read_prior
from samplers.formula import Formula

_USUAL_PRIOR = "Normal(0, 3)"
_PRIORS = {"flat": "Flat (needs a proposal)", "jeffreys": "Jeffreys (needs a proposal)"}
_PROPOSALS = {"prior": "The prior", "box": "A box over the prior"}


def bayesian_model(page: Page) -> dict[str, object]:
    """The sampler's arguments."""
    likelihood = page.text(
        "likelihood",
        "Likelihood of one x",
        "Normal(theta, 1)",
        help="A law such as `Poisson(theta)`, or a formula in x and theta.",
    )
    formula = None
    try:
        formula = read_likelihood(likelihood)
        page.places["setup"].add(Text("latex", formula.latex))
        page.note("Likelihood", formula.notes)
    except InputError as error:
        page.complain(error)
    source = page.choice("source", "Data from", SOURCES)
    return {
        "likelihood": likelihood,
        "data": own_data(page, source, "1.2, 0.4, 2.1, 1.6, 0.9"),
        "prior": _prior(page, formula),
        "proposal": page.density_or("proposal", "Proposal g", "prior", _PROPOSALS),
    }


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
