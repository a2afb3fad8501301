"""The setting `pin`: another set-up of the same page, to compare the present one with."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from samplerlab.frame.phrases import listed
from samplerlab.scene.ghost import Ghost
from samplerlab.scene.model import Figure


@dataclass(frozen=True)
class Pinned:
    """What is kept of the pinned run. It has no `ghost` if it could not be made."""

    ghost: Ghost | None = None
    figures: Sequence[Figure] = ()
    columns: tuple[str, str] = ("", "")
    phrases: Mapping[str, str] | None = None
    findings: Sequence[str] = ()
    #: The hash of the script that repeats it.
    call: int = 0

    def beside(self, phrases: Mapping[str, str], call: int) -> dict[str, object]:
        """For the player: its figures, and what sets it apart from a set-up with these phrases."""
        if self.phrases is None:
            return {"differs": "it does not run here", "figures": [], "findings": []}
        differs = [text for name, text in self.phrases.items() if phrases.get(name) != text]
        lacks = [f"without {text}" for name, text in phrases.items() if name not in self.phrases]
        return {
            "differs": listed(differs or lacks)
            or ("this run" if call == self.call else "other data"),
            "figures": self.figures,
            "columns": self.columns,
            "findings": self.findings,
        }
