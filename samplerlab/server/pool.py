"""Sharing the worker processes among visitors: who goes next, and what is stopped.

Every job gets half a second undisturbed, so that a drag's pictures are finished and shown. After
that it is slow, and is stopped once it is unwanted, out of time, or in the way.
"""

import logging
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from samplerlab.frame.task import Stopped
from samplerlab.server.process import WorkerProcess

SLOW = 0.5  # seconds
_TICK = 0.05
_GRACE = 0.45  # seconds for a job to obey a stop, before its worker is killed
_GRACE_FOR_A_MESSAGE = 2.0  # the same when it is out of time, and has to say what to lower
_QUIET = 1.0  # seconds without a job, after which there is time to start and warm up workers
_RETRY = 2.0  # seconds before another start, after a worker that never became ready
_log = logging.getLogger(__name__)


class WorkerLost(Exception):
    """The worker died under the job."""


@dataclass(eq=False)
class Job:
    """A call to "module:function". `done` gets the result, a `Stopped` or `WorkerLost`.

    `argument` is asked for when the job starts, so one that waited works on the latest settings.
    `cost` is how long the owner's last job took, in seconds: the costly wait a little longer.
    `waiting` is told every so often that the job is not done yet.
    """

    owner: str
    function: str
    argument: Callable[[], object]
    done: Callable[["Job", object], None] = lambda job, result: None
    wanted: Callable[[], bool] = lambda: True
    waiting: Callable[["Job"], None] = lambda job: None
    cost: float = 0.0
    number: int = 0
    asked: float = field(default_factory=time.monotonic)
    started: float | None = None
    progress: float | None = None
    preview: Any = None
    #: It was stopped to let others by, so it runs again only while a worker is left for them.
    displaced: bool = False
    #: Once it is told to stop: why, and when its worker is killed.
    stop: Stopped | None = None
    deadline: float = 0.0

    @property
    def age(self) -> float:
        return 0.0 if self.started is None else time.monotonic() - self.started

    @property
    def slow(self) -> bool:
        return self.displaced or self.age > SLOW


@dataclass(eq=False)
class _Seat:
    process: WorkerProcess
    to_warm: list[tuple[str, object]]
    ready: bool = False
    job: Job | None = None
    #: Whose job it did last, and when it finished.
    owner: str = ""
    since: float = 0.0


