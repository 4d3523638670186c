"""`make proofs`: compile every file, audit every statement, and have coqchk check it all again."""

import sys

from ssx_verify.claims.ledger import builtin_ledger
from ssx_verify.files.console import complain, exit_code, progress, say
from ssx_verify.judge.formal.auditing import audit
from ssx_verify.judge.formal.building import LOAD_PATH, build
from ssx_verify.judge.formal.installation import command
from ssx_verify.judge.formal.proving import witness_terms
from ssx_verify.judge.formal.statements import statements


def main() -> int:
    command("coqchk")  # if it is missing, say so before the long wait
    ledger = builtin_ledger()
    folder = ledger.paper.proofs
    assert folder
    stated, witnesses = list(statements(folder).values()), witness_terms(ledger.claims.values())
    with build(folder) as coq:
        with progress("compiling", 1) as update:
            coq.compile(coq.files, update)
        faults = [*dict.fromkeys(coq.errors.values())] or [
            f"{name}: {fault}" for name, fault in audit(coq, stated, witnesses).items()
        ]
        for fault in faults:
            complain("error", fault)
        if faults:
            return 1
        say(f"Coq {coq.version} proves all {len(stated)} statements. Now coqchk checks again.")
        # With -norec it takes the installed libraries as they are.
        modules = (part for f in coq.files for part in ("-norec", f"SSX.{f.replace('/', '.')}"))
        again = coq.tool("coqchk", "-silent", *LOAD_PATH, *modules)
    if again.returncode:
        complain("error", f"coqchk: {again.stdout}{again.stderr}")
        return 1
    say(f"coqchk accepts all {len(coq.files)} files.")
    return 0


if __name__ == "__main__":
    sys.exit(exit_code(main))
