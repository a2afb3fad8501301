import datetime
import io
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from samplers.core.findings import InputError
from samplers.data.errors import DataQuestion
from samplers.data.reader import read, read_numbers

VALUES = [1.5, -2.25, 1234.5, 40.0]


@pytest.mark.parametrize(
    "text",
    [
        "1.5, -2.25, 1234.5, 40",
        "1.5,-2.25,1234.5,40",
        "1.5 -2.25 1234.5 40",
        "1.5\t-2.25\t1234.5\t40",
        "1.5\n-2.25\n1234.5\n40\n",
        "1.5,\n-2.25,\n1234.5,\n40",
        "1.5\r-2.25\r\r1234.5\r40",
        "1.5, -2.25,\n1234.5, 40",
        "1.5, -2.25\n1234.5 40",
        "1.5 -2.25 1234.5\n40",
        "1.5; -2.25; 1234.5; 40;",
        "1,5; -2,25; 1.234,5; 40",
        "1,5; -2,25; 1 234,5; 40",
        "1,5 -2,25 1234,5 40,0",
        "1.5, −2.25, 1,234.5, 4e1",
        "1.5\u00a0-2.25\u00a01234.5\u00a040",
        "weights: 1.5, -2.25, NA, 1234.5, 40",
        "weight,1.5,-2.25,1234.5,40",
        "Body weight in 2024\n1.5, -2.25, 1234.5, 40",
        "c(1.5, -2.25, 1234.5, 40L)",
        "x <- c(1.5,-2.25,NA,\n  1234.5,40)",
        "[1]    1.50   -2.25\n[3] 1234.50   40.00",
        "[1.5, -2.25, None, 1234.5, 40]",
        "data = np.array([1.5, -2.25, 1_234.5, 40.])",
        "array([ 1.5 , -2.25, 1234.5, 40. ], dtype=float32)",
        "[np.float64(1.5), np.float64(-2.25), np.float64(1234.5), np.int64(40)]",
        "['1.5', '-2.25', '1234.5', '40']",
        "w\n1.5\n-2.25\nNA\n\n1234.5\n#N/A\n40",
        "Gewicht\n1,5\n-2,25\n1.234,5\n40",
        "Poids du corps\n1,5\n-2,25\n1\u202f234,5\n40",
        "Body weight\n1,5\n-2,25\n1 234,5\n40",
        "Study 7, spring\n\nweight\n1,5\n-2,25\n1234,5\n40",
        'w\n1.5\n(2.25)\n"1,234.50"\n40',
        "w\n$1.50\n-$2.25\n$1,234.50\n$40",
        "w\n1.5 kg\n-2.25 kg\n1'234.5 kg\n40 kg",
        "w\n150%\n-225%\n123450%\n4000%",
        "# made by a scale, version 2\n1.5\n-2.25\n1234.5\n40",
        "name,w\na,1.5\nb,-2.25\nc,\nd,1234.5\ne,40\nTotal,1273.75\nSource: our lab",
        "a,1.5\nb,-2.25\nd,1234.5\ne,40",
        '"","x"\n"1",1.5\n"2",-2.25\n"3",1234.5\n"4",40',
        '"x"\n"1" 1.5\n"2" -2.25\n"3" 1234.5\n"4" 40',
        ",0\n0,1.5\n1,-2.25\n2,1234.5\n3,40",
        "id;w\n1;1,5\n2;-2,25\n3;1234,5\n4;40",
        "sep=;\nname;w\na;1,5\nb;-2,25\nc;1234,5\nd;40",
        "day,w\n2024-01-01,1.5\n2024-01-02,-2.25\n2024-01-03,1234.5\n2024-01-04,40",
        "| n | w |\n|---|---|\n| a | 1.5 |\n| b | -2.25 |\n| c | 1234.5 |\n| d | 40 |",
    ],
)
def test_ways_of_writing_the_same_numbers(text):
    assert read_numbers(text.encode()).tolist() == VALUES


TABLE = "Größe,age\n1.5,3\n-2.25,4\n1234.5,5\n40,6\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding):
    assert read_numbers(TABLE.replace("\n", "\r\n").encode(encoding), "Größe").tolist() == VALUES


