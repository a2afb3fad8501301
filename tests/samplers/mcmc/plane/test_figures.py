import pickle

import pytest

from samplers import compare_chains, gibbs, hamiltonian

RUNS = {
    "gibbs": lambda n: gibbs("BetaBinomial", n=n, seed=1),
    "typed": lambda n: gibbs("dpois(y, 10) dbinom(x, y, 0.3)", n=n, seed=1),
    "nuts": lambda n: hamiltonian("Normal(rho=0.5)", method="nuts", n=n, seed=1),
    "both": lambda n: compare_chains("Normal(rho=0.5)", "slice", "mala", n=n, chains=2, seed=1),
}


@pytest.mark.parametrize("n", [1, 60])
@pytest.mark.parametrize("kind", RUNS)
def test_a_run_prints_briefly_and_survives_pickle(kind, n):
    run = RUNS[kind](n)
    printed = repr(run)
    assert 6 < len(printed.splitlines()) < 16
    copy = pickle.loads(pickle.dumps(run))
    assert (repr(copy), copy.ess) == (printed, run.ess)


def test_a_summary_has_the_simulated_beside_the_exact():
    run = RUNS["gibbs"](400)
    summary = run.summary()
    assert summary["Mean of x"].simulated == run.samples[:, 0].mean()
    assert summary["Variance of x"].exact == pytest.approx(11.174603, abs=0.005)
    assert summary["ESS of y"].exact == pytest.approx(400 * 3 / 19, abs=0.05)
    assert RUNS["nuts"](60).summary()["Correlation"].exact == 0.5


def test_a_comparison_has_a_column_for_each_sampler():
    run = RUNS["both"](60)
    row = run.summary()["ESS, slower axis"]
    assert run.summary().columns == ("Slice sampling", "MALA")
    assert (row.simulated, row.exact) == (round(min(run.first.ess)), round(min(run.second.ess)))
