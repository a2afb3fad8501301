"""Mistakes are pointed at, and limits are kept."""

import string

import numpy as np
import pytest

from samplers.core.findings import InputError
from samplers.formula import parse, parse_number, read_support, read_tree


def refusal(text, read=parse):
    with pytest.raises(InputError) as caught:
        read(text)
    return caught.value


@pytest.mark.parametrize(
    ("text", "place", "suggestion"),
    [
        ("0,5*x", ",", "0.5*x"),
        ("exp(-0,5*x^2)", ",", "exp(-0.5*x^2)"),
        ("x/1,000", ",", "x/1000"),
        ("exp(-(x-1)^2", "(", "exp(-(x-1)^2)"),
        ("exp(-|x)", "|", "exp(-|x|)"),
        ("exp(-x))", ")", "exp(-x)"),
        ("(1+x]", "]", "(1+x)"),
        ("x^^2", "^", "x^2"),
        ("x => 2", "=>", "x >= 2"),
        ("epx(-x)", "epx", "exp(-x)"),
        ("sqr(x)", "sqr", "sqrt(x)"),
        ("sni x", "sni", "sin x"),
        ("np.exxp(x)", "exxp", "np.exp(x)"),
        ("dnrom(x)", "dnrom", "dnorm(x)"),
        ("x/sigam", "sigam", "x/sigma"),
        ("lamda x", "lamda", "lambda x"),
        ("Nromal(0, 1)", "Nromal", "dnorm(x, 0, 1)"),
        ("exp -x", "exp -x", "exp(-x)"),
        ("e(-x)", "e", "exp(-x)"),
        ("xe-x", "e-", "xe^-x"),
        ("exp(-x2/2)", "x2", "exp(-x^2/2)"),
        ("(1-x)3", "(1-x)3", "(1-x)^3"),
        ("2 3x", "2 3", "2*3x"),
        ("k(x)", "k(x)", "k*x"),
        ("N(5)", "N(5)", "N*5"),
        ("x^2 dx", "dx", "x^2 "),
        ("x N(0, 1)", "N(0, 1)", "x dnorm(x, 0, 1)"),
        ("lambda^k/k!", "k", "f(k) = lambda^k/k!"),
        ("1/(b-a)", "b", "f(x) = 1/(b-a)"),
    ],
)
def test_points_at_the_place_and_suggests_the_fix(text, place, suggestion):
    error = refusal(text)
    assert error.code == "bad-formula"
    assert text[slice(*error.span)] == place
    assert f"character {error.span[0] + 1}" in error.message
    assert error.suggestion == suggestion
    read_tree(suggestion)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "empty"),
        (None, "must be text"),
        ("dgamma(x)", "2 to 3 arguments (x, shape, rate)"),
        ("dnorm(x, sigma=2)", "not sigma"),
        ("dgamma(x, 2, rate=1, scale=1)", "twice"),
        ("dnorm(x, 0, -1)", "sd > 0"),
        ("stats.expon(2)", "SciPy"),
        ("G(3, 5)", "not a known function or law"),
        ("x and 2", "condition"),
        ("2y = x", "one side"),
        ("x on (0, x)", "cannot depend"),
        ("x, x = 0, 2, 4, ...", "count up in ones"),
        ("f(t) = t x", "rename"),
        ("x +", "something must follow"),
        ("f(x)", "not a known function"),
        ("log f(x) = -x", "mark it as a log-density"),
        ("1e999 x", "as a power"),
    ],
)
def test_says_what_is_wrong(text, said):
    assert said in refusal(text).message


@pytest.mark.parametrize("name", ["exp", "sin", "cos", "log", "sqrt", "abs", "tanh", "floor"])
def test_no_slip_in_a_function_name_becomes_a_product(name):
    cuts = [(name[:i], name[i:]) for i in range(len(name) + 1)]
    slips = {a + b[1:] for a, b in cuts} | {a + b[1::-1] + b[2:] for a, b in cuts}
    slips |= {a + c + b[1:] for a, b in cuts for c in string.ascii_lowercase}
    slips |= {a + c + b for a, b in cuts[1:] for c in string.ascii_lowercase} | {name[0] + name}
    for slip in slips:
        try:
            f = parse(f"{slip}(1 - x)")
        except InputError:
            continue
        assert f.parameters == {}, slip


def test_code_is_never_run(tmp_path):
    file = tmp_path / "made"
    for text in (f"open('{file}', 'w')", f"__import__('pathlib').Path('{file}').touch()"):
        assert "never run" in refusal(text).message
    assert not file.exists()


@pytest.mark.parametrize(
    "text",
    [
        "x+" * 1000 + "x",
        "(" * 51 + "x" + ")" * 51,
        "-" * 1000 + "x",
        "x^" * 900 + "x",
        "√" * 900 + "x",
        "x" + "%2" * 900,
        "dbeta(" * 20 + "x" + ",2,3)" * 20,
        "9^9^9^9",
        "x 9^9^9^9",
        "exp(exp(exp(9))) x",
    ],
    ids=lambda text: text[:12],
)
def test_limits(text):
    assert refusal(text).code == "too-large"


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("x+" * 999 + "x", 1000),
        ("x*" * 999 + "x", 1),
        ("x/" * 999 + "x", 1),
        ("x/x*" * 499 + "x", 1),
        ("(" * 50 + "x" + ")" * 50, 1),
        ("1+x*(" * 50 + "x" + ")" * 50, 51),
        ("1/(1+" * 50 + "x" + ")" * 50, (5**0.5 - 1) / 2),
        ("exp(-" * 50 + "x" + ")" * 50, 0.5671432904),
    ],
    ids=lambda value: str(value)[:12],
)
def test_the_longest_and_deepest_formulas_work(text, value):
    f = parse(text)
    assert f.values(1.0) == pytest.approx(value)
    assert f.scalar_log(1.0) == pytest.approx(np.log(value), abs=1e-9)
    assert np.isfinite(f.log().derivative().scalar(1.0))
    assert f.latex
    assert f.switches() is f.switches()


@pytest.mark.parametrize("text", ["x", "0/0", "9^9^9", "N(0, 1)", "1,5", "two"])
def test_not_a_number(text):
    assert refusal(text, parse_number).span is not None


@pytest.mark.parametrize("text", ["0", "0, 1, 2", "a, b", "x^2 > 1", "x > 0 or x < -1"])
def test_not_a_support(text):
    assert "write a support" in refusal(text, read_support).message


@pytest.mark.parametrize("given", [{"m": 1}, {"k": float("nan")}, {"k": "2"}])
def test_bad_values_of_letters(given):
    assert refusal("kx", lambda text: parse(text, parameters=given)).code == "bad-setting"
