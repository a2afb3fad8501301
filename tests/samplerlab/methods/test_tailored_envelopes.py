import pytest

ROUTE = "tailored_envelopes"


@pytest.mark.parametrize(
    ("example", "rate"),
    [
        ("von-mises", 0.825584),
        ("small-gamma", 0.995299),
        ("ahrens-dieter-gs", 0.748541),
        ("best-1983", 0.785069),
        ("kundu-gupta", 0.833570),
    ],
)
def test_acceptance_rates(open_page, example, rate):
    page = open_page(ROUTE, example=example)
    figure = page.figures["Acceptance rate"]
    assert page.codes == set()
    assert figure.exact == pytest.approx(rate, abs=1e-6)
    assert abs(figure.simulated - rate) < 4 * figure.error


def test_the_tiny_shape(open_page):
    figures = open_page(ROUTE, example="small-gamma").figures
    assert figures["Mean of ln x"].exact == pytest.approx(-200.569, abs=1e-3)
    assert figures["NumPy's zeros"].exact == pytest.approx(0.0241662, abs=1e-7)


def test_the_ranking_puts_r_above_all_and_its_method_last(open_page):
    figures = open_page(ROUTE, example="small-gamma-ranking").figures
    assert {label: figure.exact for label, figure in figures.items()} == pytest.approx(
        {
            "1. Kundu–Gupta": 0.939197,
            "2. Best": 0.921146,
            "3. Ahrens–Dieter": 0.917594,
            "4. Liu–Martin–Syring": 0.913991,
            "r (not a rate)": 0.960730,
        },
        abs=1e-6,
    )


def test_the_von_mises_pitfalls(open_page):
    assert open_page(ROUTE, example="von-mises-least-area").codes == {"envelope-too-low"}
    mended = open_page(ROUTE, example="von-mises-least-area", kappa=2)
    assert mended.codes == set()
    assert mended.run.exact_acceptance_rate == pytest.approx(0.812930, abs=1e-6)
    for example, cosine in (("von-mises", -0.697775), ("von-mises-sign", 0.697775)):
        figure = open_page(ROUTE, example=example).figures["Mean of cos x"]
        assert figure.exact == pytest.approx(cosine, abs=1e-6)


@pytest.mark.parametrize(
    "link",
    [
        {"kappa": 1000, "tangent": "own", "a": 0.7},
        {"kappa": 1e-5, "truncated": False},
        {"law": "gamma", "shape": 0.99999},
    ],
)
def test_an_envelope_that_accepts_nothing_is_no_success(open_page, link):
    (finding,) = open_page("tailored_envelopes", **link).run.findings
    assert finding.code == "low-acceptance"
    mended = open_page("tailored_envelopes", **link | finding.fix.arguments)
    assert mended.codes == set()
    assert mended.run.exact_acceptance_rate > 0.76


@pytest.mark.parametrize(
    ("link", "label"), [({"tangent": "own", "a": 3}, "a"), ({"kappa": 1e20}, "κ")]
)
def test_a_refusal_names_its_control(open_page, link, label):
    assert open_page("tailored_envelopes", **link).errors[0].startswith(f"{label}: ")
