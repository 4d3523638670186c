"""Signs of life from within a claim, and what Ctrl-C leaves."""

import os
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from ssx_verify.compute.workers import report_progress, run_tasks
from ssx_verify.files import console
from tests.support.command_line import ssx_verify

# The second claim ends only when the file `go` exists, so no test depends on a clock.
CLAIMS = """
import time
from pathlib import Path

import ssx_verify as ssx
from ssx_verify.compute.workers import report_progress

@ssx.claim("wrong", ssx.Family(instance=False))
def wrong():
    yield ssx.equal(41, 42)

@ssx.claim("slow", ssx.Family(instance=False))
def slow():
    while not Path(__file__).with_name("go").exists():
        report_progress(0.8, "[bold]most of the way")
        time.sleep(0.01)
    yield ssx.equal(1, 1)
"""


@pytest.fixture
def start(tmp_path):
    (tmp_path / "mine.py").write_text(CLAIMS)
    started = []

    def check(*flags, stderr=subprocess.PIPE):
        command = [sys.executable, "-m", "ssx_verify", "check", tmp_path / "mine.py", *flags]
        started.append(
            subprocess.Popen(
                [*command, "--out", tmp_path / "out"],
                stdout=subprocess.PIPE,
                stderr=stderr,
                text=True,
                env=os.environ | {"TERM": "xterm", "COLUMNS": "80"},
            )
        )
        return started[-1]

    yield check
    for process in started:
        process.kill()
        process.communicate()


def wait_until_nine_tenths(process):
    """One claim is done, and the other says that it is at 0.8."""
    assert any("90%" in line and "slow: [bold]most of the way" in line for line in process.stderr)


@pytest.mark.parametrize(
    ("stop", "flags"),
    [
        (signal.SIGINT, ("--jobs", "1")),
        (signal.SIGINT, ("--jobs", "2")),
        (signal.SIGTERM, ("--jobs", "1", "--json")),
    ],
)
def test_ctrl_c_within_a_claim_prints_the_verdicts_reached(start, tmp_path, stop, flags):
    process = start(*flags)
    wait_until_nine_tenths(process)
    process.send_signal(stop)
    out, err = process.communicate()
    assert process.returncode == 130
    assert (out == "") == ("--json" in flags)
    for expected in ("Stopped after 1 of 2 claims", "wrong: refuted", "is 41, but should equal"):
        assert expected in (out or err)
    assert "Traceback" not in err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("reports", [False, True])
def test_ctrl_c_stops_a_task_in_which_a_library_swallows_it(reports):
    reached = []

    def task(_):
        with suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        if reports:
            report_progress(0.5, "")
        reached.append("the end")

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            list(run_tasks(task, [1, 2]))
    finally:
        signal.signal(signal.SIGINT, previous)
    assert reached == ([] if reports else ["the end"])


def test_progress_comes_from_a_cluster(start, tmp_path):
    from tests.support.cluster import local_cluster

    with local_cluster(tmp_path, n_workers=1, threads_per_worker=1) as dask:
        process = start("--scheduler", dask.scheduler_address)
        wait_until_nine_tenths(process)
        (tmp_path / "go").touch()
        assert "no counterexample" in process.communicate()[0].lower()


def test_a_terminal_shows_the_running_claim(start):
    ours, theirs = pytest.importorskip("pty").openpty()
    start("--jobs", "1", stderr=theirs)
    os.close(theirs)
    shown = b""
    with suppress(OSError), os.fdopen(ours, "rb", buffering=0) as screen:
        while b"slow: [bold]most of the way" not in shown and (more := screen.read(1000)):
            shown += more
    assert b"90%" in shown


SILENT = """
import sys, time
import ssx_verify as ssx

@ssx.claim("silent", ssx.Family(instance=False))
def silent():
    while "started (after" not in sys.stderr.getvalue():
        time.sleep(0.01)
    yield ssx.equal(1, 1)
"""


def test_a_log_gets_lines_while_a_claim_says_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(console, "SECONDS_BETWEEN_LINES", 0.01)
    (tmp_path / "mine.py").write_text(SILENT)
    ran = ssx_verify("check", tmp_path / "mine.py", "--out", tmp_path / "out")
    assert ran.code == 0
    assert "checking: 0% silent: started (after" in ran.err
