"""The frame of a method's page: link or controls → one sampler call → scene → player."""

import inspect
import logging
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import streamlit as st

from samplerlab import player
from samplerlab.catalog import METHODS
from samplerlab.examples import examples_of, route_of
from samplerlab.exports import snippet
from samplerlab.frame.density_controls import TypedControls
from samplerlab.frame.outbox import picture_first
from samplerlab.frame.problems import fix_settings, literally, show_problem
from samplerlab.frame.settings import DISPLAY, Settings
from samplerlab.scene.axis_ranges import Ranges
from samplerlab.scene.layers import Region
from samplerlab.scene.model import Panel, Scene
from samplerlab.scene.packing import pack
from samplerlab.ui import header, share
from samplers.core import Finding, InputError, Interval, Progress, Run, checks

R = TypeVar("R", bound=Run)
#: Headings for the findings whose code does not read well as one.
_TITLES = {
    "no-hastings-factor": "No Hastings factor",
    "short-burn-in": "Burn-in too short",
    "not-log-concave": "Not log-concave",
    "bca-undefined": "BCa undefined",
    "weight-degeneracy": "A few weights dominate",
    "bootstrap-inconsistent": "The bootstrap fails here",
    "not-established": "Could not establish",
    "truth-unknown": "The truth is not known",
    "moments-unknown": "The moments are not known",
}
#: With another value for one of these, an example's hint is about something else.
_SUBJECTS = {"target", "recipe", "generator"}
_log = logging.getLogger(__name__)


@dataclass
class Visit:
    """What is kept of one visitor's page between reruns. No other visitor can reach it."""

    settings: Settings
    ranges: Ranges = field(default_factory=Ranges)
    run: Run | None = None
    code: str = ""
    #: What the latest rerun showed: its scene, its tabs, and each setting's label and text.
    scene: Scene | None = None
    views: Mapping[str, str] = field(default_factory=dict)
    fields: Mapping[str, tuple[str, str]] = field(default_factory=dict)


class _Refused(Exception):
    """A control has noted a problem, so nothing runs."""


class Page(TypedControls):
    def __init__(self, visit: Visit) -> None:
        self.visit = visit
        self.method = METHODS[visit.settings.route]
        #: Said beside the link when it cannot restore everything, as with an uploaded file.
        self.link_caveat = ""
        self._header = st.container(key="header", horizontal=True, vertical_alignment="center")
        with st.container(key="bench"):
            with st.container(key="stage", gap=None):
                self._notices = st.container(key="notices", gap="xsmall")
                self._progress = st.container(key="progress").empty()
                self._screen = st.container(key="screen")
            with st.container(key="controls", gap="xsmall"):
                main = st.container(key="main", gap="xxsmall")
                setup = st.container(key="setup", gap="xsmall")
                more = st.container(key="more")
        super().__init__(visit.settings, _Places(main, setup, more))
        self._display = {name: self.flag(name, name) for name in DISPLAY}
        visit.scene, visit.views, visit.fields = None, {}, self.fields
        self._view = ""
        self._packed = b""
        self._sharing = self._draw_header()

    def views(self, views: Mapping[str, str]) -> str:
        """The setting `view`: a key of `views`, whose labels become tabs above the picture."""
        first = next(iter(views))
        text = self.read("view", "View", first)
        self.visit.views = views
        self._view = self._checked("view", lambda: checks.one_of("view", text, views)) or first
        return self._view

    def window(self, wanted: Interval, name: str = "x") -> Interval:
        """A range for an x axis that covers `wanted`, and stays put while a slider moves."""
        return self.visit.ranges.hold(name, wanted)

    def run(self, sampler: Callable[..., R], **arguments: Any) -> R:
        """The page's one call to a public function of `samplers`, after all its controls."""
        if self.problems:
            raise _Refused
        code, visit = snippet(sampler, arguments), self.visit
        if visit.run is None or visit.code != code:
            visit.run = None
            if "progress" in inspect.signature(sampler).parameters:
                arguments["progress"] = self.progress()
            visit.run, visit.code = sampler(**arguments), code
        return visit.run  # type: ignore[return-value]

    def progress(self) -> Progress:
        """A progress bar that appears if the work takes long enough to be noticed."""
        due = time.monotonic() + 0.4

        def report(share: float) -> None:
            nonlocal due
            if time.monotonic() >= due:
                due = time.monotonic() + 0.15
                self._progress.progress(min(1.0, share), text=f"Working… {share:.0%}")

        return report

    def show(self, scene: Scene) -> None:
        """Play the scene of the run, with the run's findings beside it and marked on it."""
        assert self.visit.run is not None
        self._play(scene, self.visit.run.findings)

    def show_refusal(self, scene: Scene, error: InputError) -> None:
        """A still picture of why the sampler refused, with its reason as the verdict."""
        self.visit.run = None
        self._play(scene, (Finding(error.code, error.message, error.regions, error.fix),))

    def _play(self, scene: Scene, findings: tuple[Finding, ...]) -> None:
        panels = [
            _marked(self.visit.ranges.steadied((self._view, i), panel), findings)
            for i, panel in enumerate(scene.panels)
        ]
        self.visit.scene = replace(scene, panels=panels)
        example, chosen = self.settings.example, self.settings.chosen
        self._packed = pack(
            self.visit.scene,
            route=self.method.route,
            title=self.method.title,
            subject=f"{self.method.route} {example.id if example else ''}",
            settings=repr([item for item in chosen.items() if item[0] not in (*DISPLAY, "view")]),
            hint=example.hint if example and not _SUBJECTS & set(chosen) else self.method.summary,
            findings=[_offered(finding) for finding in findings],
            views=list(self.visit.views.items()),
            view=self._view,
            **self._display,
        )
        with self._screen:
            player.player(self._packed, key="player", on_set=self._set_by_player)

    def _set_by_player(self, changes: Mapping[str, Any]) -> None:
        self.settings.change(changes, tuning=set(changes) <= {*DISPLAY, "view", "M"})

    def _draw_header(self) -> bool:
        """Returns whether "Share" was pressed."""
        settings, examples = self.settings, examples_of(self.method.route)
        example, asked = settings.example, settings.chosen.get("example")
        picker = self.bound("example", example.id if example else None, settings.open_example)
        with self._header:
            header.menu()
            st.title(self.method.title, anchor=False, width="content")
            st.selectbox(
                "Worked example",
                list(examples),
                format_func=lambda example_id: examples[example_id].title,
                placeholder="Your own set-up. Pick a worked example…",
                label_visibility="collapsed",
                **picker,
            )
            st.button(
                "Reset",
                icon=":material/undo:",
                disabled=set(settings.chosen) <= {"example", *DISPLAY},
                on_click=settings.open_example,
                args=(example.id if example else None,),
            )
            sharing = st.button("Share", icon=":material/share:")
        if asked is not None and example is None:
            self.fields["example"] = ("Example", asked)
            self.complain(checks.bad_setting("example", "one of " + ", ".join(examples), asked))
            if elsewhere := route_of(asked):
                label = f"That example is on the page “{METHODS[elsewhere].title}”"
                link = {"example": asked}
                self._notices.page_link(METHODS[elsewhere].script, label=label, query_params=link)
        return sharing

    def _close(self) -> None:
        settings = self.settings
        settings.write_link()
        self._progress.empty()
        with self._notices:
            for index, problem in enumerate(self.problems):
                show_problem(problem, settings, index)
            if settings.unused and not self.problems:
                names = literally(", ".join(settings.unused)[:200])
                with st.container(horizontal=True, vertical_alignment="center"):
                    st.warning(f"This set-up has no setting named {names}, so it is not used.")
                    st.button(
                        "Remove from the link", on_click=settings.forget, args=settings.unused
                    )
        if self._sharing:
            run = self.visit.run if self._packed else None
            share.dialog(settings, run, self.visit.code, self._packed, self.link_caveat)


