"""Tasks in this process and in local ones. A task is Python text for the builtin `eval`,
which every process can import."""

import multiprocessing
import os
import signal
import subprocess
import sys
from contextlib import closing
from functools import partial
from itertools import count

import pytest

from ssx_verify.compute.workers import run_tasks
from ssx_verify.model.context import limit
from ssx_verify.model.errors import InputError

PID = "__import__('os').getpid()"
FACTOR = "__import__('ssx_verify.model.context', fromlist=['current']).current().limit"
DIE = "__import__('os')._exit(7)"


def results(tasks, **how):
    return [result for _, result in sorted(run_tasks(eval, tasks, **how))]


def test_one_job_or_one_task_stays_in_this_process():
    assert results([PID, PID]) == [os.getpid()] * 2
    assert results([PID], jobs=4) == [os.getpid()]
    assert results([], jobs=None) == []


def test_jobs_are_processes_that_share_the_limit_and_leave_stdout_alone(capfd):
    with limit(5):
        first, second, factor, _ = results([PID, PID, FACTOR, "print('hi', flush=True)"], jobs=2)
    assert os.getpid() not in (first, second)
    assert factor == 5
    assert capfd.readouterr() == ("", "hi\n")


def test_only_the_task_that_kills_its_worker_is_lost():
    found = results(["1", DIE, "3", "4"], jobs=2, lost=lambda task, message: (task, message))
    assert found == [1, (DIE, "its worker process exited with code 7"), 3, 4]
    with pytest.raises(InputError, match="exited with code 7"):
        results([DIE, "2"], jobs=2)


def test_an_error_in_a_task_is_raised_and_ends_the_workers():
    with pytest.raises(ZeroDivisionError):
        results(["__import__('time').sleep(600)", "1 / 0"], jobs=2)
    assert not multiprocessing.active_children()


def test_tasks_are_drawn_as_workers_fall_free():
    endless = count()
    with closing(run_tasks(partial(pow, 2), endless, jobs=2)) as running:
        finished = [next(running) for _ in range(5)]
    assert all(result == 2**index for index, result in finished)
    assert next(endless) in (5, 6)  # the last two may have ended together
    assert not multiprocessing.active_children()


def test_a_script_without_a_main_guard_is_told_so(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "from ssx_verify.compute.workers import run_tasks\nlist(run_tasks(abs, [1, 2], jobs=2))"
    )
    run = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)
    assert 'under `if __name__ == "__main__":`' in run.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
def test_ctrl_c_ends_the_workers_without_a_traceback():
    script = """
from ssx_verify.compute.workers import run_tasks
task = "print('started', flush=True), __import__('time').sleep(600)"
try:
    list(run_tasks(eval, [task, task], jobs=2))
except KeyboardInterrupt:
    print("stopped")
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], start_new_session=True, **pipes) as run:
        assert "started" in run.stderr.readline()
        os.killpg(run.pid, signal.SIGINT)
        out, err = run.communicate(timeout=120)  # returns once no worker holds the pipes
    assert out == "stopped\n"
    assert "Traceback" not in err
