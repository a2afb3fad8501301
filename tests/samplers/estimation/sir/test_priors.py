import pickle

import numpy as np
import pytest
from scipy import special, stats

from samplers.core.findings import InputError
from samplers.estimation.sir.likelihood import read_likelihood
from samplers.estimation.sir.priors import read_prior
from samplers.estimation.sir.sampler import sir

COUNTS, SIZES = [3, 0, 5], [1.2, 0.4, 2.1, 1.6, 0.9]


@pytest.mark.parametrize(
    ("prior", "likelihood", "data", "truth"),
    [
        ("flat", "Poisson(theta)", COUNTS, stats.gamma(9, scale=1 / 3)),
        ("Jeffreys' prior", "Poisson(theta)", COUNTS, stats.gamma(8.5, scale=1 / 3)),
        ("flat", "Normal(theta, 1)", SIZES, stats.norm(1.24, 5**-0.5)),
        ("jeffreys", "Binomial(10, p)", COUNTS, stats.beta(8.5, 22.5)),
        ("jeffreys", "Normal(0, sqrt(theta))", SIZES * 3, stats.invgamma(7.5, scale=14.07)),
        ("1/theta", "Uniform(0, theta)", SIZES * 2, stats.pareto(10, scale=2.1)),
        ("flat for theta > 1.24", "Normal(theta, 1)", SIZES, stats.halfnorm(1.24, 5**-0.5)),
    ],
)
def test_the_posterior_and_the_resample(prior, likelihood, data, truth):
    proposal = f"Cauchy({truth.median()}, {truth.std()})"
    run = sir(proposal=proposal, prior=prior, likelihood=likelihood, data=data, seed=1)
    levels = np.array([0.01, 0.5, 0.99])
    assert run.target.cdf(truth.ppf(levels)) == pytest.approx(levels, rel=1e-6)
    assert abs(run.samples.mean() - truth.mean()) < 4 * run.standard_error(lambda x: x) < np.inf


@pytest.mark.parametrize(
    ("likelihood", "law"),
    [
        ("Normal(theta^3, 2)", lambda t: stats.norm(t**3, 2)),
        ("Cauchy(1, 1 + theta)", lambda t: stats.cauchy(1, 1 + t)),
        ("LogNormal(1, theta)", lambda t: stats.lognorm(t, scale=np.e)),
        ("Gamma(theta, 2)", lambda t: stats.gamma(t, scale=0.5)),
        ("dgamma(x, 2, scale=theta)", lambda t: stats.gamma(2, scale=t)),
        ("InvGamma(theta, 2)", lambda t: stats.invgamma(t, scale=2)),
        ("ChiSquare(theta)", stats.chi2),
        ("Weibull(theta, 2)", lambda t: stats.weibull_min(t, scale=2)),
        ("Poisson(exp(theta))", lambda t: stats.poisson(np.exp(t))),
        ("Bernoulli(1/(1 + exp(-theta)))", lambda t: stats.bernoulli(special.expit(t))),
        ("Geometric(theta)", lambda t: stats.geom(t, loc=-1)),
        ("NegBin(3, theta)", lambda t: stats.nbinom(3, t)),
    ],
)
def test_the_jeffreys_prior_is_the_root_of_the_fisher_information(likelihood, law):
    def information(t, step=1e-6):
        x = law(t).ppf((np.arange(20_000) + 0.5) / 20_000)
        log = "logpdf" if hasattr(law(t).dist, "pdf") else "logpmf"
        above, below = (getattr(law(t + h), log)(x) for h in (step, -step))
        return np.mean(((above - below) / (2 * step)) ** 2)

    prior = read_prior("jeffreys", read_likelihood(likelihood))
    rise = np.diff(prior.log_typed([0.3, 0.8]))[0]
    assert rise == pytest.approx(np.log(information(0.8) / information(0.3)) / 2, abs=2e-3)


@pytest.mark.parametrize(
    ("prior", "likelihood", "data", "argument", "words"),
    [
        ("flat", "Normal(0, theta)", [1.0], "prior", "no posterior"),
        ("1/theta on (0, inf)", "Poisson(theta)", [0, 0], "prior", "no posterior"),
        ("flat", "Bernoulli(expit(theta))", [1, 1], "prior", "no posterior"),
        ("jeffreys", "Uniform(0, theta)", SIZES, "prior", "as a formula"),
        ("jeffreys", "Normal(theta, theta)", SIZES, "prior", "as a formula"),
        ("flat", "Poisson(theta)", [-1], "likelihood", "observation -1"),
        ("x exp(-x)", "Poisson(theta)", COUNTS, "prior", "negative"),
    ],
)
def test_refusals(prior, likelihood, data, argument, words):
    with pytest.raises(InputError, match=words) as error:
        sir(proposal="Cauchy(1, 1)", prior=prior, likelihood=likelihood, data=data)
    assert error.value.argument == argument


def test_a_proposal_is_asked_for_and_the_run_survives_pickle():
    model = {"prior": "jeffreys", "likelihood": "Poisson(theta)", "data": COUNTS, "seed": 1}
    with pytest.raises(InputError, match="give a proposal") as error:
        sir(**model)
    run = sir(**model, **error.value.fix.arguments)
    assert run.findings == ()
    assert repr(pickle.loads(pickle.dumps(run))) == repr(run)
    assert sir(**model, proposal="Gamma(4, 1)", previous=run).target is run.target
