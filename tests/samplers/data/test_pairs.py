import io

import openpyxl
import pytest

from samplers.core.findings import InputError
from samplers.data.reader import read, read_numbers

PAIRS = [[1.5, 6, 8], [2, 7, 9.5]]


@pytest.mark.parametrize(
    "text",
    [
        "x,y\n1.5,2\n,3\n4,\n5,NA\n6,7\n8,9.5",
        "\t3\n1.5\t2\n4\t\n6\t7\n8\t9.5",
        "x;y\n1,5;2\n;3\n6;7\n8;9,5",
        "1,5 2\n6 7\n8 9,5",
        "id,a,b\n1,1.5,2\n2,6,7\n3,8,9.5\nTotal,15.5,18.5",
        "    a   b\n1 1.5 2.0\n2 4.0  NA\n3 6.0 7.0\n4 8.0 9.5",
        "| a | b |\n|---|---|\n| 1.5 | 2 |\n| | 3 |\n| 6 | 7 |\n| 8 | 9.5 |",
        "x <- c(1.5, 4, NA, 6, 8)\ny <- c(2, NA, 3, 7, 9.5)",
        "> x\n[1] 1.5 6.0 8.0\n> y\n[1] 2.0 7.0 9.5",
        "before: 1.5 6 8\nafter: 2 7 9.5",
        "a\t1.5\t4\t6\t8\nb\t2\t\t7\t9.5",
        "(1.5, 2), (4, NA), (6, 7), (8, 9.5)",
        "[1.5 2; 6 7; 8 9.5]",
        "größe,y\r\n1.5,2\r\n6,7\r\n8,9.5\r\n".encode("utf-16"),
    ],
)
def test_rows_stay_together(text):
    assert read_numbers(text, (None, None)).tolist() == PAIRS


def test_a_workbook_with_gaps_and_a_third_column():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [("y", "z", "x"), (2, None, 1.5), (3, 1, None), (7, 5, 6), (9.5, 4, 8)]:
        book.active.append(row)
    book.save(file)
    assert read_numbers(file.getvalue(), ("x", "y")).tolist() == PAIRS


def test_the_account_names_each_lost_row_once():
    reading = read("x,y,z\n1,2,a\nNA,3,b\nNA,NA,c\n6,7,d\n8,9,e", ("y", None))
    assert reading.summary == (
        "Read 3 pairs from “y” and “x”. Skipped 2 as an incomplete pair (lines 3, 4)."
    )
    assert "b" in reading.skipped[0].text


def test_two_columns_settle_a_doubtful_comma_and_say_so():
    reading = read("1,2\n3,4\n5,7", (None, None))
    assert reading.values.tolist() == [[1, 3, 5], [2, 4, 7]]
    assert "commas part the columns" in reading.summary


@pytest.mark.parametrize(
    ("text", "columns", "words"),
    [
        ("1, 2, 4, 7, 9", (None, None), "these data have one"),
        ("weight\n61,5\n72,3\n80,1", (None, None), "these data have one"),
        ("a,b,c\n4,3,4\n5,5,6\n3,7,9", (None, None), "Choose two"),
        ("a,b\n4,3\n5,5\n3,7", ("a", 0), "the same column"),
        ("a,b\n4,3\n5,5\n3,7", ("a", "c"), "no column “c”"),
        ("a,b\n4,3\n5,5\n3,7", (0, 1, 1), "two as"),
        ("x = [1, 2, 4]\ny = [3, 4, 9, 3]", (None, None), "cannot be paired"),
        ("x y\n1 2\n3\n5 6\n7 8", (None, None), "Write NA"),
    ],
)
def test_what_cannot_be_paired_is_refused(text, columns, words):
    with pytest.raises(InputError, match=words):
        read_numbers(text, columns)
