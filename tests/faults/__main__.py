from tests.faults.planting import FAULTS, outcomes

if __name__ == "__main__":
    print("| planted fault | claim | at quick effort |\n|---|---|---|")
    caught = 0
    for fault, (noticed, how) in outcomes():
        caught += noticed
        status = "caught" if noticed else "SURVIVES"
        print(f"| {fault['name']} | `{fault['claim']}` | {status}: {how} |", flush=True)
    print(f"\n{caught} of {len(FAULTS)} faults are caught.")
    raise SystemExit(caught < len(FAULTS))
