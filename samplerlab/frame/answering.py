"""The work that the server hands out: from a request to its form and picture, or to a file."""

import logging
import time
from dataclasses import replace
from functools import cache, partial
from importlib.util import module_from_spec, spec_from_file_location
from types import ModuleType
from typing import cast
from urllib.parse import parse_qsl

from samplerlab import exports
from samplerlab.catalog import METHODS
from samplerlab.course.sweep import Sweep
from samplerlab.frame.dressing import title_of
from samplerlab.frame.page import Page, Refused
from samplerlab.frame.phrases import phrases
from samplerlab.frame.pinning import Pinned
from samplerlab.frame.problems import notice, unused_notice
from samplerlab.frame.request import Answer, Export, Request
from samplerlab.frame.settings import FRAMING, Settings
from samplerlab.frame.task import Stopped, Task
from samplerlab.scene.ghost import Ghost
from samplerlab.showreel import showreel
from samplers.core import Fix, InputError

_LONGEST_SCRIPT_SHOWN = 4000  # characters; a script holds the user's data if there is any
_TIME_FOR_A_SLIDER = 10.0  # seconds that a visitor is kept waiting for an HTML file
#: The settings that a run's time grows with, the usual one first.
_SIZES = ("n", "m", "chains", "repeats", "size", "dimension", "warm_up")
_log = logging.getLogger(__name__)


def answer(request: Request | None, task: Task) -> Answer | bytes:
    """With no request, the home page's picture."""
    if request is None:
        return showreel()
    page = build_page(request, task)
    return Answer(page.settings, page.form, page.picture, page.reading)


def export(asked: tuple[Request, Export], task: Task) -> bytes | None:
    """None if the settings no longer give a run."""
    request, kind = asked
    sweep = Sweep(build_page, request, task)
    page = sweep.opening
    if page.result is None or page.problems:
        return None
    if kind == "html":
        sweep.extend(_TIME_FOR_A_SLIDER)
        return exports.slider_page(sweep.written())
    return exports.csv(page.result) if kind == "csv" else page.script.encode()


def warm_up(route: str, task: Task) -> None:
    """Load all that a page's opening example needs."""
    build_page(Request(Settings(route)), task)


def build_page(request: Request, task: Task) -> Page:
    """Run the page's script. Whatever goes wrong in it becomes a notice on the form."""
    script = _script(request.settings.route)
    page = Page(request, task, partial(_pinned, request, task))
    page.form.why = script.WHY
    try:
        script.build(page)
    except Refused:
        pass
    except InputError as error:
        # Once a control has fallen back on its default, later errors are not the user's.
        if not page.problems:
            page.complain(error)
    except Stopped as stop:
        if stop.time_limit is None:
            raise
        page.complain(_out_of_time(page, stop.time_limit))
    except Exception:
        _log.exception("Could not draw /%s", page.method.route)
        message = (
            "Sampler Lab could not work this set-up out. The fault is the app's, and the server's "
            "log has the details. Your settings are kept: change one to carry on."
        )
        page.complain(InputError("internal-error", message))
    form, settings = page.form, page.settings
    form.notices = [notice(problem, settings, i) for i, problem in enumerate(page.problems)]
    if settings.unused and not page.problems:
        form.notices.append(unused_notice(settings.unused))
    if page.result is not None and page.picture:
        form.script = page.script if len(page.script) <= _LONGEST_SCRIPT_SHOWN else ""
    settings.changed = set()
    return page


def _pinned(request: Request, task: Task, query: str, view: str) -> Pinned:
    """The pinned run in the present view. It is made once, and then kept with the visitor's own."""
    route = request.settings.route
    key, kept = task.scratch.get("pinned", (None, None))
    if key == (route, query, view):
        return cast(Pinned, kept)
    link = {name: text for name, text in parse_qsl(query) if name not in FRAMING}
    settings = Settings(route, link | ({"view": view} if view else {}))
    page = build_page(replace(request, settings=settings, step=0), Task(dict(task.scratch)))
    pinned = Pinned()
    if (scene := page.scene) and not page.form.notices:
        findings = [title_of(finding) for finding in page.findings]
        pinned = Pinned(
            Ghost(scene), scene.figures, scene.columns, phrases(page), findings, hash(page.script)
        )
    task.scratch["pinned"] = ((route, query, view), pinned)
    return pinned


@cache
def _script(route: str) -> ModuleType:
    """pages/ is no package, so that the wheel need not install one of that name."""
    spec = spec_from_file_location(f"pages.{route}", METHODS[route].script)
    assert spec is not None
    assert spec.loader is not None
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _out_of_time(page: Page, limit: float) -> InputError:
    """Says what to lower and, where the run reported its pace, offers a size that would do."""
    stopped = f"This set-up needs more than {limit:g} seconds, so it was stopped."
    if page.started is None and page.result is None:
        remedy = "Working out its exact answers took that long: try a simpler formula or less data."
        return InputError("too-slow", f"{stopped} {remedy}")
    sizes = [name for name in _SIZES if name in page.fields]
    labels = " or ".join(f"“{page.fields[name][0]}”" for name in sizes)
    fix, n = None, page.form.sliders.get("n")
    if page.started is not None and 0 < page.done < 1 and n and n.value:
        pace = n.value * page.done / (time.monotonic() - page.started)
        if (fewer := int(float(f"{pace * limit / 4:.1g}"))) >= n.low:
            fix = Fix(f"Use n = {fewer:,}", {"n": fewer})
    return InputError("too-slow", f"{stopped} Lower {labels}, or simplify the formulas.", fix=fix)
