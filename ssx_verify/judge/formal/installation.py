"""Finding Coq, under either of its names, and saying which versions work."""

import shutil
import subprocess

from ssx_verify.model.errors import InputError

PACKAGES = "coq libcoq-mathcomp-algebra-tactics libcoq-mathcomp-analysis libcoq-mathcomp-zify"
SUPPORTED = {
    "8.16": "Coq 8.16 with MathComp 1.15 (Debian 12)",
    "8.20": "Coq 8.20 with MathComp 2.3 (Debian 13)",
}
WHAT_WORKS = f"The proofs build on {' and on '.join(SUPPORTED.values())}."

_HOW_TO_INSTALL = f"{WHAT_WORKS} On either: sudo apt-get install {PACKAGES}"
_IN_ROCQ = {"coqc": "compile", "coqdep": "dep", "coqchk": "check"}


def command(program: str) -> list[str]:
    """From version 9 on, Coq is called Rocq, and its programs are subcommands of one."""
    if shutil.which(program):
        return [program]
    if shutil.which("rocq"):
        return ["rocq", _IN_ROCQ[program]]
    raise not_installed(f"there is neither {program} nor rocq on the PATH")


def version() -> str:
    line = [*command("coqc"), "--print-version"]
    try:
        ran = subprocess.run(line, capture_output=True, encoding="utf-8", errors="replace")
    except OSError as error:
        raise not_installed(f"{line[0]} cannot be run: {error.strerror}") from None
    return ran.stdout.partition(" ")[0]


def not_installed(cause: str) -> InputError:
    return InputError(f"the proofs need Coq and MathComp, but {cause}\n{_HOW_TO_INSTALL}")


def blame_an_unsupported(version: str, error: str) -> None:
    """Any version may try. But if it cannot compile a file, that says nothing about the proofs."""
    if ".".join(version.split(".")[:2]) not in SUPPORTED:
        raise InputError(
            f"Coq {version} is not supported, and cannot compile the proofs.\n{_HOW_TO_INSTALL}\n"
            f"It says: {error}"
        )
