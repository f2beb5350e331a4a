"""Writing files so that a reader sees the old one or the whole new one, never a part."""

import errno
import glob
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ppipe.errors import PpipeError

_PARTIAL = ".partial-"
_FREE_SPACE = "Free some space, then run the same command again; finished work is kept."
_FIXES = {
    errno.ENOSPC: f"the disk is full. {_FREE_SPACE}",
    errno.EDQUOT: f"your disk quota is used up. {_FREE_SPACE}",
    errno.EFBIG: "it passes the limit on a file's size. Raise that limit (ulimit -f).",
    errno.EROFS: "the file system is read-only. Run from a folder that you can write to.",
    errno.EACCES: "permission is denied. Run from a folder that you can write to.",
}


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """A temporary name, with the same suffix, that becomes `path` when the block succeeds.

    The block may create a file or a folder there.
    """
    partial = path.with_name(f"{_PARTIAL}{os.getpid():010d}-{path.name}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        for left_by_a_kill in path.parent.glob(f"{_PARTIAL}{'?' * 10}-{glob.escape(path.name)}"):
            remove(left_by_a_kill)
        yield partial
        if partial.is_dir():
            remove(path)
        else:
            with partial.open("rb+") as stream:
                os.fsync(stream.fileno())
        partial.replace(path)
    except OSError as error:
        reason = _FIXES.get(error.errno or 0, f"{error.strerror or error}.")
        raise PpipeError(f"Cannot write {path}: {reason}") from error
    finally:
        remove(partial)


def write_bytes(path: Path, data: bytes | memoryview) -> None:
    with atomic_path(path) as partial:
        partial.write_bytes(data)


def write_text(path: Path, text: str) -> None:
    """Write UTF-8, with the line ends that the text has."""
    write_bytes(path, text.encode())


def remove(path: Path) -> None:
    with suppress(OSError):
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
