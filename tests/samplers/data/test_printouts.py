"""What consoles and typesetters make of 172, 165 and 180."""

import pytest

from samplers.data import DataQuestion, read

PRINTOUTS = {
    "R vector": "> x\n[1] 172 165\n[3] 180\n> ",
    "R session": "> x <- c(172, 165,\n+ 180)\n> x\n[1] 172 165 180",
    "R loop": "[1] 172\n[1] 165\n[1] 180",
    "R factor": "[1] 172 165 180\nLevels: 165 172 180",
    "R series": "Time Series:\nStart = 1871 \nEnd = 1873 \nFrequency = 1 \n[1] 172 165 180",
    "R names": "    1     2     3 \n172.0 165.0 180.0 ",
    "R str": " num [1:3] 172 165 180",
    "R frame": "    x\n1 172\n2 165\n3 180",
    "R filtered frame": "     x\n7  172\n12 165\n9  180",
    "R row names": "                x\nMazda RX4 Wag 172\nFiat 128      165\nValiant       180",
    "R bands": "  a b\n1 p q\n2 p q\n3 p q\n    x\n1 172\n2 165\n3 180",
    "R matrix": "     [,1]\n[1,]  172\n[2,]  165\n[3,]  180",
    "data.table": "       x\n   <num>\n1:   172\n2:   165\n3:   180",
    "tibble": "# A tibble: 3 × 2\n  city         x\n  <chr>    <dbl>\n1 New York  172.\n"
    "2 Rome      165 \n3 Oslo      180 ",
    "knitr": "```r\nround(rnorm(3, 170, 9))\n```\n\n```\n## [1] 172 165 180\n```",
    "knitr tibble": "## # A tibble: 3 x 1\n##       x\n##   <int>\n"
    "## 1   172\n## 2   165\n## 3   180",
    "reprex": "head(d, 3)\n#>     x\n#> 1 172\n#> 2 165\n#> 3 180",
    "Markdown heading": "## Results 2024\n172\n165\n180",
    "NumPy": ">>> print(x)\n[172. 165. 180.]",
    "NumPy column": "In [3]: x\nOut[3]: array([[172],\n       [165],\n       [180]])",
    "pandas series": "city\nNew York    172\nRome        165\nOslo        180\n"
    "Name: x, dtype: int64",
    "pandas unnamed": "     0\n0  172\n1  165\n2  180",
    "pandas index": "            x\ncity         \nNew York  172\nRome      165\nOslo      180",
    "pandas unindented": "city    x\n0  New York  172\n1      Rome  165\n2      Oslo  180",
    "Polars": "shape: (3, 1)\n┌─────┐\n│ x   │\n│ --- │\n│ i64 │\n╞═════╡\n│ 172 │\n│ 165 │\n"
    "│ 180 │\n└─────┘",
    "MATLAB": ">> x\n\nx =\n\n   172   165   180\n\n>> ",
    "MATLAB scaled": "x =\n\n   1.0e+02 *\n\n  Columns 1 through 2\n\n    1.7200    1.6500\n\n"
    "  Column 3\n\n    1.8000",
    "MATLAB code": "x = [172 165 ...\n 180]'; % in cm",
    "Julia": "julia> x\n3-element Vector{Int64}:\n 172\n 165\n 180",
    "Julia row": "1×3 Matrix{Float32}:\n 172.0  165.0  1.8f2",
    "Julia frame": "3×1 DataFrame\n Row │ x\n     │ Int64\n─────┼───────\n   1 │   172\n"
    "   2 │   165\n   3 │   180",
    "LaTeX": r"""\begin{table}[h] \centering \caption{Table 2 of 3}
        \begin{tabular}{l|p{2cm}} \hline
        \multicolumn{2}{c}{Heights} \\
        name & \textbf{x} \\ \hline
        a & $172$ \\ % measured in 2024
        b & $1.65 \times 10^{2}$ \\[2pt]
        c \& d & 180 \\ \midrule
        Total & 517
        \end{tabular} \end{table}""",
    "LaTeX row": r"\begin{tabular}{ccc} 172 & 165 & 180 \end{tabular}",
    "LaTeX body": "a & 172 \\\\\nb & 165 \\\\\nc & 180 \\\\",
}


@pytest.mark.parametrize("kind", PRINTOUTS)
def test_a_printout_is_read_with_no_question(kind):
    assert read(PRINTOUTS[kind]).values.tolist() == [172, 165, 180]


@pytest.mark.parametrize(
    "text",
    [
        "# A tibble: 272 × 1\n      w\n  <dbl>\n1   3.6\n2   1.8\n# ℹ 270 more rows",
        '[1] 3.6 1.8\n [ reached getOption("max.print") -- omitted 270 entries ]',
        "0     3.6\n     ... \n99    1.8\nLength: 100, dtype: float64",
        "      w\n0   3.6\n..  ...\n99  1.8\n\n[100 rows x 1 columns]",
        "100-element Vector{Float64}:\n 3.6\n ⋮\n 1.8",
        "       w\n  1: 3.6\n ---    \n101: 1.8",
    ],
)
def test_a_printout_that_was_cut_short_is_a_question(text, readings):
    with pytest.raises(DataQuestion, match="only a part"):
        read(text)
    assert readings(text) == [[3.6, 1.8]]


@pytest.mark.parametrize(
    "text",
    [
        "> x\n[1] 1 2\n> mean(y)\n[1] 3",
        "$a\n[1] 1 2\n\n$b\n[1] 3",
        "x <- c(1, 2)\ny <- c(3)",
        "x =\n   1   2\ny =\n   3",
    ],
)
def test_several_results_are_never_run_together_unasked(text, readings):
    assert readings(text)[:2] == [[1, 2], [3]]


def test_the_rest_of_a_session_is_reported():
    reading = read("> x\n[1] 1 2\n> mean(x)\n[1] 1.5", sheet="x")
    assert reading.sheets == ("x", "mean(x)")
    assert [skip.line for skip in reading.skipped] == [1, 3, 4]
