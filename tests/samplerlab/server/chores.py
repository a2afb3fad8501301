"""Jobs for the pool's tests. A worker imports them by name."""

import os
import signal
import time
from pathlib import Path


def pid(_, task):
    return os.getpid()


def spin(until, task):
    """Pure Python until the file `until` exists."""
    task.preview(os.getpid())
    while not Path(until).exists():
        task.progress(0.25)
        time.sleep(0.005)
    return "finished"


def deaf(_, task):
    """Like one long call into C, which no signal interrupts."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    task.preview(os.getpid())
    time.sleep(600)


def die(_, task):
    os._exit(9)


def keep(value, task):
    before = task.scratch.get("kept")
    task.scratch["kept"] = value
    return before


def slow_import(folder, task):
    import sys

    sys.path.insert(0, folder)
    import slow_module

    return slow_module.WHOLE
