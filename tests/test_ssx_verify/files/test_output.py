"""--out follows a symbolic link, and writes into a pipe or a device."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.command_line import ssx_verify

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs links and named pipes")

EXPORT = ("export", "instance.json", "--to", "lp")
CHECK = ("check", "greedy-iid-half", "--effort", "quick", "--jobs", 1)


@pytest.fixture(autouse=True)
def _instance(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("instance.json").write_text('{"options": [{"value": 1, "service": 2, "expiry": 4}]}')


def through_a_pipe(pipe, *arguments):
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), encoding="utf-8") as reader:
        assert ssx_verify(*arguments).code == 0
        assert Path(pipe).is_fifo()
        return reader.read()


@pytest.mark.parametrize("exists", [True, False])
def test_a_link_to_a_file(exists):
    Path("real").mkdir()
    if exists:
        Path("real/model.lp").write_text("old")
    Path("link").symlink_to("real/model.lp")
    assert ssx_verify(*EXPORT, "--out", "link").code == 0
    assert Path("link").is_symlink()
    assert Path("real/model.lp").read_text() == ssx_verify(*EXPORT).out


def test_a_loop_of_links():
    Path("loop").symlink_to("loop")
    for command in (EXPORT, CHECK, ("reproduce", "call-center")):
        ran = ssx_verify(*command, "--out", "loop")
        assert (ran.code, "loop: cannot write" in ran.err) == (2, True)


def test_a_pipe():
    assert through_a_pipe("pipe", *EXPORT, "--out", "pipe") == ssx_verify(*EXPORT).out


def test_a_device():
    controller, terminal = os.openpty()
    try:
        assert ssx_verify(*EXPORT, "--out", os.ttyname(terminal)).code == 0
        assert os.read(controller, 1).decode() == ssx_verify(*EXPORT).out[0]
    finally:
        os.close(terminal)
        os.close(controller)


def test_standard_output_that_is_appended_to_a_file():
    Path("log").write_text("earlier\n")
    Path("link").symlink_to("/dev/stdout")
    with Path("log").open("a") as log:
        command = [sys.executable, "-m", "ssx_verify", *EXPORT, "--out", "link"]
        subprocess.run(command, stdout=log, check=True)
    assert Path("log").read_text() == "earlier\n" + ssx_verify(*EXPORT).out


def test_a_search_sends_a_pipe_one_document():
    search = ("search", "greedy/optimum", "--options", 2, "--seconds", 1, "--jobs", 1)
    assert "instance" in json.loads(through_a_pipe("pipe", *search, "--out", "pipe"))


def test_links_and_pipes_in_an_output_folder():
    Path("out").symlink_to("not-yet-there")
    assert ssx_verify(*CHECK, "--out", "out").code == 0
    Path("mine.html").write_text("my notes")
    for name in ("report.html", "report.json"):
        Path("out", name).unlink()
    Path("out/report.html").symlink_to("../mine.html")
    assert json.loads(through_a_pipe("out/report.json", *CHECK, "--out", "out"))["claims"]
    assert Path("out/report.html").is_symlink()
    assert "greedy-iid-half" in Path("mine.html").read_text(encoding="utf-8")
    assert Path("out/report.kept.html").read_text() == "my notes"


def test_reproduce_refuses_a_bad_folder_before_it_runs():
    ran = ssx_verify("reproduce", "call-center", "--out", "instance.json/results")
    assert (ran.code, ran.err.count("\n"), "is not a folder" in ran.err) == (2, 1, True)
