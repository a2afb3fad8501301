"""Whether a ± means what it says: on runs with no finding, 1.96 of it should cover in 95% of seeds.

Every view of every example is run with many seeds. A ± is judged against the exact value beside it
or, where there is none, against the mean of its figure over all the seeds.

`ROUTES="sir gibbs"` picks pages. `LINKS="/sir?n=50 /gibbs?n=10"` runs those set-ups instead of the
examples. `SEEDS=500` gives each set-up that many seeds, however long they take.
"""

import math
import os
import re
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from statistics import fmean
from typing import NamedTuple
from urllib.parse import parse_qsl

from scipy import stats

from benchmarks.timing import Result
from samplerlab.catalog import METHODS
from samplerlab.examples import examples_of
from samplerlab.frame.answering import build_page
from samplerlab.frame.page import Page
from samplerlab.frame.request import Request
from samplerlab.frame.settings import Settings
from samplerlab.frame.task import Task
from samplerlab.scene.model import Scene
from samplers.core import Z95

#: Without `SEEDS`, a set-up gets as many seeds as fit in its seconds, within these bounds.
_SECONDS, _FEWEST, _MOST = 1.2, 20, 400
_PROBES = 5  # seeds in which a view must print a ± if it is to be drawn for the rest
_LEAST_COVERAGE = 0.92
_FALSE_ALARM = 0.01  # the chance that a page of true 95% rows has one reported as too low
_NUMBER = r"[-−]?\d[\d,]*\.?\d*(?:e[-−+]?\d+)?"
_IN_TEXT = re.compile(rf"({_NUMBER})%? ± ({_NUMBER})")


class Bar(NamedTuple):
    """One printed ±. `exact` is None if no number stands beside it."""

    value: float
    error: float
    exact: float | None


@dataclass
class Row:
    """One figure of one set-up, over the seeds."""

    bars: list[Bar] = field(default_factory=list)
    #: Its value in every seed, also in those with a finding or with no ±.
    values: list[float] = field(default_factory=list)

    @property
    def covered(self) -> int:
        centre = fmean(self.values)
        return sum(
            abs(value - (centre if exact is None else exact)) <= Z95 * error
            for value, error, exact in self.bars
        )

    def too_low(self, rows: int) -> bool:
        """Whether it is significantly under 95%, as one of so many rows."""
        return bool(stats.binom.cdf(self.covered, len(self.bars), 0.95) < _FALSE_ALARM / rows)


@dataclass
class Trial:
    """One set-up over its seeds. `findings` counts the seeds that had each code."""

    seeds: int = 0
    rows: dict[str, Row] = field(default_factory=lambda: defaultdict(Row))
    findings: Counter[str] = field(default_factory=Counter)
    flagged: int = 0

    @property
    def sound(self) -> bool:
        """Whether most seeds have no finding."""
        return 2 * self.flagged < self.seeds


def trial(route: str, link: Mapping[str, str], seeds: int | None = None) -> Trial:
    """Run the set-up with the seeds 1, 2, ..., and collect each ± of each of its views."""
    found, task = Trial(), Task()

    def opened(view: str, seed: int) -> Page:
        chosen = {**link, "seed": str(seed)} | ({"view": view} if view else {})
        page = build_page(Request(Settings(route, chosen), step=0), task)
        if page.scene is None and seed == 1:
            raise ValueError(f"/{route} does not run with {chosen}: {page.problems}")
        return page

    first = opened("", 1)
    if first.result is None or "seed" not in first.fields:
        return found
    views = [link["view"]] if "view" in link else list(first.tabs) or [""]
    with_bars, deadline = {views[0]}, math.inf
    for seed in range(1, (seeds or _MOST) + 1):
        if seed == _PROBES + 1:
            views = [view for view in views if view in with_bars]
            deadline = math.inf if seeds else time.process_time() + _SECONDS
        if seed > _FEWEST and time.process_time() > deadline:
            break
        codes, seen = set(), set()
        for view in views:
            page = opened(view, seed)
            if page.result is None or page.scene is None:
                codes.add("refused")
                continue
            codes |= {finding.code for finding in page.result.findings}
            for label, bar in _bars(page.scene):
                if (label, bar.value) in seen:  # Views share rows.
                    continue
                seen.add((label, bar.value))
                row = found.rows[label if view == views[0] else f"{label} ({view})"]
                row.values.append(bar.value)
                if 0 < bar.error < math.inf:
                    with_bars.add(view)
                    row.bars += [] if page.result.findings else [bar]
        found.seeds += 1
        found.flagged += bool(codes)
        found.findings.update(codes)
    found.rows = {label: row for label, row in found.rows.items() if row.bars}
    return found


