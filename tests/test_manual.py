"""The manual's examples run, and its links lead somewhere."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
EXAMPLE = re.compile(r"<!-- (run|file):? ?(.*?) ?-->\n```(\w+)\n(.*?)```", re.DOTALL)
WITH_EXAMPLES = [page for page in PAGES if EXAMPLE.search(page.read_text())]


def commands(language, code):
    if language == "python":
        return [[sys.executable, "-c", code]]
    return [shlex.split(line, comments=True) for line in code.splitlines()]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for kind, detail, language, code in EXAMPLE.findall(page.read_text()):
        if kind == "file":
            (tmp_path / detail).write_text(code)
            continue
        for command in commands(language, code):
            env = os.environ | {"PATH": path}
            ran = subprocess.run(
                command, cwd=tmp_path, env=env, capture_output=True, text=True, check=False
            )
            assert ran.returncode == int(detail.removeprefix("exit ") or 0), ran.stdout + ran.stderr


def test_the_examples_pass_mypy(tmp_path):
    """As a user's mypy sees them. A block that is run imports the files of its own page."""
    pytest.importorskip("mypy")
    files = {}
    for page in WITH_EXAMPLES:
        for index, (kind, name, language, code) in enumerate(EXAMPLE.findall(page.read_text())):
            if language == "python":
                name = name if kind == "file" else f"{page.stem.replace('-', '_')}_{index}.py"
                assert files.setdefault(name, code) == code, f"two examples are called {name}"
                (tmp_path / name).write_text(code)
    (tmp_path / "mypy.ini").write_text(
        f"[mypy]\ncheck_untyped_defs = True\nfollow_imports = silent\nmypy_path = {ROOT}\n"
        "[mypy-pandas.*,scipy.*,sympy.*]\nignore_missing_imports = True\n"
    )
    command = [sys.executable, "-m", "mypy", *files]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert ran.returncode == 0, ran.stdout + ran.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https:)([\w./-]*)#?([\w-]*)\)", page.read_text()):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings}
