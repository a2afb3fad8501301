import io

import openpyxl
import pytest

from samplers.data import DataQuestion, read


def _readings(raw, options):
    try:
        return [read(raw, **options).values.tolist()]
    except DataQuestion as question:
        choices = [{**options, **choice.arguments} for choice in question.choices]
    assert options not in choices, "A choice leads back to its own question."
    return [values for choice in choices for values in _readings(raw, choice)]


@pytest.fixture
def readings():
    """`readings(raw)` answers every question in every way, and lists what each way reads."""
    return lambda raw, **options: _readings(raw, options)


@pytest.fixture
def xlsx():
    """`xlsx(name=rows)` makes a workbook."""

    def make(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(saved := io.BytesIO())
        return saved.getvalue()

    return make
