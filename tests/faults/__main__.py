import argparse
from dataclasses import replace

from tests.faults.planting import FAULTS, trials


def main():
    parser = argparse.ArgumentParser(
        "python -m tests.faults", description="Run the planted faults."
    )
    parser.add_argument("claims", nargs="*", metavar="ID", help="only the faults of these claims")
    parser.add_argument("--jobs", type=int, help="processes (default: one for each core)")
    arguments = parser.parse_args()
    listed = {id for fault in FAULTS for id in fault.claims}
    wanted = set(arguments.claims) or listed
    if wanted - listed:
        parser.error(f"no fault lists {', '.join(sorted(wanted - listed))}")
    faults = [replace(f, claims=[id for id in f.claims if id in wanted]) for f in FAULTS]

    done = []
    for trial in trials([fault for fault in faults if fault.claims], arguments.jobs):
        if not done or done[-1].fault != trial.fault:
            print(f"{trial.fault.kind}: {trial.fault.name}")
        status = "caught" if trial.caught else "MISSED"
        detail = trial.detail.partition("\n")[0]
        row = f"  {status}  {trial.claim:<33}{trial.seconds:4.1f} s  {trial.verdict:<12} {detail}"
        print(row.rstrip(), flush=True)
        done.append(trial)

    refuted = [trial for trial in done if trial.caught and trial.verdict == "refuted"]
    by_fault = {trial.claim for trial in refuted if trial.fault.kind == "fault"}
    by_twin = {trial.claim for trial in refuted} - by_fault
    caught, seconds = sum(trial.caught for trial in done), sum(trial.seconds for trial in done)
    print(f"\n{caught} of {len(done)} trials end in a catch, in {seconds:.0f} s of CPU.")
    print(f"Claims refuted by a fault: {len(by_fault)}. By a twin alone: {len(by_twin)}.")
    return caught < len(done)


if __name__ == "__main__":
    raise SystemExit(main())
