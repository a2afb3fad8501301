"""Operators, brackets and keywords, in all their spellings."""

import re

_MARKS = {
    ("SIGN", "+"): "+ .+",
    ("SIGN", "-"): "- .-",
    ("TIMES", "*"): r"* .* \cdot \times \ast",
    ("TIMES", "/"): r"/ ./ \div",
    ("TIMES", "//"): "// %/%",
    ("TIMES", "%"): r"% %% \bmod \mod",
    ("POWER", "^"): "^ ** .^",
    ("COMPARE", "<"): r"< .< \lt",
    ("COMPARE", ">"): r"> .> \gt",
    ("COMPARE", "<="): r"<= .<= ≤ \le \leq \leqslant",
    ("COMPARE", ">="): r">= .>= ≥ \ge \geq \geqslant",
    ("COMPARE", "=="): "==",
    ("COMPARE", "="): "=",
    ("COMPARE", "!="): r"!= ~= ≠ \ne \neq",
    ("AND", "and"): r"and && ∧ \land \wedge",
    ("AND", "&"): "&",
    ("OR", "or"): r"or ∨ \lor \vee",
    ("NOT", "not"): r"not ~ ¬ \neg",
    ("IF", "if"): "if for when",
    ("ELSE", "else"): "else otherwise elsewhere",
    ("ON", "on"): "on",
    ("IN", "in"): r"in ∈ \in",
    ("BANG", "!"): "!",
    ("BAR", "|"): r"| \vert \lvert \rvert \mid",
    ("COMMA", ","): ",",
    ("COMMA", ";"): "; \\\\",
    ("QUERY", "?"): "?",
    ("COLON", ":"): ":",
    ("ROOT", "sqrt"): r"√ \sqrt",
    ("ROOT", "cbrt"): "∛",
    ("FRACTION", "frac"): r"\frac \dfrac \tfrac",
    ("FRACTION", "choose"): r"\binom \dbinom \tbinom",
    ("CONSTANT", "inf"): "∞",
    ("OPEN", "("): "(",
    ("OPEN", "["): "[",
    ("OPEN", "{"): r"{ \{",
    ("OPEN", "⌊"): r"⌊ \lfloor",
    ("OPEN", "⌈"): r"⌈ \lceil",
    ("OPEN", "cases"): r"\begin{cases}",
    ("CLOSE", ")"): ")",
    ("CLOSE", "]"): "]",
    ("CLOSE", "}"): r"} \}",
    ("CLOSE", "⌋"): r"⌋ \rfloor",
    ("CLOSE", "⌉"): r"⌉ \rceil",
    ("CLOSE", r"\end{cases}"): r"\end{cases}",
}
#: Spelling -> (terminal of the grammar, canonical spelling).
MEANINGS = {mark: meaning for meaning, marks in _MARKS.items() for mark in marks.split()}
MARK = re.compile(
    "|".join(
        re.escape(mark) + ("(?![A-Za-z])" if mark[-1].isascii() and mark[-1].isalpha() else "")
        for mark in sorted(MEANINGS, key=len, reverse=True)
    ),
    re.IGNORECASE | re.ASCII,
)
