"""PhysioNet's WFDB format. Every call to the `wfdb` library is in this module."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import Any

import pandas as pd

from ecglab.signal import Signal


def _library() -> Any:
    """wfdb is slow to import, and warns of its own use of pandas."""
    with warnings.catch_warnings(action="ignore"):
        import wfdb
    return wfdb


def read_record(stem: Path, lead: str | int = 0, counts: bool = False) -> Signal:
    """One lead of a record, in mV or as the converter's raw counts."""
    wfdb = _library()
    names = wfdb.rdheader(str(stem)).sig_name
    record = wfdb.rdrecord(
        str(stem), channels=[lead if isinstance(lead, int) else names.index(lead)]
    )
    values = record.p_signal
    if counts:
        values = (values * record.adc_gain[0] + record.baseline[0]).round()
    return Signal(values, record.fs, "counts" if counts else "mV", record.sig_name[0])


def read_annotations(stem: Path, extension: str) -> pd.DataFrame:
    """A row for each mark: its `sample`, `symbol` and `note`."""
    wfdb = _library()
    marks = wfdb.rdann(str(stem), extension)
    notes = [note.rstrip("\0") for note in marks.aux_note]
    return pd.DataFrame({"sample": marks.sample, "symbol": marks.symbol, "note": notes})
