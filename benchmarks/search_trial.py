"""One trial for search.py: a job in JSON as the argument, and its result in JSON as the output."""

import json
import runpy
import signal
import sys
from importlib import import_module
from time import process_time
from typing import Any

import plain_hypothesis

import ssx_verify as ssx
from ssx_verify.claims.claims import Claim
from ssx_verify.judge.checking import ledger_claim

Job = dict[str, Any]


class OutOfTime(KeyboardInterrupt):
    """An interrupt, since neither a search nor Hypothesis catches those."""


def claim_of(job: Job) -> Claim:
    if "file" in job:
        names = runpy.run_path(job["file"]).values()
        return next(c for c in names if isinstance(c, Claim) and c.id == job["id"])
    return ledger_claim(job["id"])


def verdict(claim: Claim, job: Job) -> str:
    if job["search"] == "hypothesis":
        plain_hypothesis.run_until_refuted(claim, job["seed"])
        return "refuted"
    settings = {"effort": job["effort"], "seed": job["seed"]}
    return ssx.check(claim, fresh=True, blind="file" not in job, **settings).verdict


def judge(job: Job) -> dict[str, Any]:
    claim = claim_of(job)
    import_module("scipy.optimize")  # a timer that rang within this import would leave it broken
    for count in (2, 10):  # so that imports and compilation are not timed
        ssx.solve(ssx.Instance([ssx.Option(j + 1, 1, {2: 0.5, 12: 0.5}) for j in range(count)]))
    began = process_time()

    def out_of_time(*_: object) -> None:
        if process_time() - began >= job["seconds"]:  # the timer's own clock is coarse
            raise OutOfTime

    sys.unraisablehook = lambda _: None  # for the timers' exceptions, which are raised again
    signal.signal(signal.SIGPROF, out_of_time)
    try:
        signal.setitimer(signal.ITIMER_PROF, job["seconds"], 0.2)
        found = verdict(claim, job)
    except OutOfTime:
        found = "supported" if job["search"] == "hypothesis" else "stopped"
    signal.setitimer(signal.ITIMER_PROF, 0)
    return {"verdict": found, "seconds": round(process_time() - began, 2)}


def lowest_ratio(job: Job) -> dict[str, Any]:
    settings = {name: job[name] for name in ("options", "iid", "seed", "seconds")}
    return {"ratio": str(ssx.search(*job["sides"], **settings).ratio)}


if __name__ == "__main__":
    job = json.loads(sys.argv[1])
    print(json.dumps(lowest_ratio(job) if "sides" in job else judge(job)))
