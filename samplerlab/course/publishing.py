"""`samplerlab export`: from a link to a folder of static files."""

import sys
import zlib
from collections.abc import Callable
from pathlib import Path

from rich.console import Console
from rich.filesize import decimal
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from samplerlab import exports
from samplerlab.catalog import METHODS
from samplerlab.course.folder import INDEX, BadFolder, replacing, step_name
from samplerlab.course.link import BadLink, Stop, stops
from samplerlab.course.sweep import Sweep
from samplerlab.frame.answering import build_page
from samplerlab.frame.request import Request
from samplerlab.frame.task import Task


class NoRun(Exception):
    """A set-up gives no picture. Its message is for the user."""


_EXIT_CODES = {BadLink: 2, NoRun: 3, BadFolder: 4}
_INTERRUPTED = 130


def publish(link: str, folder: Path, seconds: float) -> int:
    """Returns the exit code. `seconds` is the time for each set-up's slider."""
    try:
        found = stops(link)
        with replacing(folder) as draft:
            remarks = _write(found, draft, seconds)
            size = sum(path.stat().st_size for path in draft.iterdir())
    except (BadLink, NoRun, BadFolder) as error:
        print(f"samplerlab export: {error}", file=sys.stderr)
        return _EXIT_CODES[type(error)]
    except KeyboardInterrupt:
        print("samplerlab export: Stopped.", file=sys.stderr)
        return _INTERRUPTED
    for remark in remarks:
        print(remark, file=sys.stderr)
    what = f"a lesson of {len(found)} step{'s' * (len(found) > 1)}" if found[0].ways else "a page"
    print(f"Wrote {what}, {decimal(size)}. Open {folder / INDEX}")
    return 0


def _write(found: list[Stop], folder: Path, seconds: float) -> list[str]:
    """Returns what the user should know of the result."""
    remarks, steps = [], []
    columns = TextColumn("{task.description}"), BarColumn(), TaskProgressColumn()
    with Progress(*columns, TimeElapsedColumn(), console=Console(stderr=True)) as progress:
        bar = progress.add_task("", total=len(found))
        for done, stop in enumerate(found):
            title = METHODS[stop.settings.route].title
            name = f"Step {done + 1} of {len(found)}, {title}" if stop.ways else title
            progress.update(bar, description=name, completed=done)

            def report(share: float, done: int = done) -> None:
                progress.update(bar, completed=done + share)

            sweep = _swept(stop, name, seconds, report)
            remarks += [f"{name}: {notice}" for notice in sweep.opening.form.notices]
            remarks += [f"{name}: {sweep.note}"] if sweep.shortfall else []
            if stop.ways:
                script = exports.step_script(sweep.written())
                file = step_name(done + 1, zlib.crc32(script))
                (folder / file).write_bytes(script)
                steps.append({"file": file, "ways": stop.ways})
        page = exports.lesson_page(steps) if steps else exports.slider_page(sweep.written())
        (folder / INDEX).write_bytes(page)
        progress.update(bar, description="Done", completed=len(found))
    return remarks


def _swept(stop: Stop, name: str, seconds: float, report: Callable[[float], None]) -> Sweep:
    sweep = Sweep(build_page, Request(stop.settings), Task(progress=report))
    if sweep.opening.problems or not sweep.opening.picture:
        said = [f"{notice}\n{notice.pointer}".rstrip() for notice in sweep.opening.form.notices]
        raise NoRun(
            "\n".join([f"{name}: this set-up does not run, so nothing was written.", *said])
        )
    sweep.extend(seconds)
    return sweep
