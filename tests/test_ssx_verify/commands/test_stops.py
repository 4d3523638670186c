"""What stops a command from outside ends in one line and an exit code."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from ssx_verify.files.console import shell_command

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full, /proc or rlimits")


def ssx_verify(*arguments, **how):
    command = [sys.executable, "-m", "ssx_verify", *arguments]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **how)


def command(body):
    """Run these lines as the body of a command."""
    script = f"from ssx_verify.files.console import *\ndef body(): {body}\nexit(exit_code(body))"
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)


@on_linux
@pytest.mark.parametrize("arguments", [["claims", "--json"], ["--help"]])
def test_a_full_standard_output(arguments):
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    with Path("/dev/full").open("w") as full:
        run = ssx_verify(*arguments, stdout=full, env=buffered)
    expected = "ssx-verify: error: cannot write to standard output: No space left on device\n"
    assert (run.communicate()[1], run.returncode) == (expected, 2)


@pytest.mark.parametrize("number", [errno.EPIPE, errno.EINVAL])
def test_a_closed_pipe_as_each_system_reports_it(number):
    ran = command(
        "import sys, unittest.mock as mock; "
        f"sys.stdout.write = mock.Mock(side_effect=OSError({number}, '')); say('hello')"
    )
    assert (ran.returncode, ran.stderr) == (141, "")


@on_linux
def test_gmp_out_of_memory():
    ran = command(
        "import gmpy2, resource; resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31)); "
        "gmpy2.mpz(1) << 2**35"
    )
    assert ran.returncode == 2
    assert ran.stderr.endswith("ssx-verify: error: out of memory; try a smaller job\n")


@on_linux
def test_sigterm_ends_coq(tmp_path):
    """This coqc passes the first checks, and then hangs."""
    started = tmp_path / "started"
    os.mkfifo(started)
    (tmp_path / "coqdep").write_text("#!/bin/sh\n")
    (tmp_path / "coqc").write_text(
        '#!/bin/sh\ncase "$*" in *version*) echo 8.16.1;; *Libraries.v) : >Libraries.vo;;\n'
        f"*) echo $$ >'{started}'; exec sleep 600;; esac\n"
    )
    for name in ("coqc", "coqdep"):
        (tmp_path / name).chmod(0o755)
    env = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    flags = "--proofs", "--jobs", "1", "--out", tmp_path / "out"
    run = ssx_verify("check", "Theorem 3.1", *flags, env=env)
    coq = subprocess.check_output(["cat", started], text=True, timeout=120).strip()
    run.terminate()
    assert "stopped: interrupted" in run.communicate()[1]
    assert run.returncode == 130
    assert not Path("/proc", coq).exists()


def test_commands_are_quoted_for_the_shell_of_the_system(monkeypatch):
    words = ["replay", r"C:\my files\w.json", r"tests\mine.py"]
    monkeypatch.setattr(sys, "platform", "win32")
    assert shell_command(words) == r'replay "C:\my files\w.json" tests\mine.py'
    monkeypatch.setattr(sys, "platform", "linux")
    assert shell_command(["check", "Theorem 1"], ["a b"]) == "PYTHONPATH='a b' check 'Theorem 1'"