class Pool:
    """`warm_up` lists calls for each new worker: the first at once, the others when it is quiet.

    Everything that a job is told or asked happens under `lock`, which its owner may share.
    """

    def __init__(self, size: int, time_limit: float, warm_up: Sequence[tuple[str, object]]) -> None:
        self.size, self.time_limit = max(2, size), time_limit
        self.lock = threading.RLock()
        self._warm_up = warm_up
        self._seats: list[_Seat] = []
        self._queue: list[Job] = []
        self._numbers = count(1)
        self._last_job = time.monotonic()
        self._next_start = 0.0
        self._closed = threading.Event()
        with self.lock:
            self._add_seat()
        threading.Thread(target=self._watch, daemon=True).start()

    @property
    def ready(self) -> int:
        """How many workers can take a job."""
        with self.lock:
            return sum(seat.ready for seat in self._seats)

    @property
    def warm(self) -> bool:
        """Whether every worker is started and has loaded all that it may need."""
        with self.lock:
            idle = [seat for seat in self._seats if not seat.to_warm and not _warming(seat)]
            return len(idle) == self.size

    def submit(self, job: Job) -> None:
        with self.lock:
            if self._closed.is_set():
                job.done(job, WorkerLost())
            else:
                self._queue.append(job)
                self._dispatch()

    def forget(self, owner: str) -> None:
        """Free what the workers keep for a visitor."""
        with self.lock:
            for seat in self._seats:
                if seat.owner == owner:
                    seat.process.forget(owner)

    def close(self) -> None:
        with self.lock:
            self._closed.set()
            seats, self._seats = self._seats, []
            tidying = [seat.process.kill() for seat in seats]
            abandoned, self._queue = self._queue + [seat.job for seat in seats if seat.job], []
            for seat in seats:
                seat.job = None
            for job in abandoned:
                job.done(job, WorkerLost())
        for thread in tidying:
            thread.join(5)

    def _add_seat(self) -> None:
        def heard(kind: str, number: int, value: Any) -> None:
            with self.lock:
                if (job := seat.job) and job.number == number:
                    if kind == "importing":
                        job.deadline = time.monotonic() + _GRACE_FOR_A_MESSAGE
                    else:
                        setattr(job, kind, value)

        def ended() -> None:
            with self.lock:
                self._lose(seat)

        seat = _Seat(WorkerProcess(heard, ended), list(self._warm_up))
        self._seats.append(seat)
        self._warm(seat)

    def _warm(self, seat: _Seat) -> None:
        function, argument = seat.to_warm.pop(0)
        self._start(seat, Job("", function, lambda: argument))

    def _dispatch(self) -> None:
        while idle := [seat for seat in self._seats if seat.ready and not seat.job]:
            room = sum(bool(s.job and s.job.slow) for s in self._seats) < self.size - 1
            waiting = [job for job in self._queue if room or not job.displaced]
            if not waiting:
                return
            job = min(waiting, key=lambda job: job.asked + min(2.0, 4 * job.cost))
            self._queue.remove(job)
            # Its owner's own worker, or else the one that has been left alone for longest.
            self._start(min(idle, key=lambda seat: (seat.owner != job.owner, seat.since)), job)

    def _start(self, seat: _Seat, job: Job) -> None:
        job.number, job.started = next(self._numbers), time.monotonic()
        job.stop = job.progress = None
        argument = job.argument()
        if not job.wanted():  # Its owner left while it waited.
            job.done(job, Stopped())
            return
        seat.job, seat.owner = job, job.owner
        try:
            done = seat.process.perform(job.number, job.owner, job.function, argument)
        except RuntimeError:  # Pebble has found it dead.
            self._lose(seat)
        else:
            done.add_done_callback(lambda done: self._finished(seat, job, done))

    def _finished(self, seat: _Seat, job: Job, done: Future[Any]) -> None:
        with self.lock:
            if seat.job is not job:
                return
            if error := done.exception():
                _log.error("A worker failed in %s", job.function, exc_info=error)
                self._lose(seat)
                return
            seat.job, seat.since = None, time.monotonic()
            if job.owner or not seat.ready:
                self._last_job = seat.since
            seat.ready = True
            self._conclude(job, done.result())
            self._dispatch()

    def _conclude(self, job: Job, result: object) -> None:
        displaced = isinstance(result, Stopped) and result.time_limit is None and job.displaced
        if displaced and job.wanted():
            job.started = None
            self._queue.append(job)
        else:
            job.done(job, result)

    def _lose(self, seat: _Seat) -> None:
        if seat not in self._seats:
            return
        self._seats.remove(seat)
        seat.process.kill()
        job, seat.job = seat.job, None
        lost = [job] if job and not job.stop else []
        if job and job.stop:
            self._conclude(job, job.stop)
        if not seat.ready:
            self._next_start = time.monotonic() + _RETRY
            if not self._seats:
                lost, self._queue = lost + self._queue, []
        for each in lost:
            each.done(each, WorkerLost())

    def _watch(self) -> None:
        while not self._closed.wait(_TICK):
            with self.lock:
                try:
                    self._tick()
                except Exception:  # such as a machine with no room for another process
                    _log.exception("Could not look after the workers")
                    self._next_start = time.monotonic() + _RETRY

    def _tick(self) -> None:
        now = time.monotonic()
        for seat in list(self._seats):
            if seat.job and seat.job.owner:
                self._look_at(seat, seat.job, now)
        for job in list(self._queue):
            job.waiting(job)
            if job.displaced and not job.wanted():  # What is wanted now may be quick.
                self._queue.remove(job)
                job.done(job, Stopped())
        self._dispatch()
        self._make_way(now)
        if self._closed.is_set() or any(not seat.ready for seat in self._seats):
            return
        busy = [seat for seat in self._seats if seat.job]
        quiet = not busy and now > self._last_job + _QUIET
        slow = any(seat.job and seat.job.slow for seat in busy)
        needed = len(busy) == len(self._seats) and (slow or self._queue)
        if len(self._seats) < self.size and now > self._next_start:
            if quiet or needed or not self._seats:
                self._add_seat()
        elif quiet and (cold := [seat for seat in self._seats if seat.to_warm]):
            self._warm(cold[0])

    def _look_at(self, seat: _Seat, job: Job, now: float) -> None:
        job.waiting(job)
        if job.stop and now > job.deadline:
            self._lose(seat)
        elif job.stop:  # Again, as an import puts it off.
            seat.process.stop(job.number, job.stop.time_limit)
        elif job.age > self.time_limit:
            self._stop(seat, job, Stopped(self.time_limit), now + _GRACE_FOR_A_MESSAGE)
        elif job.slow and not job.wanted():
            self._stop(seat, job, Stopped(), now + _GRACE)

    def _make_way(self, now: float) -> None:
        """If slow jobs hold every worker while a fresh one waits, the youngest gives way."""
        slow = [(s, s.job) for s in self._seats if s.job and s.job.owner and s.job.slow]
        blocked = len(slow) == self.size and not any(job.stop for _, job in slow)
        if blocked and any(not job.displaced for job in self._queue):
            seat, job = min(slow, key=lambda pair: pair[1].age)
            job.displaced = True
            self._stop(seat, job, Stopped(), now + _GRACE)

    def _stop(self, seat: _Seat, job: Job, why: Stopped, deadline: float) -> None:
        job.stop, job.deadline = why, deadline
        seat.process.stop(job.number, why.time_limit)


def _warming(seat: _Seat) -> bool:
    return seat.job is not None and not seat.job.owner
