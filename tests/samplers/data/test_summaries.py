import pytest

from samplers.data import DataQuestion, read

DATA = [["id", "w"], ["a", 61.5], ["b", 72], ["c", 80.2], ["d", 66]]
VALUES = [61.5, 72, 80.2, 66]


@pytest.fixture(params=["csv", "xlsx"])
def saved(request, xlsx):
    if request.param == "xlsx":
        return lambda rows: xlsx(data=rows)
    return lambda rows: "\n".join(",".join(map(str, row or ["", ""])) for row in rows)


@pytest.mark.parametrize(
    "footer",
    [
        [[], ["Mean", 69.93], ["SD", 8.1], ["N", 4]],
        [["n =", 4], ["Average weight (kg)", 70], ["Std. Dev.", 8.09], ["S.E.M.", 4.04]],
        [["Min", 61.5], ["Q1", 64.875], ["Median", 69], ["Max", 80.2], ["Range", 18.7]],
        [["Summe:", 279.7], ["Varianz", 65.4]],
    ],
    ids=lambda footer: footer[-1][0],
)
def test_true_summaries_are_left_out_and_reported(footer, saved):
    reading = read(raw := saved(DATA + footer))
    assert reading.values.tolist() == VALUES
    assert len(reading.skipped) == sum(map(bool, footer))
    undone = read(raw, **reading.alternatives[0].arguments)
    assert len(undone.values) == len(VALUES) + len(reading.skipped)


@pytest.mark.parametrize("row", [["Max", 70], ["Max", 80], ["Min", 62], ["Total", 75], ["N", 5]])
def test_a_label_alone_makes_no_summary(row, saved):
    reading = read(raw := saved([*DATA, row]))
    assert reading.values.tolist() == [*VALUES, row[1]]
    assert "is data" in reading.summary
    assert read(raw, **reading.alternatives[0].arguments).values.tolist() == VALUES


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("g,w\na,1\nb,2\nSubtotal,3\nc,4\nd,7\nSubtotal,11\nGrand total,14", [1, 2, 4, 7]),
        ("g,w\nTotal,7\na,1\nb,2\nc,4", [1, 2, 4]),
        ("id,w\n1,5\n2,8\nTotal,13", [5, 8]),
        ("g,w,age\nAl,12,30\nBo,13,40\nMax,13,20", [12, 13, 13]),
        ("g,w\nAl,12\nBo,13\nMax,13\nCy,11", [12, 13, 13, 11]),
        ("g,w\nAl,12\nBo,13\nMax,13\nMean,12.67", [12, 13, 13]),
        ("g,w\nAl,12\nBo,13\nMax,10\nTotal,35", [12, 13, 10]),
        ("g w\na 2\nb 4\nc 9\nStd Dev 3.6", [2, 4, 9]),
        ("g w age\na 2 30\nb 4 40\nTotal 6", [2, 4]),
        ('g,w\na,700\nb,800\nTotal,"1,500"', [700, 800]),
        ("g,w\nY,3\nN,5\nY,1\nN,3", [3, 5, 1, 3]),
        ("g,w\na,1\nb,2\n\nc,4\nd,7\nTotal,14", [1, 2, 4, 7]),
        ("w,,\n12,,\n13,Mean,13\n14,Max,14", [12, 13, 14]),
    ],
)
def test_summaries_among_data_and_data_that_look_like_them(text, values):
    assert read(text, "w").values.tolist() == values


@pytest.mark.parametrize(
    "footer",
    [
        [["Mean", 69.93], ["Skewness", 0.5], ["SD", 8.1]],
        [[], ["Skewness", 0.5], ["Mean", 69.93]],
        [[], ["Keskiarvo", 69.93]],
        [[], ["Total", 500]],
        [["Total", 280.4]],
        [["Mean", 75], ["N", 5]],
    ],
    ids=lambda footer: footer[-1][0],
)
def test_a_row_that_only_stands_like_a_summary_is_a_question(footer, saved, readings):
    raw = saved(DATA + footer)
    assert readings(raw) == [VALUES, VALUES + [row[1] for row in footer if row]]


def test_a_table_of_summaries_is_no_sample():
    with pytest.raises(DataQuestion, match="Every row is a summary"):
        read("count    3.0\nmean     2.5\nstd      0.9\nmin      1.8\n25%      2.0\ndtype: float64")
