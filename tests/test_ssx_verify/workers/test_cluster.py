"""Tasks on a Dask cluster that the test starts on loopback."""

import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count

import pytest

from reference import lp, optimum
from ssx_verify.compute import workers
from ssx_verify.compute.workers import run_tasks
from ssx_verify.finding.lowest import search
from ssx_verify.model.context import limit
from ssx_verify.model.errors import InputError, Note
from tests.support.cluster import local_cluster


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with local_cluster(tmp_path_factory.mktemp("dask"), n_workers=2, threads_per_worker=2) as dask:
        yield dask.scheduler_address


def results(tasks, address, function=eval, **how):
    return [result for _, result in sorted(run_tasks(function, tasks, scheduler=address, **how))]


def test_results_limits_and_errors_come_back(address):
    factor = "__import__('ssx_verify.model.context', fromlist=['current']).current().limit"
    with limit(3):
        assert results(["6 * 7", factor], address) == [42, 3]
    with pytest.raises(ZeroDivisionError):
        results(["1 / 0"], address)


def test_a_task_that_looks_like_a_dask_call_stays_data(address):
    assert results([(abs, -1)], address, function=list) == [[abs, -1]]


def test_a_worker_runs_one_task_at_a_time_in_however_many_threads(tmp_path):
    def alone(_):
        (tmp_path / "held").touch(exist_ok=False)
        time.sleep(0.1)
        (tmp_path / "held").unlink()
        return True

    with local_cluster(tmp_path, n_workers=1, threads_per_worker=2) as dask:
        run = partial(results, range(3), dask.scheduler_address)
        with ThreadPoolExecutor() as clients:
            assert list(clients.map(run, [alone, alone])) == [[True] * 3] * 2


def test_a_search_runs_on_the_cluster(address):
    found = search("optimum", "lp", seconds=0.5, scheduler=address)
    assert found.ratio == optimum.optimum(found.instance) / lp.lp(found.instance).value


def test_a_worker_that_ends_mid_run_changes_no_result(address, tmp_path):
    def square(number):
        import os

        if number == 2 and not (tmp_path / "ended").exists():
            (tmp_path / "ended").touch()
            os._exit(1)
        return number**2

    assert results(range(6), address, square) == [0, 1, 4, 9, 16, 25]
    assert (tmp_path / "ended").exists()


def test_a_task_that_dask_gives_up_on_is_lost(tmp_path):
    with local_cluster(tmp_path, n_workers=1, threads_per_worker=1) as dask:
        dask.scheduler.allowed_failures = 0
        tasks = ["__import__('os')._exit(1)", "2"]
        found = results(tasks, dask.scheduler_address, lost=lambda task, message: message)
    assert found == ["every Dask worker that ran it died", 2]


def test_a_scheduler_without_workers_gets_a_note(tmp_path):
    with local_cluster(tmp_path, n_workers=0) as dask, pytest.warns(Note, match="no workers yet"):
        assert results([], dask.scheduler_address) == []


def test_a_scheduler_that_goes_away_is_one_error(tmp_path):
    with local_cluster(tmp_path, n_workers=1, threads_per_worker=1) as dask:
        running = run_tasks(abs, count(), scheduler=dask.scheduler_address)
        assert next(running) == (0, 0)
    with pytest.raises(InputError, match="the scheduler went away"):
        list(running)


def test_an_unreachable_scheduler_is_one_error(monkeypatch):
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 1)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))  # ours, and not listening
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            results(["1"], f"tcp://127.0.0.1:{held.getsockname()[1]}")


def test_a_missing_extra_is_one_error(address, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"install '\.\[cluster\]'"):
        results(["1"], address)
