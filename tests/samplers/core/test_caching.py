import contextvars
import gc
import itertools
import sys
import tracemalloc

import numpy as np
import pytest

import samplers
from samplers.core import caching
from samplers.core.caching import cached_property, forget_all, remembered
from samplers.mcmc.metropolis.kernel import kernel
from samplers.mcmc.metropolis.moves import Walk
from samplers.proposals import peak

MB = 1_000_000


class Holder:
    def __init__(self, size=0):
        self.array = np.ones(size, dtype=np.uint8)

    @cached_property
    def table(self):
        return np.ones(MB, dtype=np.uint8)


@pytest.fixture
def budget(monkeypatch):
    """An empty store of 10 MB in place of the one that the other tests share."""
    monkeypatch.setattr(caching, "_generations", caching._generations)
    monkeypatch.setattr(caching, "BUDGET", 10 * MB)
    forget_all()
    return caching.BUDGET


def bytes_kept(step, count):
    """After each step, the bytes still allocated. Without the cycle collector, which comes late."""
    gc.disable()
    tracemalloc.start()
    try:
        kept = []
        for i in range(count):
            step(i)
            kept.append(tracemalloc.get_traced_memory()[0])
        return kept
    finally:
        tracemalloc.stop()
        gc.enable()


def test_equal_arguments_share_a_result_until_all_is_forgotten(budget):
    first, second = remembered(lambda n, by=1: [n * by]), remembered(lambda n, by=1: [-n * by])
    result = first(2, by=3)
    assert first(2, by=3) is result
    assert (result, first(2, by=4), first(2), second(2, by=3)) == ([6], [8], [2], [-6])
    forget_all()
    assert first(2, by=3) is not result


def test_none_is_remembered_and_an_error_is_not(budget):
    calls = []

    @remembered
    def fails_once():
        calls.append(1)
        if len(calls) == 1:
            raise ValueError

    with pytest.raises(ValueError):  # noqa: PT011
        fails_once()
    assert (fails_once(), fails_once(), len(calls)) == (None, None, 2)


def test_what_is_in_use_stays_and_the_least_recently_used_goes(budget):
    make = remembered(lambda name: Holder(MB))
    used, unused = make("used"), make("unused")
    for i in range(30):
        make(i)
        assert make("used") is used
    assert make("unused") is not unused


def test_an_argument_that_many_results_share_counts_once(budget):
    shared, ask = Holder(3 * MB), remembered(lambda holder, i: [i])
    results = [ask(shared, i) for i in range(200)]
    assert all(ask(shared, i) is result for i, result in enumerate(results))


def test_a_result_too_large_to_keep_pushes_nothing_out(budget):
    make = remembered(lambda size: Holder(size))
    small = make(10)
    assert make(budget).array.size == budget
    assert make(10) is small


def test_a_property_can_build_on_the_one_that_it_overrides():
    class Doubled(Holder):
        @cached_property
        def table(self):
            return 2 * super().table

    doubled = Doubled()
    assert doubled.table[0] == 2
    assert doubled.table is doubled.table


def closing_over(array):
    return lambda: array


@pytest.mark.parametrize(
    "step",
    [
        pytest.param(remembered(lambda i: Holder(MB)), id="result"),
        pytest.param(lambda i: remembered(lambda holder: i)(Holder(MB)), id="argument"),
        pytest.param(remembered(lambda i: Holder(MB).array[:1]), id="view"),
        pytest.param(remembered(lambda i: closing_over(Holder(MB).array)), id="closure"),
        pytest.param(remembered(lambda i: [bytes(1000) for _ in range(1000)]), id="small objects"),
        pytest.param(lambda i: remembered(lambda: [Holder()])()[0].table, id="grows once stored"),
    ],
)
def test_the_budget_holds_wherever_the_bytes_are(budget, step):
    assert budget / 2 < max(bytes_kept(step, 25)) < budget


def test_the_budget_holds_when_old_results_grow(budget):
    make, waiting = remembered(lambda i: Holder()), []

    def step(i):
        if i == 0:
            waiting.extend(map(make, range(25)))
        assert waiting.pop().table.size == MB

    assert max(bytes_kept(step, 25)) < budget


def oscillating(i):
    law = samplers.density("exp(-x^2/2) sin(k x)^2", parameters={"k": 100 + i})
    return law.ppf(0.3), law.scalar_log_typed, peak(law, samplers.density("Normal(0, 1)"))


@pytest.mark.parametrize(
    ("step", "count", "megabytes"),
    [
        (oscillating, 5, 5),
        (lambda i: samplers.density_2d(f"Modes({3 + i / 50})").findings, 7, 0.6),
        (lambda i: kernel(samplers.density("Gamma(3)"), Walk("normal", 1 + i, False)).ranks, 9, 2),
    ],
    ids=["typed", "plane", "kernel"],
)
def test_memory_levels_off_while_a_slider_moves(budget, monkeypatch, step, count, megabytes):
    step(count)  # What is imported or built once is not the store's.
    forget_all()
    monkeypatch.setattr(caching, "BUDGET", megabytes * MB)
    kept = bytes_kept(step, count)
    assert kept[0] * count > 1.5 * caching.BUDGET > 1.5 * max(kept)


class Stop(BaseException):
    pass


def stopped(work, at, counts):
    """Whether `work` was stopped, at the bytecode number `at` among those of files that count."""
    remaining = itertools.count(at, -1)

    def trace(frame, event, _):
        if not counts(frame.f_code.co_filename):
            return None
        frame.f_trace_opcodes = True
        if event == "opcode" and next(remaining) == 0:
            raise Stop
        return trace

    before = sys.gettrace()
    sys._getframe().f_trace_opcodes = True  # Python 3.12 sends none unless asked beforehand.
    sys.settrace(trace)
    try:
        contextvars.copy_context().run(work)
    except Stop:
        return True
    finally:
        sys.settrace(before)
    assert next(remaining) >= 0, "the stop was swallowed"
    return False


def test_a_stop_at_any_bytecode_of_the_store_leaves_nothing_uncounted(budget):
    make = remembered(lambda: Holder(MB))
    for at in itertools.count():
        forget_all()
        was_stopped = stopped(lambda: make().table, at, lambda file: file == caching.__file__)
        assert make().table is make().table
        assert sum(generation.size for generation in caching._generations) > 2 * MB
        if not was_stopped:
            break
    assert at > 100


@pytest.mark.parametrize("text", ["x^2 exp(-x) for x > 0", "Poisson(4) on 2..9"])
def test_work_that_was_stopped_gives_the_same_answers_afterwards(budget, text):
    def answers():
        law = samplers.density(text)
        return law.mean, law.window, law.ppf([0.1, 0.7]).tolist(), law.latex

    expected = answers()
    for round_ in itertools.count():
        forget_all()
        was_stopped = stopped(answers, int(40 * 1.6**round_), lambda file: "samplers" in file)
        assert answers() == expected
        if not was_stopped:
            break
    assert round_ > 10
