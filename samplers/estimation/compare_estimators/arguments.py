"""Reading the set-up of a comparison of estimators."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from samplers.core import checks
from samplers.core.findings import Fix, InputError
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand, IntegrandLike, integrand
from samplers.densities.sources.dispatch import density, letter_values
from samplers.estimation.compare_estimators.estimators import Importance, Rejection, can_reject
from samplers.estimation.importance_sampling.optimal_proposal import optimal_proposal
from samplers.estimation.integrand_checks import require_defined, require_representable
from samplers.proposals import ratio
from samplers.proposals.candidates import box
from samplers.proposals.coverage import require_same_kind

MAX_PROPOSALS = 6
_WORDS = ("best", "none", "optimal", "box")


@dataclass(frozen=True)
class Setup:
    f: Density
    h: Integrand
    #: Rejection first, if it can run, and then each proposal's importance sampler.
    methods: tuple[Importance | Rejection, ...]
    #: The proposals as typed, for a fix to change one of them.
    texts: tuple[str, ...]
    #: The proposal from which rejection was wanted but cannot run.
    unusable: Density | None


def split_proposals(text: str) -> list[str]:
    """The proposals in a text that parts them by semicolons or lines, outside any brackets."""
    parts = re.split(r"[;\n](?![^(){}]*[)}])", text)
    return [part.strip() for part in parts if part.strip()]


def error_in_whole_text(error: InputError, part: str, whole: str) -> InputError:
    """An error in `part`, with its place and suggestion moved to the `whole` text that holds it."""
    start = whole.find(part)
    span = error.span and (error.span[0] + start, error.span[1] + start)
    suggestion = error.suggestion and whole.replace(part, error.suggestion, 1)
    moved = InputError(
        error.code, error.message, argument=error.argument, span=span, suggestion=suggestion
    )
    moved.choices = tuple(
        Fix(choice.label, {"source": whole.replace(part, str(choice.arguments["source"]), 1)})
        for choice in error.choices
    )
    # Any other fix is meant for a single law.
    moved.fix = error.fix if error.fix and "proposals" in error.fix.arguments else None
    return moved


def free_letters(source: object) -> dict[str, float]:
    """The letters that `parameters` can set in a target, a proposal or h, with starting values."""
    if not isinstance(source, str) or is_word(source, *_WORDS):
        return {}
    return letter_values(source)


def read_setup(
    target: Any,
    proposals: Any,
    h: IntegrandLike,
    rejection: Any,
    self_normalized: bool,
    parameters: Mapping[str, float] | None,
) -> Setup:
    listed = proposals if isinstance(proposals, str) else None
    if listed is not None:
        proposals = split_proposals(listed)
    if not isinstance(proposals, Sequence) or not 1 <= len(proposals) <= MAX_PROPOSALS:
        raise checks.bad_setting("proposals", f"a list of 1 to {MAX_PROPOSALS} laws", proposals)
    if not isinstance(parameters, Mapping | None):
        raise checks.bad_setting("parameters", 'a mapping such as {"m": 2}', parameters)
    given = dict(parameters or {})
    used: set[str] = set()

    def values_for(source: object) -> dict[str, float] | None:
        letters = free_letters(source)
        used.update(letters)
        # A letter that is not given starts where its first text starts it, in every text.
        values = {name: given.setdefault(name, start) for name, start in letters.items()}
        moved = [
            name for name in values if name in (parameters or {}) or values[name] != letters[name]
        ]
        return {name: checks.real(name, values[name]) for name in moved} or None

    def proposal(source: Any) -> Density:
        if is_word(source, "optimal"):
            return optimal_proposal(f, function, self_normalized)
        if is_word(source, "box"):
            return box(f)
        g = density(source, parameters=values_for(source))
        require_same_kind(f, g, lambda: _proposals_that_suit(f))
        return g

    with checks.blaming("target"):
        f = density(target, parameters=values_for(target))
    with checks.blaming("h"):
        function = integrand(h, values_for(h))
    require_defined(f, function)
    require_representable(f, function)
    with checks.blaming("proposals"):
        laws = []
        for source in proposals:
            try:
                laws.append(proposal(source))
            except InputError as error:
                raise (
                    error if listed is None else error_in_whole_text(error, source, listed)
                ) from None
    with checks.blaming("rejection"):
        if rejection is None or is_word(rejection, "none"):
            choices = []
        else:
            choices = laws if is_word(rejection, "best") else [proposal(rejection)]
    if unused := given.keys() - used:
        message = f"No text has a free letter {str(unused.pop())[:30]}. Take it out of parameters."
        raise InputError("bad-setting", message, argument="parameters")

    usable = [Rejection(f, g) for g in choices if can_reject(f, g)]
    best = sorted(usable, key=lambda method: -method.acceptance_rate)[:1]
    return Setup(
        f=f,
        h=function,
        methods=(*best, *(Importance(f, g, self_normalized) for g in laws)),
        texts=tuple(
            s if isinstance(s, str) else g.text for s, g in zip(proposals, laws, strict=True)
        ),
        unusable=choices[0] if choices and not usable else None,
    )


def _proposals_that_suit(f: Density) -> Fix:
    text = "; ".join(filter(None, [ratio.sound_proposal(f), "optimal"]))
    return Fix(f"Propose from {text}", {"proposals": text, "rejection": "best"})


def is_word(source: object, *words: str) -> bool:
    return isinstance(source, str) and source.strip().lower() in words
