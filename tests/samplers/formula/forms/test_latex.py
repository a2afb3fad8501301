"""What was understood is shown without ambiguity."""

import pytest

from samplers.formula import parse


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("1/2x", r"\frac{1}{2}\,x"),
        ("1/(2x)", r"\frac{1}{2\,x}"),
        ("-x^2", "-x^{2}"),
        ("(-x)^2", "(-x)^{2}"),
        ("(x^2)^3", "(x^{2})^{3}"),
        ("(1/x)^2", r"(\frac{1}{x})^{2}"),
        ("1 - (x - 2)", "1 - (x - 2)"),
        ("x*-2", r"x\,(-2)"),
        ("2*3*x", r"2 \cdot 3\,x"),
        ("2 (1/x)", r"2 \cdot \frac{1}{x}"),
        ("(2x)!", r"(2\,x)!"),
        ("2.5e-7^x", r"(2.5 \times 10^{-7})^{x}"),
        ("log(x)", r"\ln(x)"),
        ("x - mu1 - sd", r"x - \mu_{1} - \mathrm{sd}"),
        ("4(x < 1)", r"4 \cdot \mathbf{1}[x < 1]"),
        ("x 1(0 < x <= 1)", r"x\,\mathbf{1}[0 < x \le 1]"),
        ("dexp(x, 2)", r"\operatorname{dexp}(x, \text{rate}{=}2)"),
    ],
)
def test_typesetting(text, latex):
    assert parse(text).latex.replace(r"\left", "").replace(r"\right", "") == latex


def test_a_long_product_needs_none_of_katexs_macros():
    latex = parse("*".join(f"dnorm({i}, x)*(x != {i})" for i in range(80))).latex
    assert latex.count("dnorm") == 80
    assert not any(macro in latex for macro in (r"\,", r"\operatorname", r"\ne "))
