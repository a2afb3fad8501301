"""The JavaScript and the styles of the player and of the page around it."""

import re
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
    """Without comments and spare spaces, as they are sent with every load of a page."""
    text = "".join((FOLDER / "styles" / f"{name}.css").read_text("utf-8") for name in names)
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)
    return re.sub(r"\s*([{};,])\s*|(:) ", r"\1\2", text)
