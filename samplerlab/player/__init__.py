"""The JavaScript and the styles of the player and of the page around it."""

from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parent


@cache
def modules() -> dict[str, str]:
    """The source of each JavaScript module, by its path in this folder."""
    paths = sorted(FOLDER.rglob("*.js"))
    return {path.relative_to(FOLDER).as_posix(): path.read_text("utf-8") for path in paths}


@cache
def styles(*names: str) -> str:
    return "\n".join((FOLDER / "styles" / f"{name}.css").read_text("utf-8") for name in names)
