"""A run in a few lines: its figures, simulated beside exact, and its findings.

A run's class defines two methods, and gets `summary()`, its repr and its table in Jupyter:

    def heading(self) -> str:
        return f"Accept–reject: {self.accepted.size:,} tries at {self.target.text}"

    def figures(self) -> list[Figure]:
        return [
            rate_figure("Acceptance rate", self.acceptance_rate, self.exact_rate, self.n),
            Figure("Tries per draw", *self.cost),
        ]

Its page's main view passes `figures=run.figures()` to its scene, and may add or leave out rows
for what only the page knows. So each figure is defined once. More than a dozen lines of rows go
in a `summary.py` beside `record.py`, as `figures_of(run)`, which imports the run's class only
under TYPE_CHECKING. Rows that many runs have are in `core/figures.py` and `densities/figures.py`,
and `core/numerals.py` prints numbers. A run whose two columns are not "Simulated" and "Exact"
overrides the property `columns`.

Keep a cell a number where it can be one, as users compute with it: `numerals.Printed` is one that
brings its own text. `figures()` must work for every run that its sampler returns, since the repr
calls it. `@dataclass` leaves that repr alone.
"""

import math
import textwrap
from dataclasses import dataclass
from html import escape
from typing import NamedTuple

from samplers.core import numerals
from samplers.core.findings import Finding

_WIDTH = 88


class Cells(NamedTuple):
    """A figure as it is printed."""

    label: str
    simulated: str
    error: str
    exact: str


@dataclass(frozen=True)
class Figure:
    """A row of the table: the whole run's value beside the exact one.

    `error` is the Monte Carlo standard error. Give text for what is no number, such as "does not
    exist", and None for an empty cell. A `simulated` with no error shows `digits` digits.
    """

    label: str
    simulated: float | str | None = None
    exact: float | str | None = None
    error: float | None = None
    digits: int = 4

    def cells(self) -> Cells:
        """With as many digits as the error warrants."""
        error = self.error if self.error is not None and 0 < self.error < math.inf else 0.0

        def cell(value: float | str | None, least: int, zeros: bool = False) -> str:
            if value is None or isinstance(value, str):
                return value or ""
            if isinstance(value, numerals.Printed):
                return value.text
            return numerals.show(value, numerals.digits_for(value, error, least), zeros=zeros)

        return Cells(
            self.label,
            cell(self.simulated, 2 if error else self.digits, zeros=bool(error)),
            f"± {numerals.show(error, 2, zeros=True)}" if error else "",
            cell(self.exact, 6),
        )


@dataclass(frozen=True, repr=False)
class Summary:
    """What a run's page says of it. It prints as a table, and `summary[label]` is one row."""

    heading: str
    figures: tuple[Figure, ...]
    findings: tuple[Finding, ...]
    columns: tuple[str, str]

    def __getitem__(self, label: str) -> Figure:
        rows = {figure.label: figure for figure in self.figures}
        if label not in rows:
            raise KeyError(f"No figure is called {label!r}. This run has {list(rows)}.")
        return rows[label]

    def short(self) -> str:
        """The table, with only the codes of the findings."""
        codes = ", ".join(finding.code for finding in self.findings)
        last = f"Findings: {codes}. See .summary()." if codes else "No findings."
        return "\n".join([*self._table(), last])

    def __repr__(self) -> str:
        findings = [
            textwrap.fill(f"{f.code}: {f.message}", _WIDTH, subsequent_indent="  ")
            + (f"\n  Fix: {_fix(f)}" if f.fix else "")
            for f in self.findings
        ]
        return "\n".join([*self._table(), *(findings or ["No findings."])])

    def _table(self) -> list[str]:
        rows = [("", *self.columns)]
        for label, simulated, error, exact in (figure.cells() for figure in self.figures):
            rows.append((label, f"{simulated} {error}".strip(), exact))
        first, second = (max(len(row[column]) for row in rows) for column in (0, 1))
        lines = [f"  {a:{first}}  {b:{second}}  {c}".rstrip() for a, b, c in rows]
        return [self.heading, *lines] if self.figures else [self.heading]

    def _repr_html_(self) -> str:
        head = "".join(f'<th scope="col">{escape(name)}</th>' for name in self.columns)
        rows = "".join(
            f'<tr><th scope="row">{label}</th><td>{simulated} {error}</td><td>{exact}</td></tr>'
            for label, simulated, error, exact in (map(escape, f.cells()) for f in self.figures)
        )
        findings = "".join(
            f"<p><strong>⚠ {escape(f.code)}:</strong> {escape(f.message)}"
            + (f"<br>Fix: {escape(_fix(f))}</p>" if f.fix else "</p>")
            for f in self.findings
        )
        return (
            f"<div><p><strong>{escape(self.heading)}</strong></p>"
            f"<table><thead><tr><td></td>{head}</tr></thead><tbody>{rows}</tbody></table>"
            f"{findings or '<p>No findings.</p>'}</div>"
        )


def _fix(finding: Finding) -> str:
    """In words, and as the arguments to call the sampler with instead."""
    assert finding.fix
    arguments = ", ".join(f"{name}={value!r}" for name, value in finding.fix.arguments.items())
    return f"{finding.fix.label} ({arguments})"