def test_another_code_page_leaves_the_numbers_alone():
    raw = "имя;вес\nа;1,5\nб;-2,25\nв;1\xa0234,5\nг;40".encode("cp1251")
    assert read_numbers(raw).tolist() == VALUES


@pytest.mark.parametrize(
    "text",
    [
        "Results, spring 2024\n\nw,age\n1.5,3\n-2.25,4\n,\n1234.5,5\n40,6",
        "Results;;\n;;\nname;w;age\na;1,5;3\nb;-2,25;4\nc;1.234,5;5\nd;40;6",
        "Year,2024\n\nw,age\n1.5,3\n-2.25,4\n1234.5,5\n40,6",
        "w,age\n(kg),(years)\n1.5,3\n-2.25,4\n1234.5,5\n40,6",
        "w,age\n1.5,3\n-2.25,4\nw,age\n1234.5,5\n40,6",
        "w,age\nNA,NA\n1.5,3\n-2.25,4\n1234.5,5\n40,6",
        "```csv\nw,age\n1.5,3\n-2.25,4\n1234.5,5\n40,6\n```",
        "w,2020\n1.5,3\n-2.25,4\n1234.5,5\n40,6",
        "name,w\nz,\na,1.5\nb,-2.25\nc,1234.5\nd,40",
        " W \tage\n1.5\t3\n-2.25\t\n\t4\n1234.5\t5\n40\t6",
        "  age     w\n1   3   1.5\n2   4 -2.25\n3   5 1234.5\n4   6    40",
        'note,w\n"a, b",1.5\n"two\nlines",-2.25\nx;y,1234.5\n,40',
    ],
)
def test_tables(text):
    assert read_numbers(text.encode(), "w").tolist() == VALUES


def test_a_column_by_position():
    assert read_numbers(TABLE, 1).tolist() == [3, 4, 5, 6]
    assert read_numbers("1,5\n2,6", 1).tolist() == [5, 6]


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("w\n1,234\n2,500", [[1234, 2500], [1.234, 2.5]]),
        ("n;w\na;1.234\nb;2.500", [[1.234, 2.5], [1234, 2500]]),
        ("w\n1.234\n987", [[1.234, 987], [1234, 987]]),
        ("1,5\n2,5", [[1.5, 2.5], [1, 2], [5, 5], [1, 5, 2, 5]]),
        ("1,5\n2,5\n3", [[1.5, 2.5, 3], [1, 5, 2, 5, 3]]),
        ("1,2, 3, 4", [[1, 2, 3, 4], [1.2, 3, 4]]),
        ("1 200\n3 400", [[1200, 3400], [1, 3], [1, 200, 3, 400]]),
        ("1 2 3\n4 5 6", [[1, 4], [3, 6], [1, 2, 3, 4, 5, 6]]),
        ("a,b\n1,2\n3,4", [[1, 3], [2, 4]]),
        ("Gewicht, kg\n1,5\n2,5", [[1.5, 2.5]]),
        ("2024\n1.5\n2.5", [[1.5, 2.5], [2024, 1.5, 2.5]]),
        ("1.5x\n2\n3", [[2, 3]]),
        ("w\n1\n<0.5\n3", [[1, 3]]),
        ("1, 2, 1O, 3", [[1, 2, 3]]),
        ("w\nabout 1.5\n2\n3\nabout 4", [[2, 3]]),
        ("#DIV/0!\n2\n3", [[2, 3]]),
        ("1, 2, Inf", [[1, 2]]),
        ("array([1, 2, ..., 9])", [[1, 2, 9]]),
    ],
)
def test_a_doubt_is_a_question_whose_choices_lead_to_each_reading(text, readings):
    def answers(options):
        try:
            return [read_numbers(text, **options).tolist()]
        except DataQuestion as question:
            choices = question.choices
        assert all({**options, **choice.arguments} != options for choice in choices)
        return [found for choice in choices for found in answers({**options, **choice.arguments})]

    with pytest.raises(DataQuestion, match="="):
        read_numbers(text)
    found = answers({})
    assert all(reading in found for reading in readings)


def test_other_columns_settle_the_decimal_mark():
    assert read_numbers("a;b\n1.234;0,5\n2.500;1,5", "a").tolist() == [1234, 2500]
    assert read_numbers('a,b\n"1,234",0.5\n"2,500",1.5', "a").tolist() == [1234, 2500]
    assert read_numbers("1.234\n2.500").tolist() == [1.234, 2.5]


