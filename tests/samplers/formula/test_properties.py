"""Laws that hold for every formula and for every text."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from samplers.core.findings import InputError
from samplers.formula import parse, read_tree

QUICK = settings(max_examples=250, derandomize=True, deadline=None, database=None)
POINTS = np.array([-2.31, -0.77, 0.13, 0.59, 1.47, 3.19])

UNARY = {
    "-({})": np.negative,
    "exp({})": np.exp,
    "log({})": np.log,
    "sqrt({})": np.sqrt,
    "abs({})": np.abs,
    "atan({})": np.arctan,
    "cosh({})": np.cosh,
    "({})^2": lambda u: u**2,
    "({})^3": lambda u: u**3,
    "({})^-1": lambda u: 1 / u,
    "({})^1.5": lambda u: u**1.5,
}
BINARY = {
    "({}) + ({})": np.add,
    "({}) - ({})": np.subtract,
    "({})({})": np.multiply,
    "({})/({})": np.divide,
    "max({}, {})": np.maximum,
    "ifelse(x > 0, {}, {})": lambda u, v: np.where(POINTS > 0, u, v),
}


def combine(table, pattern, *operands):
    """A text with its values at POINTS, and where plain floats are sure to get those right."""
    texts, values, sound = zip(*operands, strict=True)
    with np.errstate(all="ignore"):
        result = table[pattern](*values)
    moderate = np.isnan(result) | ((np.abs(result) > 1e-3) & (np.abs(result) < 1e3))
    return pattern.format(*texts), result, np.all([moderate, *sound], axis=0)


EVERYWHERE = np.full(POINTS.shape, True)
formulas = st.recursive(
    st.just(("x", POINTS, EVERYWHERE))
    | st.sampled_from([1, 2, 0.3, 7]).map(lambda c: (str(c), c + 0.0 * POINTS, EVERYWHERE)),
    lambda inner: (
        st.builds(combine, st.just(UNARY), st.sampled_from(list(UNARY)), inner)
        | st.builds(combine, st.just(BINARY), st.sampled_from(list(BINARY)), inner, inner)
    ),
    max_leaves=8,
).filter(lambda formula: "x" in formula[0].replace("exp", "").replace("max", ""))


@QUICK
@given(formulas)
def test_every_form_agrees_with_plain_numpy(formula):
    text, values, sound = formula
    f, x, expected = parse(text), POINTS[sound], values[sound]
    sign, size = f.signed_log(x)
    for result in (f.values(x), [f.scalar(point) for point in x], sign * np.exp(size)):
        np.testing.assert_allclose(result, expected, rtol=1e-8)
    for result in (f.log_values(x), [f.scalar_log(point) for point in x]):
        np.testing.assert_allclose(np.exp(result), np.where(expected > 0, expected, np.nan), 1e-8)


@QUICK
@given(formulas, st.floats())
def test_array_and_scalar_forms_agree_at_any_float(formula, x):
    f = parse(formula[0])
    np.testing.assert_allclose(f.scalar(x), f.values(x), rtol=1e-7, atol=1e-9)
    np.testing.assert_allclose(f.scalar_log(x), f.log_values(x), rtol=1e-7, atol=1e-9)


PIECES = (
    r"x x x y k mu 0 1 2 .5 1e300 e pi inf + - * / ^ ( ( ) ) [ ] { } | , ; : = < >= ! ² √ % & _ . "
    r"exp( log( sin gamma( dnorm( N( Beta( Table( cases( if else on for in and not sd= \frac \left"
)


@QUICK
@given(st.text(max_size=30) | st.lists(st.sampled_from([*PIECES.split(), " "])).map("".join))
def test_any_text_gives_a_formula_or_an_input_error(text):
    for read in (read_tree, lambda text: parse(text).log_values(POINTS)):
        try:
            outcome = read(text)
        except InputError as error:
            outcome = error
        if isinstance(outcome, InputError):
            assert outcome.code in ("bad-formula", "too-large")
            assert 0 <= outcome.span[0] <= outcome.span[1] <= len(text)
