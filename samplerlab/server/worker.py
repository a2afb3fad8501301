"""Inside a worker process: doing one job at a time, and stopping it when told to.

A job comes and its result goes through the pool's own channel. Beside that runs a line of our own,
for progress one way and orders to stop the other.
"""

import _thread
import gc
import os
import signal
import threading
import time
from contextlib import suppress
from contextvars import copy_context
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from pkgutil import resolve_name
from types import FrameType
from typing import Any, ClassVar

from samplerlab.frame.task import Stopped, Task

_REPORT_EVERY = 0.1  # seconds


@dataclass
class _Worker:
    this: ClassVar["_Worker"]
    line: Connection
    #: The job that may be interrupted now, and the latest order to stop one.
    job: int | None = None
    order: tuple[int, float | None] | None = None
    owner: str = ""
    scratch: dict[str, Any] = field(default_factory=dict)
    reported: float = 0.0

    def listen(self) -> None:
        """Take orders until the line goes dead, as it does however the server ends."""
        with suppress(EOFError, OSError):
            while True:
                self.order = self.line.recv()
                _thread.interrupt_main()
        os._exit(0)

    def interrupted(self, _: int, frame: FrameType | None) -> None:
        if self.order is None or self.order[0] != self.job:
            return  # Ctrl+C in the terminal, or an order that came too late
        if _importing(frame):  # A module that is half run would stay broken.
            self.tell("importing", None)
            return
        self.job = None
        raise Stopped(self.order[1])

    def tell(self, kind: str, value: object) -> None:
        """The job is not interrupted meanwhile, or half a message would be left on the line."""
        job, self.job = self.job, None
        self.line.send((kind, job, value))
        self.job = job

    def progress(self, share: float) -> None:
        if time.monotonic() > self.reported + _REPORT_EVERY:
            self.reported = time.monotonic()
            self.tell("progress", min(1.0, float(share)))


def _importing(frame: FrameType | None) -> bool:
    while frame and not frame.f_code.co_filename.startswith("<frozen importlib"):
        frame = frame.f_back
    return frame is not None


def start(line: Connection) -> None:
    gc.set_threshold(20_000)  # Loading, and a chain's record, make many objects and few cycles.
    worker = _Worker.this = _Worker(line)
    signal.signal(signal.SIGINT, worker.interrupted)
    threading.Thread(target=worker.listen, daemon=True).start()
    worker.tell("pid", os.getpid())


def forget(owner: str) -> None:
    if _Worker.this.owner == owner:
        _Worker.this.scratch = {}


def perform(job: int, owner: str, function: str, argument: object) -> object:
    """Call the function of this name with the argument and a `Task`. Returns `Stopped` if it is."""
    worker = _Worker.this
    if owner != worker.owner:
        worker.owner, worker.scratch = owner, {}
    worker.reported = time.monotonic()
    task = Task(worker.scratch, worker.progress, lambda early: worker.tell("preview", early))
    try:
        try:
            worker.job = job
            # In a context of its own, so that a stop cannot leave NumPy's error state changed.
            return copy_context().run(resolve_name(function), argument, task)
        finally:
            worker.job = None
            if not owner:  # What warming up has loaded never dies, so collections need not walk it.
                worker.scratch = {}
                gc.freeze()
    except Stopped as stop:
        return Stopped(stop.time_limit)