@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        (b"", "no numbers"),
        (b"just words", "no numbers"),
        (b"w\n1.5\n2,5\n3.5", "Line 3"),
        (b"n,w\na,1.5\nb,1,234.5", "Line 3 has 3 cells"),
        (b'n,w\n"a,1\nb,2\nc,3', "quotation"),
        (b"n,w\na,1,5\nb,2,5", "Line 2 has 3 cells"),
        (b"1, - 2, 3", "dash"),
        (b"[[1, 2], [3, 4]]", "flat list"),
        (b"w\n1 kg\n500 g", "same unit"),
        (b"w\n1\n1e999", "Line 3"),
        (b"a b\n1 2\n3\n4 5", "Line 3"),
        (b"\xd0\xcf\x11\xe0abc", r"\.xls"),
        (b"1\x00\x00\x012\x03", "not text"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"1\n" * 6_000_000, "10 MB"),
        (b"1\n" * 3_000_000, "cells"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_refusals_name_the_cause(raw, cause):
    with pytest.raises(InputError, match=cause):
        read_numbers(raw)


def test_the_account_of_a_reading():
    reading = read("Trial\nname;w;age\na;1,5;3\nb;NA;4\nc;2,5;5\nSum;4;12", "w")
    assert reading.columns == ("w", "age")
    assert [skip.line for skip in reading.skipped] == [1, 4, 6]
    assert reading.summary.startswith("Read 2 numbers from “w” (“1,5” is 1.5).")
    assert "1 as missing (line 4)" in reading.summary


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def test_a_workbook_with_a_title_dates_text_numbers_and_a_total():
    day = datetime.date(2024, 1, 1)
    cells = [1.5, "-2,25", "NA", 1234.5, 40]
    rows = [["Trial"], [], [None, "day", "w"], *([None, day, cell] for cell in cells)]
    raw = xlsx(notes=[["Nothing here"]], data=[*rows, [None, None, "=SUM(C4:C8)"]])
    assert read_numbers(raw).tolist() == VALUES


def test_several_sheets():
    raw = xlsx(one=[["a"], [1], [2]], two=[["b"], [3], [4]])
    with pytest.raises(DataQuestion, match="sheet='one' or sheet='two'"):
        read_numbers(raw)
    assert read_numbers(raw, sheet="two").tolist() == read_numbers(raw, "b").tolist() == [3, 4]


def test_a_formula_without_a_value_is_not_taken_for_a_gap():
    with pytest.raises(InputError, match="no saved value"):
        read_numbers(xlsx(data=[["w"], [1], ["=A2*2"], [3]]))


@pytest.mark.parametrize(
    "rows",
    [
        b" " * 40_000_000,
        b"<row><c><v>1</v></c></row>" * 400_000,
        b'<row r="2000000000"><c><v>1</v></c></row>',
        b"".join(b'<row><c r="XFD%d"><v>1</v></c></row>' % i for i in range(2, 2000)),
    ],
    ids=["bytes", "cells", "far row", "far columns"],
)
def test_a_small_workbook_that_unpacks_huge_is_refused(rows):
    source = zipfile.ZipFile(io.BytesIO(xlsx(data=[[1]])))
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            archive.writestr(
                name, source.read(name).replace(b"</sheetData>", rows + b"</sheetData>")
            )
    with pytest.raises(InputError) as error:
        read_numbers(packed.getvalue())
    assert error.value.code == "too-large"


@settings(derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=20),
    st.sampled_from([", ", ",", " ", "\n", "\t"]),
)
def test_printed_floats_come_back_exactly(values, gap):
    assert read_numbers("x\n" + gap.join(map(repr, values))).tolist() == values


@settings(derandomize=True, deadline=None, database=None, max_examples=400)
@given(st.text(alphabet='0123,,..;\t \n\n"-ae(N)[]#%', max_size=30))
def test_any_text_gives_finite_numbers_or_a_message(text):
    try:
        values = read_numbers(text)
    except InputError as error:
        values = np.array([len(error.message)])
    assert values.size > 0
    assert np.isfinite(values).all()
