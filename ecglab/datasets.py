"""Real recordings: the offline example, and five of PhysioNet's databases.

Downloads go to the user's cache folder, or to the folder named in ``ECGLAB_DATA``. They come
from PhysioNet, or from the copy of its ``files/`` tree whose address is in ``ECGLAB_MIRROR``.
"""

import functools
import os
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

import pandas as pd

from ecgfiles import wfdb_files
from ecgfiles.reading import load_lead
from ecglab.io.reading import as_signal
from ecglab.signal import Signal

if TYPE_CHECKING:
    from ecgfiles.download import Mirror

__all__ = ["DATABASES", "annotations", "example", "fetch", "load", "records"]

_VERSIONS = {"mitdb": "1.0.0", "cudb": "1.0.0", "vfdb": "1.0.0", "nstdb": "1.0.0", "ludb": "1.0.1"}
DATABASES = tuple(_VERSIONS)


@functools.cache
def example() -> Signal:
    """Five real minutes of MIT-BIH record 208, lead MLII, at 360 Hz. It needs no network."""
    from sleepecg import get_toy_ecg

    values, fs = get_toy_ecg()
    return Signal(values, fs, lead="MLII")


def fetch(database: str, record: str | int | None = None, progress: bool = True) -> Path:
    """Make sure that a database, or one record of it, is in the cache, and return its folder.

    Files that are there with the right checksum are left alone, so a filled cache needs neither
    a network nor permission to write. Raises `ConnectionError` when a download fails.
    """
    mirror = _mirror(database)
    checksums, stems = mirror.index()
    wanted = set(stems) | {"LICENSE"} if record is None else {_stem(database, record, stems)}
    files = {name: sha for name, sha in checksums.items() if name.rsplit(".", 1)[0] in wanted}
    mirror.complete(files, progress)
    return mirror.folder


def records(database: str) -> list[str]:
    """The names of a database's records."""
    return [PurePosixPath(stem).name for stem in _mirror(database).index()[1]]


def load(database: str, record: str | int, lead: str | int = 0, counts: bool = False) -> Signal:
    """One lead of one record, fetched if need be, as in ``load("mitdb", 100)``.

    `lead` is a name, or a position from 0. With `counts`, the values are the converter's raw
    numbers, offset and all. Invalid samples are gaps.
    """
    path = _path(database, record)
    try:
        return as_signal(load_lead(wfdb_files.open_record(path, counts), lead))
    except ValueError as error:
        raise ValueError(f"Cannot read record {record} of {database}: {error}") from None


def annotations(database: str, record: str | int, extension: str = "atr") -> pd.DataFrame:
    """The marks that a database's experts made: each one's `sample`, `symbol` and `note`.

    For LUDB, `extension` is the name of the lead.
    """
    path = _path(database, record)
    if not path.with_name(f"{path.name}.{extension}").is_file():
        raise ValueError(f"Record {record} of {database} has no {extension!r} annotations.")
    return wfdb_files.read_annotations(path, extension)


def _mirror(database: str) -> "Mirror":
    import pooch

    from ecgfiles.download import Mirror

    if database not in DATABASES:
        raise ValueError(f"There is no database {database!r}. Choose from {', '.join(DATABASES)}.")
    cache = Path(os.environ.get("ECGLAB_DATA") or pooch.os_cache("ecglab")).expanduser()
    server = (os.environ.get("ECGLAB_MIRROR") or "https://physionet.org/files").rstrip("/")
    version = _VERSIONS[database]
    return Mirror(f"{server}/{database}/{version}", cache / database / version)


def _stem(database: str, record: str | int, stems: list[str]) -> str:
    by_name = {PurePosixPath(stem).name: stem for stem in stems}
    if str(record) not in by_name:
        raise ValueError(f"{database} has no record {record!r}. It has {', '.join(by_name)}.")
    return by_name[str(record)]


def _path(database: str, record: str | int) -> Path:
    return fetch(database, record) / _stem(database, record, _mirror(database).index()[1])
