"""Telling a row that sums up the data from one more observation, by working the summary out."""

import math
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from samplers.core.findings import Fix
from samplers.core.runs import Floats
from samplers.data.account import Account
from samplers.data.cells import Cell, Row, cell_at, joined, number
from samplers.data.errors import DataQuestion, ambiguous, quoted

_LEAVE_OUT = Fix("Leave such rows out", {"footer": True})
_KEEP = Fix("Read every row as data, summaries too", {"footer": False})
_LONGEST_FOOTER = 15
_MOST_SUMMARIES = 500


def _sds(x: Floats) -> list[float]:
    return [float(np.std(x, ddof=lost)) for lost in (0, 1) if lost < len(x)]


def _quantiles(x: Floats, level: float) -> list[float]:
    """As R and Excel define them, as Minitab and SPSS do, and as the median of a half."""
    ranked, half = np.sort(x), (len(x) + 1) // 2
    hinge = np.median(ranked[:half] if level < 0.5 else ranked[-half:])
    return [
        float(np.quantile(x, level)),
        float(np.quantile(x, level, method="weibull")),
        float(hinge),
    ]


def _modes(x: Floats) -> list[float]:
    values, counts = np.unique(x, return_counts=True)
    return values[counts == max(2, counts.max())].tolist()


class _Kind(NamedTuple):
    names: str
    #: Its value by each usual definition.
    of: Callable[[Floats], Sequence[float]]
    #: Whether an observation can easily have that label and that value.
    by_chance: bool = False


_KINDS = (
    _Kind(
        r"(?:grand ?|sub ?)?totals?|sums?|summe|(?:ins)?gesamt|somme|suma|soma|somma|summa|totale"
        r"|totaal|all|overall|σ|∑|итого|всего|合计|合計",
        lambda x: [x.sum()],
    ),
    _Kind(
        r"means?|averages?|avg|ave|av|mittel(?:wert)?|durchschnitt|moyenne|m[eé]dia|promedio"
        r"|gemiddelde|all|overall|x ?bar|x̄|μ|среднее|平均",
        lambda x: [x.mean()],
    ),
    _Kind(
        r"se|s e|sem|s e m|(?:standard|std|st) ?err(?:or)?",
        lambda x: [sd / math.sqrt(len(x)) for sd in _sds(x)],
    ),
    _Kind(
        r"s|sd|s d|σ|std|(?:standard|std|st) ?dev(?:iation|[ap])?|stabw|standardabweichung"
        r"|[eé]cart type|desviaci[oó]n",
        _sds,
    ),
    _Kind(r"var|variance|varianz|varianza", lambda x: [sd * sd for sd in _sds(x)]),
    _Kind(r"cv|rsd", lambda x: [k * sd / x.mean() for sd in _sds(x) for k in (1, 100)]),
    _Kind(r"range|spannweite", lambda x: [np.ptp(x)]),
    _Kind(r"iqr", lambda x: np.subtract(_quantiles(x, 0.75), _quantiles(x, 0.25)).tolist()),
    _Kind(r"median|m[eé]diane|mediana|50%|q2", lambda x: [float(np.median(x))], True),
    _Kind(r"q1|25%|(?:1st|first|lower) qu(?:artile)?", lambda x: _quantiles(x, 0.25), True),
    _Kind(r"q3|75%|(?:3rd|third|upper) qu(?:artile)?", lambda x: _quantiles(x, 0.75), True),
    _Kind(r"min|minimum|m[ií]nimo|lowest|smallest", lambda x: [x.min()], True),
    _Kind(r"max|maximum|m[aá]ximo|highest|largest", lambda x: [x.max()], True),
    _Kind(r"mode", _modes, True),
    _Kind(r"n|count|anzahl|number|size|obs|observations", lambda x: [len(x)], True),
)
_TOTAL, _MEAN = _KINDS[:2]
_SUM_OR_MEAN = _Kind("", lambda x: [x.sum(), x.mean()])
_PATTERNS = [re.compile(rf"(?<!\w)(?:{kind.names})(?!\w)") for kind in _KINDS]
_ANY = re.compile(rf"(?<!\w)(?:{'|'.join(kind.names for kind in _KINDS)})(?!\w)")
_PUNCTUATION = str.maketrans("-_.:=*()", " " * 8)


def _words(label: str) -> str:
    return " ".join(label[:60].lower().translate(_PUNCTUATION).split())


def is_summary_label(label: str) -> bool:
    """Whether `label` is no more than the name of a summary."""
    return bool(_ANY.fullmatch(_words(label)))


def names_a_total(label: str) -> bool:
    """Whether `label` is such as "Total" or "Mean", which no person or group is called."""
    return (
        len(label) > 2 and is_summary_label(label) and not all(k.by_chance for k in _kinds(label))
    )


