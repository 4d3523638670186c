"""Compiles a piece of LaTeX, as an author would after pasting it."""

import re
import shutil
import subprocess

import pytest


def compiled(piece, folder):
    """The PDF's path. Only the packages that the piece names are loaded."""
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    (packages,) = re.findall(r"\\usepackage{.*}", piece.partition("\n")[0])
    document = [r"\documentclass{article}", packages, r"\begin{document}", piece, r"\end{document}"]
    (folder / "piece.tex").write_text("\n".join(document), encoding="ascii")
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "-interaction=batchmode", "piece"]
    ran = subprocess.run(command, cwd=folder, capture_output=True, timeout=300, check=False)
    log = (folder / "piece.log").read_text(errors="replace")
    assert ran.returncode == 0, log[-2000:]
    assert not re.findall(r"(?:Overfull|Missing character).*\n.*", log)
    return folder / "piece.pdf"
