from tests.support.cluster import local_cluster
from tests.support.command_line import ssx_verify

ENDS_ITS_WORKER_ONCE = """
import os
from pathlib import Path
import ssx_verify as ssx

@ssx.claim("fragile", ssx.Family(instance=False))
def fragile():
    if not Path({marker!r}).exists():
        Path({marker!r}).touch()
        os._exit(1)
    yield ssx.equal(1, 1)
"""


def test_the_report_is_the_same_though_a_worker_ends_mid_run(tmp_path):
    marker, file = tmp_path / "ended", tmp_path / "mine.py"
    file.write_text(ENDS_ITS_WORKER_ONCE.format(marker=str(marker)))
    command = ["check", "greedy-iid-half", file, "greedy-truncation", "--effort", "quick", "--json"]
    with local_cluster(tmp_path, n_workers=2, threads_per_worker=1) as dask:
        remote = ssx_verify(
            *command, "--out", tmp_path / "a", "--scheduler", dask.scheduler_address
        )
    assert marker.exists()
    local = ssx_verify(*command, "--out", tmp_path / "b", "--jobs", "1")
    assert (remote.code, remote.json) == (0, local.json)
    assert "(b) The optimum without waiting = " in (tmp_path / "a/report.html").read_text("utf-8")


def test_a_claim_that_kills_its_process_is_a_crash_and_the_others_finish(tmp_path):
    file = tmp_path / "mine.py"
    file.write_text(ENDS_ITS_WORKER_ONCE.format(marker=str(tmp_path / "ended")))
    ran = ssx_verify(
        "check", file, "guarantee-constant", "--jobs", "2", "--out", tmp_path, "--json"
    )
    assert ran.code == 3
    assert [claim["verdict"] for claim in ran.json["claims"]] == ["inconclusive", "proved"]
