"""The folder that an export goes into. It changes only once all the new files are made."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from samplerlab.exports import GENERATOR

INDEX = "index.html"
_STEP = re.compile(r"step-\d+-[0-9a-f]{8}\.js")
#: What file managers and version control leave in a folder.
_UNSEEN = re.compile(r"\..*|Thumbs\.db|desktop\.ini")


class BadFolder(Exception):
    """Its message is for the user."""


def step_name(number: int, checksum: int) -> str:
    """A new export has new names, so that no browser shows a step that it kept of the last."""
    return f"step-{number:02}-{checksum:08x}.js"


@contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """Lends an empty folder, whose files then take the place of an earlier export's."""
    try:
        _earlier_export(folder)
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        with TemporaryDirectory(prefix=".samplerlab-", dir=nearest) as draft:
            yield Path(draft)
            old = _earlier_export(folder)
            folder.mkdir(parents=True, exist_ok=True)
            made = sorted(Path(draft).iterdir(), key=lambda path: path.name == INDEX)
            for path in old - {path.replace(folder / path.name) for path in made}:
                path.unlink()
    except OSError as error:
        raise BadFolder(f"Cannot write to {folder}: {error.strerror or error}.") from error


def _earlier_export(folder: Path) -> set[Path]:
    """Its files. A folder that holds any others is refused."""
    if not folder.exists():
        return set()
    if not folder.is_dir():
        raise BadFolder(f"{folder} is a file. Name a new or empty folder.")
    files = {path for path in folder.iterdir() if not _UNSEEN.fullmatch(path.name)}
    if others := sorted(path.name for path in files if not _is_ours(path)):
        listed = ", ".join(others[:3]) + (f" and {len(others) - 3} more" if others[3:] else "")
        raise BadFolder(
            f"{folder} holds other files ({listed}), so nothing was written. "
            "Name a new or empty folder, or one that holds only an earlier export."
        )
    return files


def _is_ours(path: Path) -> bool:
    if not path.is_file():
        return False
    if path.name != INDEX:
        return bool(_STEP.fullmatch(path.name))
    with path.open("rb") as file:
        return GENERATOR.encode() in file.read(500)
