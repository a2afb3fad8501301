import datetime
import io
import zipfile

import numpy as np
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
        "1.5, -2.25, 1 234.5, 40.0; ",
        "(1,5; -2,25; 1 234,5; 40)",
        "c(1,5 -2,25 1234,5 40,0)",
        "name        w\n   a      1.5\n b c    -2.25\n   d  1 234.5\n   e       40",
        "n = 4\n1.5, -2.25, 1234.5, 40",
        "Sample 2\n1.5 -2.25 1234.5 40",
        "1.5 # the first\n-2.25\n1234.5\n40",
        "id,w\n#1,1.5\n#2,-2.25\n3,1234.5\n#4,40",
        "id,w\n# 1,1.5\n# 2,-2.25\n# 3,1234.5\n# 4,40",
        "id,w,note\n#1,1.5\n#2,-2.25,odd\n#3,1234.5\n#4,40",
        "- 1.5, -2.25, 1234.5\n- 40",
        "import numpy as np\nx = np.array([1.5, -2.25, 1234.5, 40])\nprint(x.mean())",
        "#1 1.5\n#2 -2.25\n#3 1234.5\n#4 40",
        "w\n1,5\n-2,25\n#7,5\n1234,5\n40",
        "* 1.5\n* -2.25\n* 1234.5\n* 40",
        "- 1.5\n- -2.25\n- 1234.5\n- 40",
        "1.5\n- 2.25\n1234.5\n40",
        "Weights:\n1. 1.5\n2. -2.25\n3. 1234.5\n4. 40",
        "|   | w |\n|:-|-:|\n|1| 1.5|\n|2| -2.25|\n|3| 1234.5|\n|4| 40|\n|**Sum**|**1273.75**|",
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
        "t,w\n1,3.6,1.5\n2,1.8,-2.25\n3,2,1234.5\n4,7,40",
        "t;w\na;3;1,5\nb;1;-2,25\nc;2;1234,5\nd;7;40",
        '"Seen at the geyser,\nin 1990", he wrote\nt\tw\n1\t1.5\n1\t-2.25\n2\t1234.5\n3\t40',
        'From "A look at\nsome data".\n"Not closed\n\nt,w\n1,1.5\n1,-2.25\n2,1234.5\n3,40',
        'note,w\n"a, b",1.5\n"two\nlines",-2.25\nx;y,1234.5\n,40',
    ],
)
def test_tables(text):
    assert read_numbers(text.encode(), "w").tolist() == VALUES


def test_a_column_by_position():
    assert read_numbers(TABLE, 1).tolist() == [3, 4, 5, 6]
    assert read_numbers("1,5\n2,6", 1).tolist() == [5, 6]


@pytest.mark.parametrize(
    ("text", "expected"),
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
        (
            "mark\n576 635 558\n578 666 580",
            [[576, 635, 558, 578, 666, 580], [576635558, 578666580]],
        ),
        ("cm\n172,165,180\n158,169,175", [[172, 165, 180, 158, 169, 175], [172165180, 158169175]]),
        ("n\n5 120 340\n7 230 410", [[5, 120, 340, 7, 230, 410], [5120340, 7230410]]),
        ("mark,\n576 635,\n578 666,", [[576, 635, 578, 666], [576635, 578666]]),
        ("| w |\n|---|\n| 576 635 |\n| 578 666 |", [[576, 635, 578, 666], [576635, 578666]]),
        ("id,w\na,1\nb,2\nc,6\n,\n,3\n,2.6", [[1, 2, 6]]),
        ("[2 752, 3 196]", [[2752, 3196], [2, 752, 3, 196]]),
        ("Ann 61,5\nBob 72,3", [[61.5, 72.3], [5, 3]]),
        ("iq\n98 102 110\n95 120", [[98, 102, 110, 95, 120]]),
        ("iq\n98,95,110\n95,99,130", [[98, 95, 110, 95, 99, 130]]),
        ("Exam marks\n576 635 558\n578 666 580", [[576, 635, 558, 578, 666, 580]]),
        ("Exam marks\n57 63 55 60\n57 66 51 52", [[57, 63, 55, 60, 57, 66, 51, 52]]),
        ("x\n576\xa0635\xa0558", [[576, 635, 558], [576635558]]),
        ("x\n1 172\n2 165\n3 180", [[172, 165, 180], [1172, 2165, 3180]]),
        ("wait\n1,79\n2,54\n3,74", [[79, 54, 74], [1.79, 2.54, 3.74]]),
        ("score\n72,65\n68,71", [[72, 65, 68, 71], [72.65, 68.71]]),
        ("1 200, 2 500, 3 200", [[1200, 2500, 3200], [1, 200, 2, 500, 3, 200]]),
        ("1 000 2 500 3 200", [[1000, 2500, 3200]]),
        ("1 000,2 500,3 200", [[1000, 2500, 3200]]),
        ("1,000,2,500", [[1, 0, 2, 500]]),
        ("1 000, 2 500\n3 200, 4 100", [[1000, 2500, 3200, 4100]]),
        ("1,5;2,5\n3,5;4,5", [[1.5, 2.5, 3.5, 4.5], [1.5, 3.5]]),
        ("172,165,180 158,169,175", [[172165180, 158169175], [172, 165, 180, 158, 169, 175]]),
        ("576 635; 578 666", [[576, 635, 578, 666], [576635, 578666]]),
        ("[576 635; 578 666]", [[576, 635, 578, 666], [576, 578]]),
        ("- 3.6\n- 1.8\n- 2.5", [[3.6, 1.8, 2.5], [-3.6, -1.8, -2.5]]),
        ("Waits:\n– 3,6\n– NA\n– 2,5", [[3.6, 2.5], [-3.6, -2.5]]),
        ("weights: 61.5\n72\n80", [[61.5, 72, 80], [72, 80]]),
        ("id,w\n1,61,5\n2,72,3", [[61.5, 72.3], [5, 3]]),
        ("t,wait\n5,3.6,79\n9,1.8,54", [[79, 54]]),
    ],
)
def test_a_doubt_is_a_question_whose_choices_lead_to_each_reading(text, expected, readings):
    with pytest.raises(DataQuestion, match="="):
        read_numbers(text)
    found = readings(text)
    assert all(reading in found for reading in expected)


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


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1 000, 2 500, 3 200", [1000, 2500, 3200]),
        ("1 200; 2 500; 3 200", [1200, 2500, 3200]),
        ("w\n1 000\n2 500\n3 200", [1000, 2500, 3200]),
        ("w\n1\u202f200\n2\u202f500", [1200, 2500]),
        ("w\n987\n1,234,567\n12,345,678", [987, 1234567, 12345678]),
        ("w\n1,234.50\n5,345.60", [1234.5, 5345.6]),
        ('w\n"172,165,180"\n"158,169,175"', [172165180, 158169175]),
        ("w\n1,5\n2,5\n3,5", [1.5, 2.5, 3.5]),
    ],
)
def test_digits_that_can_only_be_one_number_are_joined_and_that_is_said(text, values):
    reading = read(text)
    assert reading.values.tolist() == values
    assert f"is {values[values[0] == 987]:.15g}" in reading.summary


