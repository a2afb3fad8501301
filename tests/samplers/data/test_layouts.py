"""Random numbers in random layouts come back, at once or through a question's choices."""

import random
import statistics

import pytest

from samplers.data import DataQuestion, read


def sample(rng):
    """Numbers as a program prints them, often with the three digits that look like thousands."""
    low, high = rng.choice(
        [(1, 9), (50, 99), (100, 999), (100, 999), (80, 140), (-50, 50), (0, 9999)]
    )
    places = rng.choice([0, 0, 0, 1, 2, 3])
    return [f"{rng.uniform(low, high) + 0.0:.{places}f}" for _ in range(rng.randint(3, 12))]


def title(rng):
    return rng.choice(["", "x\n", "mark\n", "Exam marks\n", "Sample 2\n", "# from scale 3\n"])


def chunks(cells, width):
    return [cells[i : i + width] for i in range(0, len(cells), width)]


def aligned(rows):
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(" ".join(map(str.rjust, row, widths)) for row in rows)


def wrapped(rng, cells):
    gap = rng.choice([" ", ", ", ",", "\t", "; ", "  "])
    # Two to a line with a bare comma is how decimal commas are written.
    width = rng.choice([1, 3, 4, 5, 20] + [2] * (gap != ","))
    return title(rng) + "\n".join(gap.join(line) for line in chunks(cells, width))


def localised(rng, cells):
    thousands, mark = rng.choice([(",", "."), (" ", ","), (".", ","), ("\u202f", ","), ("", ",")])
    spelling = str.maketrans({",": thousands, ".": mark})
    places = len(cells[0].partition(".")[2])
    spelt = [f"{float(cell):,.{places}f}".translate(spelling) for cell in cells]
    if thousands == "." and not places:  # Alone, 1.234 is taken for a decimal.
        spelt = [f"{cell},0" for cell in spelt]
    return title(rng) + rng.choice(["\n", "\n", "; "]).join(spelt)


def bulleted(rng, cells):
    mark = rng.choice(["- ", "* ", "• ", "{}. ", "{}) ", "  - "])
    return title(rng) + "\n".join(mark.format(i) + cell for i, cell in enumerate(cells, 1))


def r_vector(rng, cells):
    width, margin = rng.randint(2, 6), rng.choice(["", "## ", "#> "])
    lines = [
        f"{margin}{f'[{i * width + 1}]':>4} {' '.join(line)}"
        for i, line in enumerate(chunks(cells, width))
    ]
    return rng.choice(["", "x\n" if margin else "> x\n"]) + "\n".join(lines)


def frame(rng, cells):
    count = len(cells)
    labels = rng.choice([range(count), range(1, count + 1), rng.sample(range(1, 300), count)])
    rows = [["", "x"], *([str(label), cell] for label, cell in zip(labels, cells, strict=True))]
    if rng.random() < 0.5:
        towns = ["town", *rng.choices(["Rome", "New York", "La Paz"], k=count)]
        rows = [[row[0], town, row[1]] for row, town in zip(rows, towns, strict=True)]
    if rng.random() < 0.3:
        rows.insert(1, ["", *["<dbl>"] * (len(rows[0]) - 1)])
    text = aligned(rows)
    return rng.choice([text, text.strip(), "## " + text.replace("\n", "\n## ")])


def code(rng, cells):
    forms = {
        "c({})": ", ",
        "x <- c({})": ",",
        "[{}]": " ",
        "array([{}])": ", ",
        "x = [{}];": "; ",
        "y = [{}]": ";\n",
        "x =\n\n   {}": "   ",
        "9-element Vector{{Float64}}:\n {}": "\n ",
    }
    form, gap = rng.choice(list(forms.items()))
    return form.format(gap.join(cells))


def table(rng, cells):
    label = rng.choice(["p{}", "#{}", "{}"]).format
    rows = [["id", "w"], *([label(i), cell] for i, cell in enumerate(cells, 1))]
    values = list(map(float, cells))
    summaries = {
        "Total": sum,
        "Mean": statistics.mean,
        "SD": statistics.stdev,
        "N": len,
        "Max": max,
    }
    for name in rng.sample(list(summaries), rng.randint(0, 3)):
        rows.append([name, f"{summaries[name](values):.7g}"])
    start, gap, end = rng.choice(
        [("", mark, "") for mark in ",;\t "] + [("| ", " | ", " |"), ("", " & ", r" \\")]
    )
    preamble = rng.choice(["", "", '"Weighed twice,\nin 2024" (our lab)\n\n' * ("&" not in gap)])
    return preamble + "\n".join(start + gap.join(row) + end for row in rows)


def row_names(rng, cells):
    gap = rng.choice(",;\t ")
    rows = [[str(i), f"{rng.uniform(1, 5):.1f}", cell] for i, cell in enumerate(cells, 1)]
    return "\n".join(gap.join(row) for row in [["t", "wait"], *rows])


LAYOUTS = [wrapped, localised, bulleted, r_vector, frame, code, table, row_names]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_numbers_come_back_or_a_choice_leads_to_them(layout, readings):
    asked = 0
    for seed in range(60):
        rng = random.Random(seed)
        cells = sample(rng)
        text = layout(rng, cells)
        assert list(map(float, cells)) in readings(text), text
        try:
            read(text, "wait" if layout is row_names else None)
        except DataQuestion:
            asked += 1
    assert asked < 30  # A reader that always asks would pass the rest.
