"""Compressed files: gzip, bzip2, xz and zip."""

import bz2
import gzip
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any, TypeAlias

from ecgfiles.source import check_size

Opener: TypeAlias = Callable[[Path], Any]

BATCH = 1 << 22  # bytes unpacked at once
MOST_FILES = 10_000  # in a zip: a long WFDB record has two for each segment
_OPENERS: dict[bytes, Opener] = {
    b"\x1f\x8b\x08": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
    b"PK\x03\x04": zipfile.ZipFile,
}
_DAMAGE = (EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, OSError)


def find_opener(path: Path) -> Opener | None:
    """What opens a file, if it is compressed. A browser may unpack a file and leave its name."""
    with path.open("rb") as file:
        start = file.read(max(map(len, _OPENERS)))
    return next((opener for mark, opener in _OPENERS.items() if start.startswith(mark)), None)


def unpack(path: Path, opener: Opener, folder: Path) -> list[Path]:
    """Write what a file holds into `folder`. It stops as soon as that passes the size limit."""
    size, files = 0, []
    try:
        for name, content in _contents(path, opener):
            # Only the last part of a name is used, so nothing is written outside the folder.
            files.append(folder / (re.split(r"[/\\:]", name)[-1].strip(".") or "unpacked"))
            if files[-1].exists():
                raise ValueError("it holds two files of one name. Unpack it, and name one of them.")
            with files[-1].open("wb") as file:
                while batch := content.read(BATCH):
                    check_size(size := size + len(batch))
                    file.write(batch)
    except _DAMAGE as error:
        if getattr(error, "errno", None):  # the fault is the disk's
            raise
        raise ValueError(
            "it is a compressed file that is truncated, damaged or locked by a password."
        ) from None
    if not files:
        raise ValueError("the file is empty.")
    return files


def _contents(path: Path, opener: Opener) -> Iterator[tuple[str, IO[bytes]]]:
    """The name and the bytes of each file inside, less the hidden ones that a Mac adds."""
    with opener(path) as opened:
        if not isinstance(opened, zipfile.ZipFile):
            yield re.sub(r"(?i)\.(gz|gzip|bz2|xz)$", "", path.name), opened
            return
        names = [name for name in opened.namelist() if not re.search(r"(^|/)(\.[^/]*)?$", name)]
        if len(names) > MOST_FILES:
            raise ValueError(f"it holds {len(names):,} files. Unpack it, and name one of them.")
        for name in names:
            with opened.open(name) as content:
                yield name, content
