"""Typed formulas: read by our own grammar, evaluated in logs, never executed."""

from samplers.formula.forms.latex import to_latex
from samplers.formula.formula import (
    Formula,
    independence_note,
    number_of,
    parse,
    parse_number,
    read_support,
    read_tree,
)

__all__ = [
    "Formula",
    "independence_note",
    "number_of",
    "parse",
    "parse_number",
    "read_support",
    "read_tree",
    "to_latex",
]
