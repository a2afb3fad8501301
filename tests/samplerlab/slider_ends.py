"""Dragging each slider and handle of a page's examples to both of its ends.

To be quick, a set-up that an earlier example has tried with another n or seed is left out. And a
sampler that reports its progress has accepted its arguments, so it is stopped there, except on the
opening example at a small n. SAMPLERLAB_FULL_SWEEP=1 makes every run, and prints the slow ones.
"""

import itertools
import os
import time
from copy import deepcopy

from samplerlab.examples import examples_of
from samplerlab.frame.answering import build_page
from samplerlab.frame.form import Group, Slider, Text
from samplerlab.frame.request import Request
from samplerlab.frame.settings import Settings, as_text
from samplerlab.frame.task import Task

FULL = bool(os.environ.get("SAMPLERLAB_FULL_SWEEP"))


class Begun(BaseException):
    pass


def stop(share):
    raise Begun


def ends_of(page):
    """(setting, text) for each end of each slider, and each corner of each handle's reach."""
    for name, spec in page.form.sliders.items():
        yield from ((name, as_text(end)) for end in (spec.low, spec.high))
    for handle in (handle for panel in page.scene.panels for handle in panel.handles):
        grips = [grip for grip in (handle.across, handle.up) if grip]
        sides = [[round(v) if g.whole else v for v in (g.values[0], g.values[-1])] for g in grips]
        for corner in itertools.product(*sides):
            texts = [as_text(float(value)) for value in corner]
            text = (handle.text or "{x}").replace("{x}", texts[0]).replace("{y}", texts[-1])
            yield handle.setting, text


def above(form, name):
    """What decides how far down its column a slider is. n is pinned to the column's foot."""
    places = [form.places["size"]] if Slider(name) in form.places["size"] else form.places.values()
    items = itertools.takewhile(lambda item: item != Slider(name), itertools.chain(*places))
    return [
        each if isinstance(each, Text) else type(each) for each in items if type(each) is not Group
    ]


def faults(page, *, to_the_end, tried):
    """What goes wrong at the ends of an opened page's sliders."""
    for name, text in ends_of(page):
        rest = {k: v for k, (_, v) in page.fields.items() if k not in ("n", "seed", "example")}
        key = frozenset((rest | {name: text}).items())
        if key in tried and not FULL:
            continue
        tried.add(key)
        settings = deepcopy(page.settings)
        settings.change({name: text})
        task = Task() if FULL or (to_the_end and name != "n") else Task(progress=stop)
        start = time.process_time()
        try:
            moved = build_page(Request(settings, step=10**9), task)
        except Begun:
            continue
        if FULL and (seconds := time.process_time() - start) > 3:
            print(f"{page.settings.link} with {name} = {text} took {seconds:.1f} s")
        yield from (f"{name} = {text}: {n}" for n in moved.form.notices if n.level == "error")
        if before := page.form.sliders.get(name):
            after = moved.form.sliders[name]
            if (after.low, after.high, after.log) != (before.low, before.high, before.log):
                yield f"{name} = {text} changes its own range"
            if above(moved.form, name) != above(page.form, name):
                yield f"{name} = {text} moves its own slider"


def opened(route, link):
    page = build_page(Request(Settings(route, link)), Task())
    assert page.scene, page.form.notices
    return page


def sweep(route):
    """The faults of all a page's examples."""
    tried, found = set(), []
    for example in examples_of(route):
        page = opened(route, {"example": example})
        found += [f"{example}, {f}" for f in faults(page, to_the_end=False, tried=tried)]
    small = opened(route, {"n": "50"})
    if small.done:  # Its sampler reports progress, so the runs above were cut short.
        found += faults(small, to_the_end=True, tried=set())
    return found
