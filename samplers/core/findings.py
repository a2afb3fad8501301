"""The two ways a set-up can be wrong: it runs with a `Finding`, or raises `InputError`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Fix:
    """A change that mends a set-up: keyword arguments to pass to the sampler instead.

    Values are numbers, booleans, text or None, so that a fix fits in a link.
    """

    label: str
    arguments: Mapping[str, float | int | bool | str | None]


@dataclass(frozen=True)
class Finding:
    """Something wrong with a run. A sound set-up has none.

    `message` is plain text. `regions` are the intervals of x to blame; an end may be
    infinite, and a single point is (x, x).

    A wrong set-up still runs where it can, so that its effect can be seen. Test `code`, not the
    wording. No findings means that no check failed, and is no proof that the draws are right.

    >>> import samplers
    >>> run = samplers.accept_reject("Beta(2, 4)", "Uniform(0, 1)", M=1.5, n=100, seed=1)
    >>> finding = run.findings[0]
    >>> finding.code, [round(x, 2) for x in finding.regions[0]]
    ('envelope-too-low', [0.1, 0.45])
    >>> samplers.accept_reject("Beta(2, 4)", "Uniform(0, 1)", **finding.fix.arguments).findings
    ()
    """

    code: str
    message: str
    regions: tuple[tuple[float, float], ...] = ()
    fix: Fix | None = None


class InputError(ValueError):
    """Nothing sensible can run. The plain-text message names the cause and the remedy.

    `argument` names the argument at fault. For a mistake in typed text, `span` holds its
    start and end offsets and `suggestion` the whole text as it was probably meant.
    `code` names the kind of mistake, and `regions` and `fix` are as in a `Finding`.
    Where the input has several usual readings, `choices` holds a `Fix` for each. That of a
    formula has the text to use instead as its `source`.

    >>> import samplers
    >>> try:
    ...     samplers.density("x exp(-x)")
    ... except InputError as error:
    ...     print(error.code, "|", error.suggestion)
    negative-density | x exp(-x) on (0, inf)
    """

    def __init__(
        self,
        code: str,
        message: str,
        *,
        argument: str | None = None,
        span: tuple[int, int] | None = None,
        suggestion: str | None = None,
        regions: tuple[tuple[float, float], ...] = (),
        fix: Fix | None = None,
        choices: Sequence[Fix] = (),
    ) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message
        self.argument = argument
        self.span = span
        self.suggestion = suggestion
        self.regions = regions
        self.fix = fix
        self.choices = tuple(choices)

    def __str__(self) -> str:
        return self.message