def test_every_line_with_words_or_digits_that_is_left_out_is_reported():
    text = "# scale 2\nTrial\nid,w\n#1,12.5\n# 2,99\n3,\nid,w\n4,10.5\nMean,11.5\nSource: our lab"
    reading = read(text, "w")
    assert reading.values.tolist() == [12.5, 10.5]
    assert [skip.line for skip in reading.skipped] == [1, 2, 5, 6, 7, 9, 10]


def test_a_first_zero_may_be_the_header_that_pandas_writes(xlsx):
    for raw in ("0\n3.6\n1.8", xlsx(data=[[0], [3.6], [1.8]])):
        reading = read(raw)
        assert reading.values.tolist() == [0, 3.6, 1.8]
        assert "pandas" in reading.summary
        assert read_numbers(raw, **reading.alternatives[0].arguments).tolist() == [3.6, 1.8]
    assert read("0, 3.6, 1.8").notes == read("0\n1\n2\n3").notes == ()


@pytest.mark.parametrize(
    ("rows", "values"),
    [
        ([["mark"], ["576 635 558"], ["578 666 580"]], [576, 635, 558, 578, 666, 580]),
        ([[None, "cm"], [None, "172,165,180"], [None, 158]], [172, 165, 180, 158]),
        ([["x"], ["1 172"], ["2 165"]], [172, 165]),
        ([["- 3.6"], ["- 1.8"]], [3.6, 1.8]),
        ([["t", "wait"], [1, 3.6, 79], [2, 1.8, 54]], [79, 54]),
    ],
)
def test_a_workbook_raises_the_same_doubts(rows, values, xlsx, readings):
    raw = xlsx(data=rows)
    with pytest.raises(DataQuestion):
        read_numbers(raw)
    assert values in readings(raw)


def test_a_workbook_with_a_title_dates_text_numbers_and_a_total(xlsx):
    day = datetime.date(2024, 1, 1)
    cells = [1.5, "-2,25", "NA", 1234.5, 40]
    rows = [["Trial"], [], [None, "day", "w"], *([None, day, cell] for cell in cells)]
    raw = xlsx(notes=[["Nothing here"]], data=[*rows, [None, None, "=SUM(C4:C8)"]])
    assert read_numbers(raw).tolist() == VALUES


def test_several_sheets(xlsx):
    raw = xlsx(one=[["a"], [1], [2]], two=[["b"], [3], [4]])
    with pytest.raises(DataQuestion, match="sheet='one' or sheet='two'"):
        read_numbers(raw)
    assert read_numbers(raw, sheet="two").tolist() == read_numbers(raw, "b").tolist() == [3, 4]


def test_a_formula_without_a_value_is_not_taken_for_a_gap(xlsx):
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
def test_a_small_workbook_that_unpacks_huge_is_refused(rows, xlsx):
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
