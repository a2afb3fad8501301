"""The bootstrap's choice of a statistic, and of the data that suit it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from samplerlab.frame.data_input import SOURCES, built_in_data, own_data, own_pairs
from samplerlab.frame.form import Button, Text
from samplerlab.frame.page import Page
from samplerlab.methods.bootstrap.datasets import SCHOOLS, SCHOOLS_CREDIT
from samplers.core import Floats
from samplers.data import Reading

_OF_ONE_COLUMN = {
    "mean": "Mean",
    "median": "Median",
    "trimmed-mean": "Trimmed mean",
    "sd": "Standard deviation",
    "variance": "Variance",
    "quantile": "A quantile",
    "min": "Minimum",
    "max": "Maximum",
}
_OF_PAIRS = {
    "correlation": "Pairs: correlation",
    "slope": "Pairs: regression slope",
    "ratio": "Pairs: ratio of means",
    "difference": "Pairs: difference of means",
}
_MEANINGS = {
    "correlation": "How closely the points follow a line, from −1 to 1 (Pearson's r).",
    "slope": "Of the least-squares line of y on x.",
    "ratio": "The mean of y divided by the mean of x.",
    "difference": "Mean of y minus mean of x. Rows are pairs, not two separate groups.",
}
_GIVEN = {"schools": "Law schools"} | SOURCES
_SOURCE_HELP = "Where the data come from. Only with a known law can the answer be checked."
#: The sliders stop where the resamples would hold more values than this in all.
MOST_PICKS = 100_000_000


def problem(page: Page) -> tuple[dict[str, object], tuple[str, str]]:
    """The sampler's arguments for the statistic and the data, and the names of x and y."""
    help = "The number that is worked out from the data, and whose uncertainty is wanted."
    options = _OF_ONE_COLUMN | _OF_PAIRS
    statistic = page.choice(
        "statistic", "Statistic", options, help=help, phrase="{}", place="problem"
    )
    given: dict[str, object] = {"statistic": statistic}
    if statistic in _OF_PAIRS:
        page.places["problem"].add(Text("caption", _MEANINGS[statistic]))
        given["data"], names = _pairs(page)
        return given, names
    given |= _one_column(page)
    if statistic == "quantile":
        help = "The share of the values that lie below the quantile. 0.5 gives the median."
        given["q"] = page.number("q", "Level q", 0.9, slider=(0.01, 0.99), help=help)
    elif statistic == "trimmed-mean":
        help = "The share of the values that is dropped at each end."
        given["trim"] = page.number("trim", "Trim", 0.1, slider=(0, 0.45), help=help)
    return given, ("x", "y")


def size_of(given: Mapping[str, Any]) -> int:
    """The number of values, or of pairs, in the data."""
    data = given.get("data")
    return int(given.get("size", 1) if data is None else np.shape(data)[-1])


def _source(page: Page, options: Mapping[str, str], usual: str) -> str:
    source = page.choice(
        "source", "Data from", options, usual, help=_SOURCE_HELP, phrase="{}", place="problem"
    )
    if source != "schools":
        page.unsaid.add("source")
    return source


def _one_column(page: Page) -> dict[str, object]:
    usual = "paste" if "data" in page.settings.chosen else "law"
    source = _source(page, {"law": "A known law"} | _GIVEN, usual)
    if source == "law":
        return {
            "law": page.density("law", "Law", "Gamma(2, 1)"),
            "size": page.whole(
                "size",
                "Data size",
                30,
                slider=(2, 1000),
                log=True,
                low=2,
                help="How many values are drawn from the law, to serve as the data.",
            ),
        }
    data: Floats | None
    if source == "schools":
        data = built_in_data(page, SCHOOLS, SCHOOLS_CREDIT, paired=False).values
    else:
        data = own_data(page, source, "1, 2, 4, 7, 9")
    law = page.density_or("known", "True law", "unknown", {"unknown": "Not known"})
    if law == "unknown":
        page.unsaid.add("known")
    return {"data": data, "law": None if law == "unknown" else law}


def _pairs(page: Page) -> tuple[object, tuple[str, str]]:
    usual = "paste" if "data" in page.settings.chosen else "schools"
    if page.settings.read("source", usual) == "law":  # A law gives no pairs.
        page.settings.change({"source": usual})
    source = _source(page, _GIVEN, usual)
    reading: Reading | None
    if source == "schools":
        reading = built_in_data(page, SCHOOLS, SCHOOLS_CREDIT, paired=True)
    else:
        reading = own_pairs(page, source, SCHOOLS)
        if reading is None:
            way_out = Button("schools", "Use the law schools", {"source": "schools"}, primary=False)
            page.places["problem"].add(way_out)
            return None, ("x", "y")
        if page.settings.read("data", SCHOOLS) == SCHOOLS and source == "paste":
            page.places["problem"].add(Text("caption", SCHOOLS_CREDIT))
    x, y = (
        axis if name == axis else f"{axis}: {name}"[:30]
        for axis, name in zip("xy", (reading.column, reading.second_column), strict=True)
    )
    return tuple(reading.values), (x, y)
