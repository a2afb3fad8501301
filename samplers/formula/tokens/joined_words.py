"""Splitting a run of letters, such as "kx" or "xexp", without mistaking a typo for a product."""

from collections.abc import Collection, Iterable

from samplers.formula.vocabulary.names import FUNCTIONS, GREEK, LAWS, LONG_LETTERS, arity, law_named

#: The functions that people run together with their neighbours, as in "xsinx".
_JOINABLE = ("sinh", "cosh", "tanh", "sqrt", "exp", "log", "sin", "cos", "tan", "abs", "ln")
_GREEK_NAMES = sorted(set(GREEK.values()) - {"xi"}, key=len, reverse=True)
_UNARY = [word for word, name in FUNCTIONS.items() if len(word) > 2 and arity(name)[0] == 1]


def split_word(word: str, variables: Collection[str], following: str) -> list[str] | None:
    """The letters and functions that `word` runs together, or None if it may be a typo.

    `following` is the next character that is not a space.
    """
    pieces: list[str] = []
    rest = word
    while rest:
        known = (name for name in (*_JOINABLE, *_GREEK_NAMES) if rest.startswith(name))
        pieces.append(next(known, rest[0]))
        rest = rest[len(pieces[-1]) :]

    def is_anchor(piece: str) -> bool:
        return piece in variables or piece.lower() in variables or piece in _GREEK_NAMES

    called = following in ("(", "[", "{")
    free = [p for p in pieces if len(p) == 1 and not is_anchor(p) and p != "e"]
    functions = [i for i, piece in enumerate(pieces) if piece in _JOINABLE]
    if len(free) > 2 or len(pieces) > 6:
        return None
    if functions:
        before, after = pieces[: functions[0]], pieces[functions[-1] + 1 :]
        if after and (called or not is_anchor(after[-1])):
            return None
        doubled = bool(before) and before[-1] == pieces[functions[0]][0]
        from_r = word in ("qexp", "rexp")
        crowded = sum(piece in free for piece in before) > 1
        slip = any(len(name) == len(word) and _one_slip(word, name) for name in _JOINABLE)
        slip &= bool(before) or not after  # "sinx" is one slip from "sinh", yet plain enough.
        return None if doubled or from_r or crowded or slip else pieces
    anchored = any(map(is_anchor, pieces))
    if called and (not anchored or len(free) > 1):
        return None
    if len(pieces) > 2 and not anchored:
        return None
    could_be_function = called or following.isalnum()
    rivals = _UNARY if could_be_function else []
    if len(word) > 3:
        rivals = [*rivals, *(name for name in LONG_LETTERS if len(name) > 3)]
        rivals = [name for name in rivals if name not in pieces]
    if could_be_function and word.lower() == "lg":
        return None
    # "ax" is one slip from "max" and "px" from "exp", yet both are everyday products.
    if len(word) == 2 and word[1] in variables and word[0] != "e":
        return pieces
    return None if any(_one_slip(word.lower(), name) for name in rivals) else pieces


def nearest_name(word: str, *, called: bool) -> str | None:
    """The known name that `word` was probably meant to be."""
    laws = [law.title() for law in LAWS if len(law) > 4 and law.isalnum() and law not in FUNCTIONS]
    functions = [*_JOINABLE[::-1], *FUNCTIONS]
    names = (
        [*functions, *laws] if called else [*sorted(LONG_LETTERS, reverse=True), *functions, *laws]
    )
    if word[0].isupper() and not word.isupper():
        names = ["Beta", "Gamma", *laws, *names]
    return misspelt(word, names)


def misspelt(word: str, names: Iterable[str]) -> str | None:
    """The one name of which `word` is a slip of the hand.

    A letter swapped, doubled or dropped is such a slip. One added or changed may well make another
    function, as in sinc, cosd and dtnorm, unless it is a vowel of a long name.
    """
    typed = word.lower()
    near = [name for name in names if len(name) > 2 and _one_slip(typed, name.lower())]
    slips = [name for name in near if _is_slip(typed, name.lower())]
    is_swap = any(sorted(name.lower()) == sorted(typed) for name in slips)
    rivals = (name.lower() for name in (slips if is_swap else near))
    meanings = {FUNCTIONS.get(name) or law_named(name) or name for name in rivals}
    return slips[0] if slips and len(meanings) == 1 and len(word) > 2 else None


def _is_slip(typed: str, meant: str) -> bool:
    """For two words that are one edit apart."""
    if len(typed) > len(meant):
        doubles = (i for i in range(1, len(typed)) if typed[i] == typed[i - 1])
        return any(typed[:i] + typed[i + 1 :] == meant for i in doubles)
    if len(typed) < len(meant) or sorted(typed) == sorted(meant):
        return True
    changed = next(a + b for a, b in zip(typed, meant, strict=True) if a != b)
    return len(meant) > 4 and set(changed) <= set("aeiou") and typed[-1] == meant[-1]


def _one_slip(a: str, b: str) -> bool:
    """Whether one letter added, dropped, changed or swapped with its neighbour turns a into b."""
    if abs(len(a) - len(b)) > 1:
        return False
    while a and b and a[0] == b[0]:
        a, b = a[1:], b[1:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])