def summary_rows(
    rows: list[Row],
    values: list[float],
    index: int,
    gap: int | None,
    footer: bool | None,
    account: Account,
) -> set[int]:
    """The positions to leave out of `rows`, whose column `index` holds `values`.

    `gap` is the line that follows the table's last empty line.
    """
    if footer is False or len(rows) < 2 or (gap is None and len(rows[-1].cells) == 1):
        return set()
    column = _Column(rows, np.array(values), index)
    if all(map(is_summary_label, column.labels)) and len(set(column.labels)) == len(rows) > 3:
        raise DataQuestion(
            "bad-data",
            f"Every row is a summary, such as {quoted(joined(rows[1]))}. Give the data themselves.",
            "To read these rows all the same, pass footer=False.",
            [Fix("Read these rows as data", {"footer": False})],
        )
    if len(column.named) > _MOST_SUMMARIES:
        return set()  # Such words label the data themselves.
    column.find_summaries()
    doubtful = column.doubtful(gap)
    kept = [i for i in column.last_named if i not in column.found]
    if footer:
        doubtful.update(kept)
    elif doubtful:
        row = rows[min(doubtful)]
        cause = f"Line {row.line}, {quoted(joined(row))}, can be a summary or one more observation."
        raise ambiguous(cause, [_LEAVE_OUT, _KEEP])
    elif kept := [i for i in kept if is_summary_label(column.labels[i])]:
        said = quoted(joined(rows[kept[0]]))
        account.assume(f"{said} is data, as it is not that summary of the rest", _LEAVE_OUT)
    elif column.found:
        account.alternatives.append(_KEEP)
    for i in column.found | doubtful:
        account.skip(rows[i], "a summary of the data" if i in column.found else "below the data")
    return column.found | doubtful


class _Column:
    """A column's values with their rows' labels, and those `found` so far to be summaries."""

    def __init__(self, rows: list[Row], values: Floats, index: int) -> None:
        self.rows, self.values, self.index = rows, values, index
        self.labels = [_label(row, index) for row in rows]
        kinds = {label: _kinds(label) for label in set(self.labels)}
        self.kinds = [kinds[label] for label in self.labels]
        #: The rows whose label names a summary, and those of them that no other row follows.
        self.named = [i for i, named in enumerate(self.kinds) if named]
        self.last_named = [
            i for k, i in enumerate(self.named) if len(rows) - i == len(self.named) - k
        ]
        self.found: set[int] = set()

    def find_summaries(self) -> None:
        self._find(self.named)
        on_data = {self.labels[i] for i in self.named if i not in self.found}
        for i in [i for i in self.found if not self._strong(i)]:
            # Max may happen to be the heaviest. His other cells, or a mean that counts him, tell.
            alone = len(self.found) == 1
            counted = i + 1 in self.last_named and self._sums_up(
                i + 1, self._strong(i + 1), [self.values[: i + 1]], firmly=True
            )
            if self.labels[i] in on_data or (
                alone and (counted or False in self._in_other_columns(i))
            ):
                self.found.remove(i)
                self._find([j for j in self.last_named if j > i and self._strong(j)])

    def _find(self, candidates: list[int]) -> None:
        unnamed = np.delete(self.values, self.named)
        for i in candidates:
            label, follows = self.labels[i], i - 1 in self.found
            at_end = follows or i in self.last_named
            if len(label) < 3 and not at_end:
                continue  # Such as the state SD
            kinds = [kind for kind in self.kinds[i] if at_end or kind in (_TOTAL, _MEAN)]
            expected = at_end or _TOTAL in kinds
            # One value is its own sum and mean, which proves little in the middle of a table.
            groups = [g for g in (unnamed, *self._above(i)) if len(g) >= (1 if expected else 2)]
            plain = follows or (expected and is_summary_label(label))
            if self._sums_up(i, kinds, groups, firmly=not plain):
                self.found.add(i)

    def doubtful(self, gap: int | None) -> set[int]:
        """The last rows that stand where summaries do, though their values do not prove it."""
        count = len(self.rows)
        tail = range(max(2, count - _LONGEST_FOOTER), count)
        apart = next(
            (i for i in tail if self.rows[i - 1].line < (gap or 0) <= self.rows[i].line), None
        )
        for start in reversed(tail):
            if start == apart or self.kinds[start]:
                rest = set(range(start, count)) - self.found
                labelled = start == apart or all(self.labels[i] for i in rest)
                if labelled and self._starts_footer(start, apart=start == apart):
                    return rest
        if self.found == {count - 1} and all(len(a) == 1 and a.isupper() for a in self.labels):
            self.found.clear()
            return {count - 1}  # N can be one of the groups A, B and C.
        return set()

    def _starts_footer(self, start: int, *, apart: bool) -> bool:
        below, above = range(start, len(self.rows)), self._above(start)
        groups = [group for group in above if len(group) > 1]
        for i in below:
            firmly = i not in self.found and len(below) > 1
            if "sub" not in self.labels[i].lower() and self._sums_up(
                i, self._strong(i), groups, firmly=firmly
            ):
                return True
        if self.last_named and start == self.last_named[0] and self._is_out_of_date(apart=apart):
            return True
        # Below an empty line, a sum or a mean stands out under any label or none.
        return (
            apart
            and start > 2
            and len(below) < 4
            and self._sums_up(start, [_SUM_OR_MEAN], above[:1])
        )

    def _is_out_of_date(self, *, apart: bool) -> bool:
        """Whether the last rows read like the summaries of data that have changed since."""
        plain = [i for i in self.last_named if is_summary_label(self.labels[i])]
        wrong = [i for i in plain if i not in self.found and self._strong(i)]
        if not wrong:
            return False
        i, data = wrong[0], self._above(wrong[0])[0]
        if apart or len({self.labels[j] for j in plain}) > 1 or True in self._in_other_columns(i):
            return True
        value, total = self.values[i], sum(data.tolist())
        return _TOTAL in self.kinds[i] and value > data.max() and 0.8 * total < value < 1.2 * total

    def _strong(self, i: int) -> list[_Kind]:
        return [kind for kind in self.kinds[i] if not kind.by_chance]

    def _above(self, i: int) -> list[Floats]:
        """All the data above a row, and those since the summary before them."""
        data = np.delete(np.arange(i), [j for j in self.found if j < i])
        since = max((j for j in self.found if len(data) and j < data[-1]), default=None)
        return [self.values[data], *([] if since is None else [self.values[data[data > since]]])]

    def _sums_up(
        self, i: int, kinds: list[_Kind], groups: list[Floats], *, firmly: bool = False
    ) -> bool:
        """`firmly` asks for more than a short value, such as the data could well hold."""
        value, cell = self.values[i], self.rows[i].cells[self.index]
        alike = np.count_nonzero(self.values == value) > 1
        precise = abs(value) >= 50 * _last_place(value, cell)
        if firmly and alike and not precise:
            return False
        exactly = firmly and not precise
        return any(
            _matches(value, cell, kind, group, exactly=exactly)
            for kind in kinds
            for group in groups
        )

    def _in_other_columns(self, i: int) -> list[bool]:
        """For a few other numbers in row `i`, whether each is that summary of its own column."""
        rows = [row for j, row in enumerate(self.rows[: i + 1]) if j == i or j not in self.found]
        others = [c for c, cell in enumerate(rows[-1].cells) if c != self.index and number(cell)]
        verdicts = []
        for other in others[: 5 if len(rows) < 10_000 else 0]:
            numbers = [value for row in rows if (value := number(cell_at(row, other)))]
            commas = any(value.point is None for value in numbers)
            *data, last = ((v.comma if commas else v.point) or 0.0 for v in numbers)
            cell = rows[-1].cells[other]
            if len(data) > 1:
                verdicts.append(any(_matches(last, cell, k, np.array(data)) for k in self.kinds[i]))
        return verdicts


