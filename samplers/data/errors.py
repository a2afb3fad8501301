"""The ways that reading data can stop."""

from collections.abc import Sequence

from samplers.core.findings import Fix, InputError


class DataQuestion(InputError):
    """The data can be read in several ways. Each of `choices` holds the arguments for one."""

    def __init__(self, code: str, cause: str, remedy: str, choices: Sequence[Fix]) -> None:
        super().__init__(code, f"{cause} {remedy}", argument="data")
        self.cause = cause
        self.choices = tuple(choices)


def ambiguous(cause: str, choices: Sequence[Fix]) -> DataQuestion:
    """A question whose message names the cause and then the arguments that settle it."""
    ways = [
        ", ".join(f"{name}={value!r}" for name, value in choice.arguments.items())
        for choice in choices[:6]
    ]
    listed = " or ".join(ways) + (" or another" if len(choices) > 6 else "")
    return DataQuestion("ambiguous-data", cause, f"Choose {listed}.", choices)


def bad_data(message: str) -> InputError:
    return InputError("bad-data", message, argument="data")


def too_large(message: str) -> InputError:
    return InputError("too-large", message, argument="data")


def quoted(cell: object) -> str:
    """A cell as a message shows it."""
    text = " ".join(str(cell).split())
    return f"“{text if len(text) <= 40 else text[:39] + '…'}”"
