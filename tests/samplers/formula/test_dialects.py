"""A random density, written as each language would, reads back as the same law."""

import random
import re

import numpy as np
import pytest
from scipy import integrate

from samplers import InputError, density
from samplers.formula import parse

X = np.array([-0.7, 0.13, 0.59, 1.47, 2.3, 3.19])
NAMES = ["a", "b", "k", "s", "z", "u", "mu", "beta", "sigma", "x0", "tmp", "log_w", "numer", "w2"]
#: Shapes that are positive wherever {u} is finite, with their values.
SHAPES = {
    "EXP(-{u}POW2 OVER {c})": lambda u, c: np.exp(-(u**2) / c),
    "1 OVER ({c} + {u}POW2)": lambda u, c: 1 / (c + u**2),
    "EXP(-{c} TIMES ABS({u}))": lambda u, c: np.exp(-c * np.abs(u)),
    "SQRT({c} + COS({u})POW2)": lambda u, c: np.sqrt(c + np.cos(u) ** 2),
}
WORDS = {
    "R": "exp abs sqrt cos ^ / *",
    "Python": "np.exp np.abs math.sqrt np.cos ** / *",
    "MATLAB": "exp abs sqrt cos .^ ./ .*",
    "Julia": "exp. abs sqrt. cos ^ / *",
}


def random_density(rng):
    """Constants, then steps that depend on X, then the result; and the function that they make."""
    shift, constant, moved, part = rng.sample(NAMES, 4)
    m, c, d = (round(rng.uniform(0.3, 3), 2) for _ in range(3))
    first, second = rng.choices(list(SHAPES), k=2)
    sign = rng.choice(["+", "TIMES"])
    steps = [(moved, f"VAR - {shift}"), (part, first.format(u=moved, c=constant))]
    result = f"{part} {sign} {second.format(u='VAR', c=d)}"
    if rng.random() < 0.5:
        steps, result = [*steps, (part, result)], part

    def f(x):
        parts = SHAPES[first](x - m, c), SHAPES[second](x, d)
        return parts[0] + parts[1] if sign == "+" else parts[0] * parts[1]

    return [(shift, m), (constant, c)], steps, result, f


def written(rng, dialect, constants, steps, result, guarded):
    """With `guarded`, the function is 0 below 0."""
    gets = rng.choice([" <- ", "<-", " = "]) if dialect == "R" else rng.choice([" = ", "="])
    remark = rng.choice(["", "  # so x = 1 (or not", "\n"])
    if dialect == "MATLAB":
        remark = ";" + remark.replace("#", "%")

    def lines(pairs):
        return [f"{name}{gets}{value}{remark}" for name, value in pairs]

    place = rng.choice(["above", "inside"] + ["header"] * (dialect != "MATLAB"))
    above = lines(constants) if place == "above" else []
    body = lines((constants if place == "inside" else []) + steps)
    header = ", ".join(
        ["VAR", *(f"{name}={value}" for name, value in constants if place == "header")]
    )
    opening, guard, last, closing = {
        "R": (
            f"f{gets}function({header}) {{",
            ["if (VAR < 0) return(0)"],
            f"return({result})",
            "}",
        ),
        "Python": (f"def f({header}):", ["if VAR < 0:", "    return 0"], f"return {result}", ""),
        "MATLAB": (
            f"function out = f({header})",
            ["if VAR < 0", "out = 0;", "else"],
            f"out = {result};" + "\nend" * guarded,
            "end",
        ),
        "Julia": (f"function f({header})", ["if VAR < 0", "return 0", "end"], result, "end"),
    }[dialect]
    variable = rng.choice(["x", "t", "theta", "value"])
    if guarded or rng.random() < 0.5:
        inside = [f"    {line}" for line in (*guard * guarded, *body, last)]
        text = "\n".join([*above, opening, *inside, closing])
    elif rng.random() < 0.5:
        text, variable = "\n".join([*lines(constants + steps), result]), "x"
    else:
        handle = {
            "R": "{} <- function({}) {}",
            "Python": "{} = lambda {}: {}",
            "MATLAB": "{} = @({}) {};",
            "Julia": rng.choice(["{} = {} -> {}", "{}({}) = {}"]),
        }[dialect]
        handles, calls = [], {}
        for name, value in [*steps, ("", result)]:
            inlined = re.sub(r"[a-z]\w*?(?=POW|\b)", lambda n: calls.get(n[0], n[0]), value)
            handles.append(handle.format(f"g{len(handles)}", "VAR", inlined))
            calls[name] = f"g{len(handles) - 1}(VAR)"
        text = "\n".join([*lines(constants), *handles])
    words = ["EXP", "ABS", "SQRT", "COS", "POW", "OVER", "TIMES", "VAR"]
    for word, spelt in zip(words, [*WORDS[dialect].split(), variable], strict=True):
        text = text.replace(word, spelt)
    return text.replace("\n", rng.choice(["\n", "\r\n", "⏎"]))


def pasted(dialect, seed):
    rng = random.Random(seed)
    *parts, f = random_density(rng)
    guarded = rng.random() < 0.3
    return written(rng, dialect, *parts, guarded), lambda x: f(x) * ((x >= 0) | (not guarded))


@pytest.mark.parametrize("dialect", WORDS)
def test_a_pasted_function_has_the_values_that_it_would_compute(dialect):
    for seed in range(40):
        text, f = pasted(dialect, seed)
        formula = parse(text)
        assert formula.parameters == {}, text
        np.testing.assert_allclose(formula.values(X), f(X), rtol=1e-12, err_msg=text)
        assert all("as the variable" in note for note in formula.notes), text


@pytest.mark.parametrize("dialect", WORDS)
def test_a_pasted_function_gives_its_law(dialect):
    text, f = pasted(dialect, 100 + len(dialect))
    total, moment = (integrate.quad(lambda x, k=k: x**k * f(x), 0, 4, limit=200)[0] for k in (0, 1))
    assert density(text, (0, 4)).mean == pytest.approx(moment / total, rel=1e-6)


SOUND = [
    "exp(-(x-1)^2/2)",
    "x^2*(1-x)^3",
    "1/(pi*(1+x^2))",
    "exp(-x)/(1+exp(-x))^2",
    "0.3*dnorm(x,0,1)+0.7*dnorm(x,3,0.5)",
    "sqrt(2.5+x)*exp(-0.5*x^2)",
    "dgamma(x, 2.5, 1)*cos(x)^2",
    "exp(-abs(x-1.5))*log(2+x)",
    "besselK(x, 1)*tanh(x)",
]


def damaged(text):
    """The text with one slip: a bracket lost, a decimal comma, a name mistyped, a stray sign."""
    for i, character in enumerate(text):
        before, after = text[:i], text[i + 1 :]
        if character in "()":
            yield before + after
        if character == ".":
            yield before + "," + after
        if character.isalpha() and after[:1].isalpha():
            yield from (before + after, before + after[0] + character + after[1:])
            yield before + 2 * character + after
        if character in "+-*/^":
            yield from (before + stray + after for stray in "@§")


@pytest.mark.parametrize("text", SOUND)
def test_a_suggestion_for_a_damaged_text_is_the_original_or_is_not_offered(text):
    def is_original(offer):
        return np.allclose(parse(offer).values(X), parse(text).values(X), equal_nan=True)

    mended = 0
    for slip in damaged(text):
        try:
            parse(slip)
        except InputError as error:
            offers = [choice.arguments["source"] for choice in error.choices]
            offers = [error.suggestion] if error.suggestion else offers
            assert not offers or any(map(is_original, offers)), (slip, offers)
            mended += bool(offers)
    assert mended