class _Places(dict[Any, Any]):
    """The containers for controls. The folded one is only made if a control asks for it."""

    def __init__(self, main: Any, setup: Any, holder: Any) -> None:
        super().__init__(main=main, setup=setup)
        self._holder = holder

    def __missing__(self, place: str) -> Any:
        self[place] = self._holder.expander("More settings").container(gap="xsmall")
        return self[place]


def _marked(panel: Panel, findings: tuple[Finding, ...]) -> Panel:
    """The panel with the findings' regions; of a finding that has none in sight, the outermost."""
    low, high = panel.x.range
    regions: set[Interval] = set()
    for finding in findings if panel.findings else ():
        seen = [(start, end) for start, end in finding.regions if start <= high and end >= low]
        regions.update(seen or finding.regions[:1] + finding.regions[-1:])
    marks = [Region(*region, color="warning", spoiler=True) for region in sorted(regions)]
    return replace(panel, layers=[*marks, *panel.layers])


def _offered(finding: Finding) -> dict[str, object]:
    fix = finding.fix and {"label": finding.fix.label, "settings": fix_settings(finding.fix)}
    title = _TITLES.get(finding.code, finding.code.replace("-", " ").capitalize())
    return {"code": finding.code, "title": title, "message": finding.message, "fix": fix}


@contextmanager
def method_page(route: str, *, why: str) -> Iterator[Page]:
    """Draw the frame around a page's controls, run and scene. `why` is Markdown with formulas."""
    visit = st.session_state.get("visit")
    if visit is None or visit.settings.route != route:
        visit = st.session_state["visit"] = Visit(Settings(route))
    visit.settings.follow_link()
    if not visit.settings.tuning:
        visit.ranges = Ranges()
    with picture_first(visit.settings.just_tuned and visit.scene is not None):
        header.open_page(f"{METHODS[route].title} · Sampler Lab")
        page = Page(visit)
        with st.container(key="why"):
            st.header("Why it works", anchor=False)
            st.markdown(why)
        with _problems_noted(page):
            yield page
        page._close()


@contextmanager
def _problems_noted(page: Page) -> Iterator[None]:
    try:
        yield
    except _Refused:
        pass
    except InputError as error:
        # Once a control has fallen back on its default, later errors are not the user's.
        if not page.problems:
            page.complain(error)
    except Exception:
        _log.exception("Could not draw /%s", page.method.route)
        message = (
            "Sampler Lab could not work this set-up out. The fault is the app's, and the server's "
            "log has the details. Your settings are kept: change one to carry on."
        )
        page.complain(InputError("internal-error", message))