def _bars(scene: Scene) -> Iterator[tuple[str, Bar]]:
    """Each simulated number, with an error of 0 if it has no ±, and each "a ± b" in a text."""
    texts = {"verdict": scene.verdict, "notes": " ".join(scene.notes)}
    for figure in scene.figures:
        value, exact = _number(figure.simulated), _number(figure.exact)
        if value is not None and math.isfinite(value):
            yield figure.label, Bar(value, figure.error or 0.0, exact)
        for column, cell in zip(scene.columns, (figure.simulated, figure.exact), strict=True):
            texts[f"{figure.label}, {column.lower()}"] = cell if isinstance(cell, str) else ""
    for label, text in texts.items():
        for i, pair in enumerate(_IN_TEXT.findall(text)):
            value, error = map(_read, pair)
            yield f"{label}, ± no. {i + 1} in its text", Bar(value, error, None)


def _number(cell: float | str | None) -> float | None:
    if not isinstance(cell, str):
        return cell
    return _read(cell) if re.fullmatch(_NUMBER, cell) else None


def _read(numeral: str) -> float:
    return float(numeral.replace("−", "-").replace(",", ""))


def report(name: str, trials: Mapping[str, Trial]) -> Iterator[Result]:
    """The pooled coverage, each row that is too low, and the findings that depend on the seed."""
    rows = {f"{key}: {label}": row for key, t in trials.items() for label, row in t.rows.items()}
    low = {label: row for label, row in rows.items() if row.too_low(len(rows))}
    if rows:
        bare = sum(row.bars[0].exact is None for row in rows.values())
        counted = f"{len(rows)} rows" + f", {bare} with no exact value" * bool(bare)
        yield _coverage(f"{name}: {counted}", rows.values(), bool(low))
    for label, row in low.items():
        yield _coverage(f"↳ {label}", [row], True)
    sound = {key: t for key, t in trials.items() if t.sound}
    flagged, seeds = sum(t.flagged for t in sound.values()), sum(t.seeds for t in sound.values())
    if seeds:
        ours = f"{flagged / seeds:.1%} of {seeds:,}"
        yield Result(
            f"{name}: findings on sound set-ups", ours, "", "", "≤ 2%", flagged <= seeds / 50
        )
    for key, t in trials.items():
        for code, count in t.findings.items():
            if t.seeds / 50 < count < t.seeds:
                yield Result(f"↳ {key}: `{code}`", f"{count} of {t.seeds}", "", "", "", None)


def _coverage(name: str, rows: Iterable[Row], failed: bool) -> Result:
    covered, runs = map(sum, zip(*((row.covered, len(row.bars)) for row in rows), strict=True))
    met = not failed and covered >= _LEAST_COVERAGE * runs
    return Result(name, f"{covered / runs:.1%} of {runs:,}", "", "", "95%", met)


def measure() -> Iterator[Result]:
    seeds = int(os.environ.get("SEEDS", "0")) or None
    if links := os.environ.get("LINKS", "").split():
        for link in links:
            route, _, query = link.lstrip("/").partition("?")
            found = trial(route, dict(parse_qsl(query.replace("+", "%2B"))), seeds)
            yield from report(link, {route: found})
        return
    for route in os.environ.get("ROUTES", "").split() or METHODS:
        trials = {key: trial(route, {"example": key}, seeds) for key in examples_of(route)}
        yield from report(f"/{route}", trials)
