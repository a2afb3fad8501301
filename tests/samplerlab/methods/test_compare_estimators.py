"""The worked examples of estimators compared, against quadrature."""

import math

import pytest
from scipy import integrate, stats


@pytest.mark.parametrize("example", ["ratio-rejection", "ratio-normal", "ratio-cauchy"])
def test_the_three_variances(open_page, example):
    page = open_page("compare_estimators", example=example, view="spread")
    assert page.codes == set()
    for name, right in (("Rejection", 0.421554), ("Normal", 0.238188), ("Cauchy", 0.343155)):
        figure = page.figures[f"{name}: n × Var"]
        assert figure.exact == pytest.approx(right, abs=1e-6)
        assert abs(figure.simulated - right) < 4 * figure.error
    assert page.figures["Acceptance rate"].exact == pytest.approx(0.757872, abs=1e-6)
    assert any("0.319484" in note for note in page.scene.notes)


@pytest.mark.parametrize(
    ("example", "variances"),
    [("ratio-normal", (0.0138616, 0.00473106)), ("ratio-cauchy", (0.0199702, 0.0488212))],
)
def test_numerator_and_denominator(open_page, example, variances):
    figures = open_page("compare_estimators", example=example, view="ratio").figures
    found = (figures["Numerator: n × Var"].exact, figures["Denominator: n × Var"].exact)
    assert found == pytest.approx(variances, rel=1e-5)
    assert figures["Denominator"].exact == pytest.approx(math.e * math.erfc(1) / math.pi**0.5)


def test_every_letter_reaches_the_target_and_the_proposals(open_page):
    letters = {"m": 3, "a": 1, "b": 2, "mu": -0.5, "sigma": 1.5}
    link = {f"parameters.{name}": value for name, value in letters.items()}
    run = open_page("compare_estimators", example="ratio-normal", **link).run

    def moment(m):
        f = stats.cauchy(1, 2).pdf, stats.norm(-0.5, 1.5).pdf
        return integrate.quad(lambda x: x**m * f[0](x) * f[1](x), -20, 20)[0]

    assert run.exact == pytest.approx(moment(3) / moment(0))
    assert [e.proposal.text for e in run.estimators[1:]] == ["Normal(-0.5, 1.5)", "Cauchy(1, 2)"]


def test_a_levene_test_that_misses_is_pointed_out(open_page):
    page = open_page("compare_estimators", example="ratio-cauchy")
    assert page.run.levene.p_value > 0.05
    assert any("variances do differ" in note for note in page.scene.notes)


def test_the_bias_of_a_ratio(open_page):
    figures = open_page("compare_estimators", example="ratio-bias").figures
    assert figures["Bias, Rejection"].exact == 0
    assert figures["Bias, Proposal 1"].exact == pytest.approx(4 / 9 / 256)


@pytest.mark.parametrize(
    ("link", "code"),
    [
        ({"target": "Pareto(1.5, 1)", "proposals": "Pareto(0.5, 1)"}, "infinite-variance"),
        (
            {"target": "Exponential(1)", "h": "x > 12", "proposals": "Exponential(0.1)"},
            "too-few-draws",
        ),
    ],
)
def test_rejection_can_fail_where_weighing_is_sound(open_page, link, code):
    (finding,) = open_page("compare_estimators", **link, repeats=10).run.findings
    assert (finding.code, finding.message.split()[0]) == (code, "Rejection")
    assert open_page("compare_estimators", **link, **finding.fix.arguments).codes == set()


def test_an_estimator_without_an_estimate_says_so(open_page):
    link = {"target": "Normal(0, 1e-6)", "proposals": "box; Cauchy(0, 2)", "n": 50, "repeats": 5}
    figures = open_page("compare_estimators", **link).figures
    assert figures["Cauchy: n × Var"].simulated == "no estimate"
