"""Published data that the page and its examples use, as tables that could be pasted."""


def _table(header: str, xs: str, ys: str) -> str:
    return "\n".join([header, *map(", ".join, zip(xs.split(), ys.split(), strict=True))])


SCHOOLS_CREDIT = (
    "Average test score (LSAT) and grade (GPA) at 15 US law schools. From Efron and Tibshirani, "
    "An Introduction to the Bootstrap (1993)."
)
SCHOOLS = _table(
    "LSAT, GPA",
    "576 635 558 578 666 580 555 661 651 605 653 575 545 572 594",
    "3.39 3.30 2.81 3.03 3.44 3.07 3.00 3.43 3.36 3.13 3.12 2.74 2.76 2.88 2.96",
)
#: Cushny and Peebles (1905), as Student (1908) gives them: extra hours of sleep of ten patients.
SLEEP = _table(
    "drug 1, drug 2",
    "0.7 -1.6 -0.2 -1.2 -0.1 3.4 3.7 0.8 0.0 2.0",
    "1.9 0.8 1.1 0.1 -0.1 4.4 5.5 1.6 4.6 3.4",
)
