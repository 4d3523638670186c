"""Whatever state Numba's cache is in, compiled code runs."""

import shutil

import pytest
from numba.core import caching, config

from ssx_verify.engines.jit import jit


def double(number):
    return 2 * number


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """A folder that holds the compiled `double`."""
    monkeypatch.setattr(config, "CACHE_DIR", str(tmp_path))
    assert jit(double)(1) == 2
    (folder,) = tmp_path.iterdir()
    return folder


def run_and_count_cache_hits():
    compiled = jit(double)
    assert compiled(21) == 42
    return compiled.stats.cache_hits.total()


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"], ids=["index", "data"])
@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda old: old[: len(old) // 2], lambda old: bytes(len(old))],
    ids=["empty", "truncated", "zeroed"],
)
def test_a_damaged_file_is_replaced(cache, pattern, damage):
    (file,) = cache.glob(pattern)
    file.write_bytes(damage(file.read_bytes()))
    assert [run_and_count_cache_hits() for _ in range(2)] == [0, 1]


def test_an_index_that_cannot_be_replaced(cache):
    (index,) = cache.glob("*.nbi")
    index.unlink()
    index.mkdir()  # unlike a file's permissions, this stops root too
    assert [run_and_count_cache_hits() for _ in range(2)] == [0, 0]


def test_a_folder_that_is_lost_after_the_import(cache):
    compiled = jit(double)
    shutil.rmtree(cache)
    cache.touch()
    assert compiled(21) == 42


def test_no_folder_can_be_written(monkeypatch):
    def refuse(_):
        raise PermissionError

    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", refuse)
    assert [run_and_count_cache_hits() for _ in range(2)] == [0, 0]
