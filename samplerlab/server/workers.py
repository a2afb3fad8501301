"""The server's one pool of workers, as the host has set it up."""

import math
import os
from functools import cache

from samplerlab.catalog import METHODS
from samplerlab.server.pool import Pool

TIME_LIMIT, WORKERS = "SAMPLERLAB_TIME_LIMIT", "SAMPLERLAB_WORKERS"
USUAL_TIME_LIMIT = 20.0
_MOST_CORES = 4  # Each worker takes memory, and more than this outrun the server's one process.


def seconds(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 1 <= value < math.inf:
        raise ValueError(f"must be a number of seconds from 1 up, not {text!r}")
    return value


def worker_count(text: str) -> int:
    if not (text.isdecimal() and 2 <= int(text) <= 64):
        raise ValueError(f"must be a whole number from 2 to 64, not {text!r}")
    return int(text)


@cache
def pool() -> Pool:
    """One worker for each core, and one more, so that quick pictures pass slow runs."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    settings = {WORKERS: min(cores or 1, _MOST_CORES) + 1, TIME_LIMIT: USUAL_TIME_LIMIT}
    for name, read in ((WORKERS, worker_count), (TIME_LIMIT, seconds)):
        try:
            settings[name] = read(os.environ.get(name) or str(settings[name]))
        except ValueError as error:
            raise SystemExit(f"{name} {error}") from None
    routes = sorted(METHODS, key=lambda route: route != "accept_reject")
    warm_up = [("samplerlab.frame.answering:warm_up", route) for route in routes]
    return Pool(int(settings[WORKERS]), settings[TIME_LIMIT], warm_up)
