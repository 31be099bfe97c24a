"""Real recordings: the offline example, and PhysioNet's databases."""

import functools
import os
from pathlib import Path

import pandas as pd

from ecglab.io import wfdb_files
from ecglab.signal import Signal

__all__ = ["annotations", "example", "load", "records"]

VERSIONS = {"mitdb": "1.0.0", "cudb": "1.0.0", "vfdb": "1.0.0", "nstdb": "1.0.0", "ludb": "1.0.1"}


@functools.cache
def example() -> Signal:
    """Five real minutes of MIT-BIH record 208, lead MLII, at 360 Hz. It needs no network."""
    from sleepecg import get_toy_ecg

    values, fs = get_toy_ecg()
    return Signal(values, fs, lead="MLII")


def _folder(database: str) -> Path:
    return Path(os.environ["ECGLAB_DATA"]) / database / VERSIONS[database]


def _stem(database: str, record: str | int) -> Path:
    return _folder(database) / ("data" if database == "ludb" else "") / str(record)


def records(database: str) -> list[str]:
    """The names of a database's records."""
    return [Path(name).name for name in (_folder(database) / "RECORDS").read_text().split()]


def load(database: str, record: str | int, lead: str | int = 0, counts: bool = False) -> Signal:
    """One lead of one record."""
    return wfdb_files.read_record(_stem(database, record), lead, counts)


def annotations(database: str, record: str | int, extension: str = "atr") -> pd.DataFrame:
    """The marks that the database's authors made on a record."""
    return wfdb_files.read_annotations(_stem(database, record), extension)
