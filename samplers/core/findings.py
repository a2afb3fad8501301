"""The two ways a set-up can be wrong: it runs with a `Finding`, or raises `InputError`."""

from collections.abc import Mapping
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
    """

    code: str
    message: str
    regions: tuple[tuple[float, float], ...] = ()
    fix: Fix | None = None


class InputError(ValueError):
    """Nothing sensible can run. The plain-text message names the cause and the remedy.

    `argument` names the argument at fault. For a mistake in typed text, `span` holds its
    start and end offsets and `suggestion` the whole text as it was probably meant.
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
    ) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message
        self.argument = argument
        self.span = span
        self.suggestion = suggestion
        self.regions = regions
        self.fix = fix

    def __str__(self) -> str:
        return self.message