def _label(row: Row, index: int) -> str:
    """The words to the left of a value, or to its right if it is the row's only number."""
    cells = row.cells[:index]
    if not any(cells) and not any(map(number, row.cells[index + 1 :])):
        cells = row.cells[index + 1 :]
    return " ".join([c for c in cells[:20] if isinstance(c, str) and c.strip("+-0123456789.,")])


def _kinds(label: str) -> list[_Kind]:
    words = _words(label)
    if not _ANY.search(words):
        return []
    return [kind for kind, pattern in zip(_KINDS, _PATTERNS, strict=True) if pattern.search(words)]


def _last_place(value: float, cell: Cell) -> float:
    """The unit of the last digit that `cell` shows of `value`."""
    exponent = int(Decimal(f"{value:.14g}").as_tuple().exponent)
    zeros = re.search(r"[.,](\d{1,2}|\d{4,20})%?$", cell) if isinstance(cell, str) else None
    return 10.0 ** min(exponent, -len(zeros[1]) if zeros else exponent)


def _matches(value: float, cell: Cell, kind: _Kind, data: Floats, *, exactly: bool = False) -> bool:
    """Whether `value` is that summary of `data`, to the digits that are shown."""
    with np.errstate(all="ignore"):
        exact = np.array(kind.of(data), dtype=float)
        slack = _last_place(value, cell) / 2
        if kind.by_chance:  # Such a summary is copied from the data, unless it falls between two.
            slack *= not np.isin(exact, data).all() or not np.allclose(
                exact, exact.round(3), 1e-12, 0
            )
        elif (data != data.round()).any():
            # The summary may have been worked out before the data were rounded.
            places = next(
                (p for p in range(1, 9) if np.allclose(data, data.round(p), 1e-12, 0)), 15
            )
            slack += (
                10.0**-places
                / 2
                * (math.sqrt(len(data)) if kind is _TOTAL else 1 / math.sqrt(len(data)))
            )
        return bool((np.abs(exact - value) <= slack * (not exactly) + 1e-9 * abs(value)).any())
