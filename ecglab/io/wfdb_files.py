"""PhysioNet's WFDB format. Every call to the `wfdb` library is in this module."""

from __future__ import annotations

from pathlib import Path

import pandas as pd

from ecglab.signal import Signal


def read_record(stem: Path, lead: str | int = 0, counts: bool = False) -> Signal:
    """One lead of a record, in mV or as the converter's raw counts."""
    import wfdb

    record = wfdb.rdrecord(str(stem), physical=not counts)
    index = lead if isinstance(lead, int) else record.sig_name.index(lead)
    values = record.d_signal if counts else record.p_signal
    return Signal(values[:, index], record.fs, "counts" if counts else "mV", record.sig_name[index])


def read_annotations(stem: Path, extension: str) -> pd.DataFrame:
    """A row for each mark: its `sample`, `symbol` and `note`."""
    import wfdb

    marks = wfdb.rdann(str(stem), extension)
    notes = [note.rstrip("\0") for note in marks.aux_note]
    return pd.DataFrame({"sample": marks.sample, "symbol": marks.symbol, "note": notes})
