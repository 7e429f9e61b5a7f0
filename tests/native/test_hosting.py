"""The runtime as a guest in someone else's process: unloading, forks, threads and memory."""

import pytest
from toolbox import CONSTANTS, library

MEGABYTE = 2**20
GIGABYTE = 2**30

# A managed heap so small that a call which passes more than this through it must have collected garbage.
HEAP_MEGABYTES = 16
SMALL_HEAP = {"DOTNET_GCHeapHardLimit": hex(HEAP_MEGABYTES * MEGABYTE)}


def test_the_library_can_be_closed_and_opened_again(probe):
    seen = probe("reload", library())
    assert seen["first"]["status"] == CONSTANTS["OK"]
    assert seen["last"] == seen["first"]
    assert seen["still_loaded"]


@pytest.mark.parametrize(
    ("forks", "pieces", "megabytes", "variables"),
    [
        pytest.param(100, HEAP_MEGABYTES + 1, 1, SMALL_HEAP, id="more garbage than the heap holds"),
        pytest.param(10, 8, 8, {}, id="a heap large enough for a background collection"),
    ],
)
def test_children_forked_after_a_threaded_fit_collect_garbage_and_fit(probe, forks, pieces, megabytes, variables):
    seen = probe("fork", library(), forks, pieces, megabytes, **variables)
    assert seen == {"succeeded": forks, "after_threads": forks}


@pytest.fixture(scope="module")
def threads(probe):
    return probe("threads", library())


def test_only_a_large_fit_that_may_use_threads_starts_any(threads):
    assert threads["started_by_serial_fit"] == threads["started_by_tiny_fit"] == 0
    assert threads["started_by_threaded_fit"] > 0
    assert threads["threaded_equals_serial"]


def test_no_thread_outlives_a_call(threads):
    assert threads["left_by_threaded_fit"] == threads["left_by_stopped_fit"] == 0


def test_the_callback_runs_on_the_callers_thread_while_workers_run(threads):
    assert threads["calls_with_workers"] > 0
    assert threads["calls_elsewhere"] == threads["progress_out_of_order"] == 0


def test_the_callback_stops_a_threaded_fit(threads):
    assert threads["stopped"]["status"] == CONSTANTS["STOPPED"]
    assert threads["stopped"]["reply"]["result"] is None
    assert threads["calls_after_stopping"] == 0
    assert threads["usable_after_stop"]


def test_the_runtime_reserves_little_address_space(probe):
    seen = probe("address_space", library())
    assert seen["fit"]["status"] == CONSTANTS["OK"]
    assert seen["peak_bytes"] < 2 * GIGABYTE


def test_under_ulimit_too_large_a_request_is_a_status_and_the_next_fit_works(probe):
    launcher = ("bash", "-c", f'ulimit -v {2 * GIGABYTE // 1024} && exec "$@"', "bash")
    seen = probe("address_space", library(), "too_large", launcher=launcher)
    for request in ("large_result", "large_copy"):
        assert seen[request]["status"] == CONSTANTS["OUT_OF_MEMORY"], seen[request]
        assert "memory" in seen[request]["reply"]["error"]
    assert seen["fit"]["status"] == CONSTANTS["OK"]


@pytest.mark.parametrize(("calls", "count"), [("fits", 200), ("errors", 2000), ("stops", 10)])
def test_memory_is_flat(probe, calls, count):
    seen = probe("leaks", library(), calls, count, **SMALL_HEAP)
    # The engine's smallest native block is 16 KB. The managed heap may fill, but not pass its limit.
    assert seen["malloc_growth"] < 16 * 1024
    assert seen["resident_growth"] < HEAP_MEGABYTES * MEGABYTE
