"""Matching a call's arguments to what its function takes."""

import re

from samplers.core.findings import InputError
from samplers.formula.errors import Span, decimal_comma, mistake, question
from samplers.formula.tree import (
    Call,
    Comparison,
    Logic,
    Negative,
    Node,
    Number,
    Piecewise,
    Quotient,
    Sum,
    Symbol,
)
from samplers.formula.vocabulary.definitions import DEFINITIONS
from samplers.formula.vocabulary.names import arity

FLAGS = ("log", "log.p", "lower.tail")
#: R's densities with an argument that we lack, between ours and `log`.
_WITH_FURTHER_ARGUMENT = dict.fromkeys(("dbeta", "dt", "dchisq", "df"), "ncp")
_WITH_FURTHER_ARGUMENT |= {"dgamma": "scale", "dnbinom": "mu"}


def is_condition(node: Node) -> bool:
    return isinstance(node, Comparison | Logic)


def call(
    text: str, span: Span, name: str, arguments: list[Node], named: list[tuple[str, Node]]
) -> Node:
    """The node for a function's call, with defaults filled in."""
    if name.startswith("log "):
        return Call("log", (call(text, span, name[4:], arguments, named),))
    if name == "log" and len(arguments) + len(named) == 2:
        name = "logb"
    if name == "trunc" and len(arguments) == 1 and is_condition(arguments[0]):
        return arguments[0]
    if name in DEFINITIONS:
        return _defined(text, span, name, arguments, named)
    if named:
        raise mistake(text, span, f"{name} takes no named arguments")
    fewest, most = arity(name)
    if not fewest <= len(arguments) <= most and name != "truncated":
        raise _wrong_count(text, span, name, len(arguments))
    if name == "indicator":
        if not is_condition(arguments[0]):
            raise mistake(text, span, "an indicator takes a condition, as in I(x > 0)")
        return arguments[0]
    if name == "truncated":
        raise mistake(text, span, "put the limits at the end instead, as in N(0, 1) on (7, 8)")
    if name == "sinc":
        raise _which_sinc(text, span)
    if name == "ifelse":
        return Piecewise(((arguments[0], arguments[1]),), arguments[2])
    return Call(name, tuple(arguments))


def _defined(
    text: str, span: Span, name: str, arguments: list[Node], named: list[tuple[str, Node]]
) -> Node:
    """As in R, named arguments are placed first and the others fill the gaps in order."""
    wanted = DEFINITIONS[name].arguments
    given: dict[str, Node] = {}
    flags: dict[str, bool] = {}
    for key, value in named:
        if key in FLAGS and name[0] in ("p" if key == "lower.tail" else "dp"):
            if value not in (Number(0), Number(1), Symbol("T"), Symbol("F")):
                raise mistake(text, span, f"{key} must be TRUE or FALSE")
            flags[key] = value in (Number(1), Symbol("T"))
            continue
        if key == "scale" and name == "dgamma":
            key, value = "rate", Quotient(Number(1), value)
        if key not in wanted:
            raise mistake(text, span, f"{name} takes {', '.join(wanted)}, but not {key}")
        if key in given:
            raise mistake(text, span, f"{key} is given twice")
        given[key] = value
    gaps = [key for key in wanted if key not in given]
    given |= zip(gaps, arguments, strict=False)
    if len(arguments) > len(gaps) or any(wanted[key] is None for key in wanted.keys() - given):
        raise _wrong_count(text, span, name, len(arguments) + len(named))
    values = (given.get(key) or Number(default or 0) for key, default in wanted.items())
    node: Node = Call(name, tuple(values))
    if not flags.get("lower.tail", True):
        node = Sum((Number(1), Negative(node)))
    return Call("log", (node,)) if flags.get("log") or flags.get("log.p") else node


def flags_by_position(text: str, span: Span, name: str) -> tuple[str, ...]:
    """The flags that R takes, in order, after the other arguments of this function."""
    if name not in DEFINITIONS or "." in name or not re.fullmatch("[dp](?!ow).+", name):
        return ()
    if name in _WITH_FURTHER_ARGUMENT:
        problem = f"in R this place holds {_WITH_FURTHER_ARGUMENT[name]}, so write log=TRUE"
        raise mistake(text, span, problem)
    return ("log",) if name[0] == "d" else ("lower.tail", "log.p")


def _which_sinc(text: str, span: Span) -> InputError:
    inside = text[slice(*span)].partition("(")[2][:-1]
    start = re.sub(r"\w+\.$", "", text[: span[0]])
    scaled = f"pi*{inside}" if inside.isalnum() else f"pi*({inside})"
    readings = {
        label: f"{start}(sin({u})/({u})){text[span[1] :]}"
        for label, u in (("sin(x)/x", inside), ("sin(πx)/(πx), as in NumPy and MATLAB", scaled))
    }
    return question(text, span, "sinc has two usual definitions", readings)


def _wrong_count(text: str, span: Span, name: str, count: int) -> InputError:
    fewest, most = arity(name)
    # A comma between digits may as well separate arguments, unless the others are written apart.
    is_marked = most == 1 or re.search(r", |;", text[slice(*span)])
    if count > most and is_marked and (error := decimal_comma(text, span)):
        return error
    wanted = f"{fewest} argument{'s' * (fewest > 1)}"
    if fewest < most:
        wanted = f"{fewest} to {most} arguments"
    if name in DEFINITIONS and most > 1:
        wanted += f" ({', '.join(DEFINITIONS[name].arguments)})"
    return mistake(text, span, f"{name} takes {wanted}, but here it has {count}")
