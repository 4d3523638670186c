"""Whatever state Numba's cache is in, compiled code runs."""

import os
import shutil

import pytest
from numba.core import config, event

from ssx_verify.compute.engines.jit import jit


def double(number):
    return 2 * number


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """A folder that holds the compiled `double`."""
    monkeypatch.setattr(config, "CACHE_DIR", str(tmp_path))
    assert jit(double)(1) == 2
    (folder,) = tmp_path.iterdir()
    return folder


def runs_from_the_cache():
    with event.install_recorder("numba:compile") as compilations:
        assert jit(double)(21) == 42
    return not compilations.buffer


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"], ids=["index", "data"])
@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda old: old[: len(old) // 2], lambda old: bytes(len(old))],
    ids=["empty", "truncated", "zeroed"],
)
def test_a_damaged_file_is_replaced(cache, pattern, damage):
    (file,) = cache.glob(pattern)
    file.write_bytes(damage(file.read_bytes()))
    assert [runs_from_the_cache() for _ in range(3)] == [False, False, True]


def test_an_index_that_cannot_be_replaced(cache):
    (index,) = cache.glob("*.nbi")
    index.unlink()
    index.mkdir()  # unlike a file's permissions, this stops root too
    assert [runs_from_the_cache() for _ in range(2)] == [False, False]


def test_a_folder_that_is_lost_after_the_import(cache):
    compiled = jit(double)
    shutil.rmtree(cache)
    cache.touch()
    assert compiled(21) == 42


def test_no_folder_can_be_written(monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr(os, "makedirs", refuse)
    assert not runs_from_the_cache()
