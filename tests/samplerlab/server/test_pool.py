"""Real worker processes: stopping, fairness, death and privacy."""

import subprocess
import sys
import time
from pathlib import Path
from queue import SimpleQueue

import psutil
import pytest

from samplerlab.frame.task import Stopped
from samplerlab.server import pool as pool_module
from samplerlab.server.pool import Job, Pool, WorkerLost

CHORES = "tests.samplerlab.server.chores"


def eventually(check):
    deadline = time.monotonic() + 60
    while not check():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class Asked:
    def __init__(self, pool, chore, argument=None, owner="ann", cost=0.0):
        self.results, self.wanted = SimpleQueue(), True
        self.job = Job(owner, f"{CHORES}:{chore}", lambda: argument, cost=cost)
        self.job.done = lambda _, result: self.results.put(result)
        self.job.wanted = lambda: self.wanted
        pool.submit(self.job)

    def result(self):
        return self.results.get(timeout=60)

    def running(self):
        eventually(lambda: self.job.preview)
        return self.job.preview


@pytest.fixture
def workers(monkeypatch):
    monkeypatch.setattr(pool_module, "SLOW", 0.05)
    monkeypatch.setattr(pool_module, "_QUIET", 0.0)
    monkeypatch.setattr(pool_module, "_GRACE", 30)  # A busy machine must not look like a deaf job.
    pool = Pool(2, 600, [(f"{CHORES}:pid", None)])
    eventually(lambda: pool.warm)
    yield pool
    pool.close()


def test_unwanted_work_is_stopped_and_its_worker_kept(workers, tmp_path):
    asked = Asked(workers, "spin", tmp_path / "never")
    pid = asked.running()
    eventually(lambda: asked.job.progress == 0.25)
    asked.wanted = False
    stop = asked.result()
    assert (type(stop), stop.time_limit) == (Stopped, None)
    assert Asked(workers, "pid").result() == pid


def test_work_past_the_time_limit_is_stopped(workers, tmp_path):
    workers.time_limit = 0.2
    assert Asked(workers, "spin", tmp_path / "never").result().time_limit == 0.2


def test_a_worker_that_does_not_stop_is_killed_and_replaced(workers, monkeypatch):
    monkeypatch.setattr(pool_module, "_GRACE", 0.1)
    asked = Asked(workers, "deaf")
    pid = asked.running()
    asked.wanted = False
    assert isinstance(asked.result(), Stopped)
    eventually(lambda: gone(pid) and workers.ready == 2)


def test_an_import_is_never_left_half_done(workers, tmp_path):
    (tmp_path / "slow_module.py").write_text(
        f"import time\nopen({str(tmp_path / 'runs')!r}, 'a').write('begun ')\n"
        "for _ in range(60): time.sleep(0.01)\nWHOLE = True\n"
    )
    asked = Asked(workers, "slow_import", str(tmp_path))
    eventually((tmp_path / "runs").exists)
    asked.wanted = False
    asked.result()
    assert Asked(workers, "slow_import", str(tmp_path)).result() is True
    assert (tmp_path / "runs").read_text() == "begun "


def test_a_worker_that_dies_is_replaced_whether_busy_or_idle(workers):
    assert isinstance(Asked(workers, "die").result(), WorkerLost)
    pid = Asked(workers, "pid").result()
    eventually(lambda: workers.warm)
    psutil.Process(pid).kill()
    eventually(lambda: gone(pid))
    eventually(lambda: Asked(workers, "pid").result() not in (pid, None) and workers.ready == 2)


def test_slow_jobs_make_way_for_a_quick_one_and_are_still_finished(workers, tmp_path):
    slow = [Asked(workers, "spin", tmp_path / "end", owner) for owner in ("ann", "bob", "cy")]
    eventually(lambda: sum(asked.job.displaced for asked in slow) >= 1)
    for _ in range(3):
        assert isinstance(Asked(workers, "pid", owner="dee").result(), int)
    (tmp_path / "end").touch()
    assert [asked.result() for asked in slow] == ["finished"] * 3


def test_a_job_that_gave_way_is_dropped_as_soon_as_it_is_unwanted(workers, tmp_path):
    slow = [Asked(workers, "spin", tmp_path / "end", owner) for owner in ("ann", "bob", "cy")]
    eventually(lambda: any(asked.job.displaced and not asked.job.age for asked in slow))
    waiting = next(asked for asked in slow if asked.job.displaced and not asked.job.age)
    waiting.wanted = False
    assert isinstance(waiting.result(), Stopped)


def test_the_job_of_a_visitor_who_left_is_not_begun(workers):
    with workers.lock:
        for owner in ("ann", "bob"):
            Asked(workers, "pid", owner=owner)
        left = Asked(workers, "pid", owner="cy")
        left.wanted = False
    assert isinstance(left.result(), Stopped)


def test_a_cheap_visitor_goes_before_a_costly_one(workers):
    with workers.lock:  # No job can end meanwhile.
        for owner in ("ann", "bob"):
            Asked(workers, "pid", owner=owner)
        costly, cheap = Asked(workers, "pid", None, "cy", 3), Asked(workers, "pid", None, "dee")
    assert costly.result()
    assert cheap.result()
    assert cheap.job.number < costly.job.number


def test_what_a_worker_keeps_is_for_one_visitor_until_they_leave(workers):
    assert Asked(workers, "keep", "first").result() is None
    assert Asked(workers, "keep", "second").result() == "first"
    assert [Asked(workers, "keep", "x", owner).result() for owner in "bcd"] == [None] * 3
    workers.forget("d")
    assert Asked(workers, "keep", "x", "d").result() is None


def test_workers_that_cannot_start_fail_the_waiting_jobs():
    pool = Pool(2, 600, [(f"{CHORES}:die", None)])
    try:
        assert isinstance(Asked(pool, "pid").result(), WorkerLost)
        assert pool.ready == 0
    finally:
        pool.close()


def test_no_worker_outlives_a_killed_server(tmp_path):
    script = (
        "import time\nfrom samplerlab.server.pool import Job, Pool\n"
        f"pool = Pool(2, 600, [('{CHORES}:pid', None)])\n"
        f"job = Job('ann', '{CHORES}:spin', lambda: {str(tmp_path / 'never')!r})\n"
        "pool.submit(job)\nwhile not job.preview: time.sleep(0.01)\n"
        "print(job.preview, flush=True)\ntime.sleep(600)"
    )
    options = {"cwd": Path(__file__).parents[3], "stderr": subprocess.DEVNULL}
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, **options
    ) as server:
        worker = int(server.stdout.readline())
        children = [child.pid for child in psutil.Process(server.pid).children()]
        server.kill()
    assert worker in children
    eventually(lambda: all(map(gone, children)))
