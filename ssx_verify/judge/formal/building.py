"""Coq at work on a private copy of the sources. A file is named by its path without ".v"."""

import re
import subprocess
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from graphlib import TopologicalSorter
from pathlib import Path
from tempfile import TemporaryDirectory

from ssx_verify.compute.workers import usable_cores
from ssx_verify.files.console import sigterm_as_ctrl_c
from ssx_verify.files.signals import stops_deferred
from ssx_verify.judge.formal.cache import Cache, digest
from ssx_verify.judge.formal.installation import (
    blame_an_unsupported,
    command,
    not_installed,
    version,
)
from ssx_verify.model.errors import InputError

LOAD_PATH = ("-Q", ".", "SSX")
MOST_JOBS = 4  # each takes over half a gigabyte, and few files can be compiled side by side

_FLAGS = ("-q", "-noglob", "-w", "-all", *LOAD_PATH)
_NEW_IN_MATHCOMP_2 = "GRing.Nmodule.type"
_LIBRARY = re.compile(r"^From mathcomp Require (?:Import |Export )?([\w\s]+)\.", re.MULTILINE)

Update = Callable[[float, str], None]  # takes the share that is done, and what is under way


class Build:
    def __init__(self, folder: Path, jobs: int | None) -> None:
        self.folder, self.cache = folder, Cache()
        self.jobs = min(jobs or usable_cores(), MOST_JOBS)
        self.printed: dict[str, str] = {}  # by each file that Coq accepted
        self.errors: dict[str, str] = {}  # of each file that it did not, or of one that this needs
        self.version = version()
        self._libraries, mathcomp = self._load_libraries()
        # The few files that differ between versions of MathComp have a folder for each.
        for path in list(folder.glob("mathcomp-*/*.v")):
            if path.parent.name == f"mathcomp-{mathcomp}":
                path.rename(folder / path.name)
            else:
                path.unlink()
        self.files = sorted(
            path.relative_to(folder).with_suffix("").as_posix() for path in folder.rglob("*.v")
        )

    def tool(self, program: str, *arguments: str) -> subprocess.CompletedProcess[str]:
        line = [*command(program), *arguments]
        return subprocess.run(
            line, cwd=self.folder, capture_output=True, encoding="utf-8", errors="replace"
        )

    def add(self, file: str, source: str) -> None:
        self._path(file, ".v").write_text(source, encoding="utf-8")

    def compile(self, files: Iterable[str], update: Update = lambda *_: None) -> None:
        """Compile these files and what they need. Each ends up in `printed` or in `errors`."""
        needs = self._needs(files)
        order, ready, done = TopologicalSorter(needs), list[str](), 0
        running: dict[str, subprocess.Popen[bytes]] = {}
        order.prepare()
        try:
            while order.is_active():
                ready += order.get_ready()
                ended = [file for file, process in running.items() if process.poll() is not None]
                for file in ended:
                    self._record(file, needs[file], running.pop(file).returncode)
                while ready and len(running) < self.jobs:
                    file = ready.pop(0)
                    if self._settled(file, needs[file]):
                        ended.append(file)
                    else:
                        with stops_deferred():
                            running[file] = self._start(file)
                        update(done / len(needs), ", ".join(f"{name}.v" for name in running))
                order.done(*ended)
                done += len(ended)
                if not ended:
                    time.sleep(0.02)
        finally:
            for process in running.values():
                process.kill()
                process.wait()

    def _path(self, file: str, suffix: str) -> Path:
        return self.folder / f"{file}{suffix}"

    def _load_libraries(self) -> tuple[bytes, int]:
        """A compiled file that loads every library, and MathComp's major version. The file holds
        their digests, so it changes when Coq or one of them does."""
        texts = (path.read_text(encoding="utf-8") for path in self.folder.rglob("*.v"))
        names = {name for text in texts for name in " ".join(_LIBRARY.findall(text)).split()}
        loads = "".join(f"From mathcomp Require {name}.\n" for name in sorted(names))
        self.add("Libraries", f"{loads}Locate {_NEW_IN_MATHCOMP_2}.\n")
        ran = self.tool("coqc", *_FLAGS, "Libraries.v")
        self._path("Libraries", ".v").unlink()
        if ran.returncode:
            raise not_installed(f"Coq says: {' '.join(ran.stderr.split('Error:')[-1].split())}")
        return self._path("Libraries", ".vo").read_bytes(), 2 if "mathcomp" in ran.stdout else 1

    def _needs(self, files: Iterable[str]) -> dict[str, list[str]]:
        """What each file loads directly. If coqdep cannot tell, coqc will say what is wrong."""
        needs: dict[str, list[str]] = {}
        unread = sorted(set(files))
        while unread:
            needs |= {file: [] for file in unread}
            present = [f"{file}.v" for file in unread if self._path(file, ".v").exists()]
            rules = self.tool("coqdep", *LOAD_PATH, *present).stdout
            for file, loaded in re.findall(r"^(\S+)\.vo .*?: (.*)", rules, re.MULTILINE):
                needs[file] = re.findall(r"(?<!\S)(?:\./)?(\w[\w/]*)\.vo\b", loaded)
            unread = sorted({other for loaded in needs.values() for other in loaded} - set(needs))
        return needs

    def _key(self, file: str, needs: list[str]) -> str:
        setting = " ".join([self.version, *_FLAGS, file]).encode()
        inputs = [self._path(file, ".v"), *(self._path(other, ".vo") for other in needs)]
        return digest(setting, self._libraries, *(path.read_bytes() for path in inputs))

    def _settled(self, file: str, needs: list[str]) -> bool:
        """Settle the file without running Coq, if that can be done."""
        if file in self.printed or file in self.errors:
            return True
        if broken := [other for other in needs if other in self.errors]:
            self.errors[file] = self.errors[broken[0]]
        elif not self._path(file, ".v").exists():
            self.errors[file] = f"{file}.v is missing"
        elif file in self.files and (compiled := self.cache.get(self._key(file, needs))):
            self._path(file, ".vo").write_bytes(compiled)
            self.printed[file] = ""
        return file in self.printed or file in self.errors

    def _start(self, file: str) -> subprocess.Popen[bytes]:
        with self._path(file, ".out").open("wb") as out, self._path(file, ".err").open("wb") as err:
            line = [*command("coqc"), *_FLAGS, f"{file}.v"]
            return subprocess.Popen(line, cwd=self.folder, stdout=out, stderr=err)

    def _record(self, file: str, needs: list[str], code: int) -> None:
        out, err = (self._path(file, s).read_text("utf-8", "replace") for s in (".out", ".err"))
        if code:
            self.errors[file] = err.strip() or f"coqc ended with code {code} on {file}.v"
            if file in self.files:
                blame_an_unsupported(self.version, self.errors[file])
            return
        self.printed[file] = out
        if file in self.files:  # an added file is run for what it prints, so it is never kept
            self.cache.put(self._key(file, needs), self._path(file, ".vo").read_bytes())


@contextmanager
def build(sources: Path, jobs: int | None = None) -> Iterator[Build]:
    """Nothing is written beside the sources, and no compiled file that lies there is believed."""
    try:
        with sigterm_as_ctrl_c(), TemporaryDirectory(prefix="ssx-proofs-") as folder:
            for source in sources.rglob("*.v"):
                copy = Path(folder, source.relative_to(sources))
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(source.read_bytes())
            yield Build(Path(folder), jobs)
    except OSError as error:  # such as a full disk
        raise InputError(f"the proofs cannot be built: {error}") from None
