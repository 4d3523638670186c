"""Python files that a user names on the command line. No other code of theirs is ever run."""

import hashlib
import linecache
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from types import ModuleType
from typing import Any

from ssx_verify.files.documents import suggest
from ssx_verify.files.text import FilePath, read_text
from ssx_verify.model.context import Purpose, using
from ssx_verify.model.errors import InputError


def load_module(path: FilePath, source: str | None = None) -> ModuleType:
    """Run the file, once per process. A worker on another machine is handed its `source`."""
    source = read_text(path) if source is None else source
    name = "ssx_user_" + hashlib.sha256(f"{path}\0{source}".encode()).hexdigest()[:16]
    if name in sys.modules:
        return sys.modules[name]
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    linecache.cache[str(path)] = (len(source), None, source.splitlines(True), str(path))
    folder = root = Path(path).resolve().parent
    while (root / "__init__.py").exists() and root != root.parent:
        root = root.parent
    module.__package__ = ".".join(folder.relative_to(root).parts)
    # Last on the path, so that the file finds its neighbours and none of them hides a library.
    sys.path += [str(new) for new in dict.fromkeys([folder, root]) if str(new) not in sys.path]
    try:
        # What the file computes now, its claims may use later.
        with redirect_stdout(sys.stderr), using(purpose=Purpose.CHECKING):
            exec(compile(source, str(path), "exec", dont_inherit=True), module.__dict__)
    except (Exception, SystemExit) as error:
        del sys.modules[name]
        raise InputError(explain(error, str(path))) from None
    return module


def load_named(name: str, fits: Callable[[object], bool]) -> Any:
    """The object named as FILE.py:name, among those of the file that fit."""
    path, _, attribute = name.rpartition(":")
    if not path:
        raise InputError(f"{name}: name a function as FILE.py:function")
    fitting = {k: v for k, v in vars(load_module(path)).items() if fits(v)}
    if attribute not in fitting:
        raise InputError(f"{path}: no function {attribute!r}; {suggest(attribute, fitting)}")
    return fitting[attribute]


def explain(error: BaseException, filename: str) -> str:
    """The error in one line, which starts with the last line of `filename` that it passed."""
    if isinstance(error, SyntaxError) and error.filename == filename:
        return f"{filename}:{error.lineno}: {error.msg}"
    cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == filename]
    return f"{filename}:{lines[-1]}: {cause}" if lines and not cause.startswith(filename) else cause


@contextmanager
def blaming_files(names: Iterable[str]) -> Iterator[None]:
    """For a command that runs a user's FILE.py:name: an error there is a mistake, named at its
    line, and what it prints stays out of the command's output."""
    paths = {name.strip().rpartition(":")[0] for name in names}
    try:
        with redirect_stdout(sys.stderr):
            yield
    except (InputError, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        passed = (frame.filename for frame in traceback.extract_tb(error.__traceback__))
        if (path := next((name for name in passed if name in paths), None)) is None:
            raise
        raise InputError(explain(error, path)) from None
