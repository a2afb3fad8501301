"""The server's end of one worker process."""

import multiprocessing
import os
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

import psutil
from pebble import ProcessPool

from samplerlab.server import worker

_ENVIRONMENT = {
    # The matrices are small, and the idle threads of BLAS spin on the cores that others need.
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"),
    # glibc then reuses the memory of a picture's arrays, and does not fault it in anew each time.
    # Arrays of the longest runs are above the threshold, so they go straight back to the system.
    "MALLOC_MMAP_THRESHOLD_": "4000000",
    "MALLOC_TRIM_THRESHOLD_": "64000000",
}


class WorkerProcess:
    """A pool of one, so that a visitor's next job can go where their densities are known.

    `heard` gets what the worker says on its line, and `ended` is told when that goes dead.
    """

    def __init__(self, heard: Callable[[str, int, Any], None], ended: Callable[[], None]) -> None:
        os.environ.update(_ENVIRONMENT | dict(os.environ))  # for the worker to inherit
        context: Any = multiprocessing.get_context("spawn")
        self._line, far_end = context.Pipe()
        self._process: psutil.Process | None = None
        self._pool = ProcessPool(1, initializer=worker.start, initargs=[far_end], context=context)
        self._pool.schedule(int)  # Its process starts with its first task.
        far_end.close()
        threading.Thread(target=self._listen, args=(heard, ended), daemon=True).start()

    def perform(self, job: int, owner: str, function: str, argument: object) -> Future[Any]:
        return self._pool.schedule(worker.perform, (job, owner, function, argument))

    def stop(self, job: int, time_limit: float | None) -> None:
        with suppress(OSError):  # It has died, as the listener is about to find.
            self._line.send((job, time_limit))

    def forget(self, owner: str) -> None:
        """As a task, it also pushes out the last result, which pebble keeps at both ends."""
        with suppress(RuntimeError):
            self._pool.schedule(worker.forget, (owner,))

    def kill(self) -> threading.Thread:
        """At once: pebble would wait for a worker that is inside C code. The thread tidies up."""
        self._pool.stop()
        if self._process:
            with suppress(psutil.Error):
                self._process.kill()
        tidying = threading.Thread(target=self._pool.join, daemon=True)
        tidying.start()
        return tidying

    def _listen(self, heard: Callable[[str, int, Any], None], ended: Callable[[], None]) -> None:
        with suppress(EOFError, OSError, psutil.Error):
            self._process = psutil.Process(self._line.recv()[-1])
            while True:
                heard(*self._line.recv())
        ended()
        self._line.close()
