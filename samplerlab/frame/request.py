"""What the server asks of a worker, and what it gets back."""

from dataclasses import dataclass, field
from typing import Literal

from samplerlab.frame.form import Form
from samplerlab.frame.settings import Settings

#: The most characters of pasted data that go into the link.
LONGEST_DATA_IN_LINK = 2000
Export = Literal["csv", "html", "py"]


@dataclass(frozen=True)
class OwnData:
    """A visitor's numbers that no link carries. Only that visitor's requests hold them."""

    pasted: str = ""
    uploaded: bytes = b""
    #: What a worker made of them, so that the next one need not read them again.
    reading: bytes = b""


@dataclass(frozen=True)
class Request:
    """With `step`, the picture is a snapshot after that many steps, and not the whole record."""

    settings: Settings
    own: OwnData = field(default_factory=OwnData)
    step: int | None = None


@dataclass(frozen=True)
class Answer:
    """`picture` is a packed scene. It is empty if the form's notices say why nothing ran."""

    settings: Settings
    form: Form
    picture: bytes = b""
    reading: bytes = b""
