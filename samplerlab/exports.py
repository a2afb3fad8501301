"""A run to take away: as a table, as Python, and as a web page that needs no server."""

import base64
import csv as csv_format
import io
import json
import math
import posixpath
import re
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from samplerlab import player
from samplers.core import Run
from samplers.densities import Density

#: By this an exported page is known, so that a later export may replace it.
GENERATOR = '<meta name="generator" content="Sampler Lab">'
_ROWS_AT_ONCE = 1000  # The work can only be stopped between these.


def csv(run: Run) -> bytes:
    """The draws and decisions, each number with all its digits."""
    table = run.table()
    text = io.StringIO()
    writer = csv_format.writer(text, lineterminator="\n")
    writer.writerow(map(_inert, table))
    for start in range(0, len(next(iter(table.values()))), _ROWS_AT_ONCE):
        columns = [column[start : start + _ROWS_AT_ONCE] for column in table.values()]
        cells = [map(_inert, c.tolist()) if c.dtype.kind in "OU" else c.tolist() for c in columns]
        writer.writerows(zip(*cells, strict=True))
    return text.getvalue().encode()


def _inert(cell: object) -> object:
    """Text that a spreadsheet would run as a formula, marked as text."""
    return f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[-+=@]", cell) else cell


def snippet(sampler: Callable[..., Run], arguments: Mapping[str, object]) -> str:
    """A script that makes this very call."""
    lines = "".join(f"    {name}={_literal(value)},\n" for name, value in arguments.items())
    return (
        f"import samplers\n\nrun = samplers.{sampler.__name__}(\n{lines})\nprint(run.summary())\n"
    )


def _literal(value: object) -> str:
    """Python for a value. Text goes through `repr`, so it can only ever be a string."""
    if isinstance(value, np.ndarray) and value.dtype.kind == "f" and np.isfinite(value).all():
        return repr(value.tolist())  # The same text as below, far sooner.
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float) and not math.isfinite(value):
        return f"float('{value}')"
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(_literal, value))}{',' * (len(value) == 1)})"
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_literal(k)}: {_literal(v)}" for k, v in value.items()) + "}"
    if isinstance(value, Density) and repr(value) == f"samplers.density({value.text!r})":
        return repr(value.text)
    return repr(value)


def web_page(packed: bytes, head: str = "") -> bytes:
    """One HTML file that plays a packed scene. `head` is HTML for further styles and scripts."""
    return _page("scene", packed, head)


def slider_page(reel: bytes) -> bytes:
    """One HTML file that plays the scenes of a `Sweep`, with a slider to pick among them."""
    return _page("reel", reel)


def lesson_page(steps: Sequence[Mapping[str, object]]) -> bytes:
    """The page of a lesson. Each step has its `ways`, and the `file` that is its `step_script`."""
    return _page("lesson", json.dumps(steps).encode())


def step_script(reel: bytes) -> bytes:
    """The scenes of a `Sweep`, as a script that hands them to the element that loads it."""
    return b'document.currentScript.reel = "%s";\n' % base64.b64encode(reel)


def _page(kind: str, content: bytes, head: str = "") -> bytes:
    """All that users typed is inside the `content`, and that is in base 64."""
    imports = {
        f"player/{name}": _data_address(_with_mapped_imports(name, source))
        for name, source in player.modules().items()
    }
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
{GENERATOR}
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Sampler Lab</title>
<style>{player.styles("player", "standalone", "phone")}</style>{head}
<script type="importmap">{json.dumps({"imports": imports})}</script>
<script type="text/plain" id="{kind}">{base64.b64encode(content).decode()}</script>
<body>
<noscript>This page needs JavaScript to show the sampler at work.</noscript>
<script type="module">import "player/standalone.js";</script>
</body>
</html>
""".encode()


def _with_mapped_imports(name: str, source: str) -> str:
    """A module that is a data address has no folder, so its imports go through the import map."""
    folder = posixpath.dirname(f"player/{name}")
    return re.sub(
        r'(?<=from ")\.[^"]*', lambda path: posixpath.normpath(f"{folder}/{path[0]}"), source
    )


def _data_address(source: str) -> str:
    return f"data:text/javascript;charset=utf-8;base64,{base64.b64encode(source.encode()).decode()}"
