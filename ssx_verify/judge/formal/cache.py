"""Compiled files, kept between runs. The cache may be damaged, shared, full or read-only."""

import os
import warnings
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from uuid import uuid4

from platformdirs import user_cache_path

from ssx_verify.model.errors import Note


class Cache:
    """An entry starts with a digest of its key and content, and appears whole or not at all."""

    def __init__(self) -> None:
        chosen = os.environ.get("SSX_VERIFY_CACHE")
        self.folder = Path(chosen or user_cache_path("ssx-verify", appauthor=False)) / "coq"
        self.writable = True

    def get(self, key: str) -> bytes | None:
        try:
            entry = (self.folder / key).read_bytes()
        except OSError:
            return None
        seal, _, content = entry.partition(b"\n")
        return content if seal == _seal(key, content) else None

    def put(self, key: str, content: bytes) -> None:
        if not self.writable:
            return
        partial = self.folder / f"{uuid4().hex}.partial"
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            partial.write_bytes(_seal(key, content) + b"\n" + content)
            partial.replace(self.folder / key)
        except OSError as error:
            self.writable = False
            warnings.warn(
                f"{self.folder}: {error.strerror}, so this build of the proofs is not kept; "
                "SSX_VERIFY_CACHE can name another folder",
                Note,
                stacklevel=2,
            )
        finally:
            with suppress(OSError):
                partial.unlink()


def digest(*parts: bytes) -> str:
    return sha256(b"".join(sha256(part).digest() for part in parts)).hexdigest()


def _seal(key: str, content: bytes) -> bytes:
    return digest(key.encode(), content).encode()
