"""Typesetting a tree. Only checked names and numbers reach the output, never typed text."""

import math
import re

from samplers.formula.tree import (
    Call,
    Comparison,
    Logic,
    Negative,
    Node,
    Number,
    Piecewise,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
)
from samplers.formula.vocabulary.definitions import DEFINITIONS
from samplers.formula.vocabulary.names import GREEK

_RELATIONS = {"<": "<", "<=": r"\le", ">": ">", ">=": r"\ge", "==": "=", "!=": r"\ne"}
_COMMANDS = {name: "\\" + name for name in ("exp", "sin", "cos", "tan", "sec", "csc", "cot")}
_COMMANDS |= {name: "\\" + name for name in ("sinh", "cosh", "tanh", "coth", "min", "max")}
_COMMANDS |= {name: r"\arc" + name[1:] for name in ("asin", "acos", "atan")}
_COMMANDS |= {
    "log": r"\ln",
    "log2": r"\log_{2}",
    "log10": r"\log_{10}",
    "gamma": r"\Gamma",
    "lgamma": r"\ln\Gamma",
    "beta": r"\mathrm{B}",
    "ndtr": r"\Phi",
    "i0": "I_{0}",
    "i1": "I_{1}",
}
_MACRO = re.compile(r"\\(?:,|ne |operatorname)")
_ENCLOSURES = {
    "sqrt": (r"\sqrt{", "}"),
    "cbrt": (r"\sqrt[3]{", "}"),
    "abs": (r"\left|", r"\right|"),
    "floor": (r"\left\lfloor ", r"\right\rfloor "),
    "ceil": (r"\left\lceil ", r"\right\rceil "),
}


def to_latex(node: Node) -> str:
    """LaTeX that KaTeX can draw. Every division is a fraction, so its extent is plain to see."""
    match node:
        case Number(value, name):
            return {"pi": r"\pi", "e": "e"}.get(name) or _number(value)
        case Symbol(name):
            return _letter(name)
        case Negative(operand):
            return "-" + _operand(operand)
        case Sum(terms):
            parts = [_bracket(t) if isinstance(t, Sum) else to_latex(t) for t in terms]
            return parts[0] + "".join(
                f" - {p[1:]}" if p[0] == "-" else f" + {p}" for p in parts[1:]
            )
        case Product(factors):
            return _product(factors)
        case Quotient(numerator, denominator):
            return rf"\frac{{{to_latex(numerator)}}}{{{to_latex(denominator)}}}"
        case Power(base, exponent):
            return f"{_base(base)}^{{{to_latex(exponent)}}}"
        case Call(name, arguments):
            return _call(name, arguments)
        case Comparison() | Logic():
            return rf"\mathbf{{1}}\left[{_condition(node)}\right]"
        case Piecewise(cases, otherwise):
            rows = [rf"{to_latex(value)} & \text{{if }} {_condition(c)}" for c, value in cases]
            rows.append(rf"{to_latex(otherwise)} & \text{{otherwise}}")
            return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"
    raise TypeError(f"{type(node).__name__} is not part of a formula")


def within_limits(latex: str) -> str:
    """The same picture without macros if it has many, since KaTeX expands only 1,000."""
    if len(_MACRO.findall(latex)) <= 50:
        return latex
    latex = re.sub(r"\\operatorname(\{[^{}]*\})", r"\\mathop{\\mathrm\1}", latex)
    return latex.replace(r"\,", r"\mkern3mu ").replace(
        r"\ne ", r"\mathrel{\mathrlap{\mkern3mu/}{=}} "
    )


def _number(value: float) -> str:
    if math.isnan(value):
        return r"\text{undefined}"
    if math.isinf(value):
        return r"\infty" if value > 0 else r"-\infty"
    digits, _, exponent = f"{value:.15g}".partition("e")
    if not exponent:
        return digits
    power = f"10^{{{int(exponent)}}}"
    return power if digits == "1" else rf"{digits} \times {power}"


def _letter(name: str) -> str:
    stem, _, index = re.sub(r"[^A-Za-z0-9_]", "", name).partition("_")
    if stem in GREEK.values():
        stem = "\\" + stem
    elif len(stem) != 1:
        stem = rf"\mathrm{{{stem}}}"
    return f"{stem}_{{{index.replace('_', ',')}}}" if index else stem


def _bracket(node: Node) -> str:
    return rf"\left({to_latex(node)}\right)"


def _operand(node: Node) -> str:
    text = to_latex(node)
    loose = isinstance(node, Sum | Piecewise) or text[0] == "-"
    return rf"\left({text}\right)" if loose else text


def _base(node: Node) -> str:
    text = to_latex(node)
    tight = isinstance(node, Symbol) or (isinstance(node, Call) and node.name != "factorial")
    tight |= isinstance(node, Number) and text[0] != "-" and "^" not in text
    return text if tight else rf"\left({text}\right)"


def _product(factors: tuple[Node, ...]) -> str:
    match factors:
        case (Number(weight), *rest) if weight < 0:
            return "-" + _product(tuple(rest) if weight == -1 else (Number(-weight), *rest))
    # The 1 of "1(x > 0)" is the indicator's own.
    pairs = zip(factors, (*factors[1:], None), strict=True)
    factors = tuple(a for a, b in pairs if a != Number(1) or not isinstance(b, Comparison | Logic))
    text = _operand(factors[0])
    for factor in factors[1:]:
        part = _operand(factor)
        # A dot keeps 2·3 from reading as 23, 2·(1/2) as two and a half, and 4·1[x < 1] as 41.
        dotted = part[0].isdigit() or part.startswith(r"\frac")
        dotted |= text[-1].isdigit() and part.startswith(r"\mathbf")
        text += (r" \cdot " if dotted else r"\,") + part
    return text


def _call(name: str, arguments: tuple[Node, ...]) -> str:
    if name == "factorial":
        return _base(arguments[0]) + "!"
    parts = [to_latex(argument) for argument in arguments]
    if name in _ENCLOSURES:
        return parts[0].join(_ENCLOSURES[name])
    if name == "choose":
        return rf"\binom{{{parts[0]}}}{{{parts[1]}}}"
    if name.startswith("bessel"):
        return rf"{name[-1].upper()}_{{{parts[1]}}}\left({parts[0]}\right)"
    if name == "logb":
        return rf"\log_{{{parts[1]}}}\left({parts[0]}\right)"
    if name in DEFINITIONS and name != "beta" and (DEFINITIONS[name].valid or "." in name):
        # Naming a density's arguments shows which convention was taken.
        keys = list(DEFINITIONS[name].arguments)[1:]
        parts[1:] = [rf"\text{{{k}}}{{=}}{part}" for k, part in zip(keys, parts[1:], strict=True)]
    head = _COMMANDS.get(name) or r"\operatorname{" + name.replace("_", r"\_") + "}"
    return rf"{head}\left({', '.join(parts)}\right)"


def _condition(node: Node) -> str:
    match node:
        case Comparison(operator, left, right):
            return f"{to_latex(left)} {_RELATIONS[operator]} {to_latex(right)}"
        case Logic("not", (operand,)):
            return rf"\text{{not }}\left({_condition(operand)}\right)"
        case Logic("and", (Comparison() as a, Comparison(operator, left, right))) if (
            a.right == left
        ):
            return f"{_condition(a)} {_RELATIONS[operator]} {to_latex(right)}"
        case Logic(operator, operands):
            parts = (
                rf"\left({_condition(part)}\right)" if isinstance(part, Logic) else _condition(part)
                for part in operands
            )
            return rf"\text{{ {operator} }}".join(parts)
    return to_latex(node) + r" \ne 0"
