"""PhysioNet's WFDB format. Every call to the `wfdb` library is in this module."""

from __future__ import annotations

import functools
import re
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ecglab.io.source import Lead, Source, check_length
from ecglab.signal import Array, Signal


class Channel(NamedTuple):
    """A header's line on one signal: value = (count − base) / gain, in `unit`."""

    name: str
    gain: float
    base: float
    unit: str


def read_header(stem: Path) -> tuple[float, int | None, list[Channel]]:
    """A record's rate, length and channels. A channel with no gain is in counts."""
    try:
        header = _call("rdheader", str(stem.resolve()))
        lines = _signal_lines(Path(f"{stem}.hea"))
        if hasattr(header, "seg_name"):
            raise ValueError("it has several segments; read one of them")
        if len(lines) != header.n_sig:
            raise ValueError(f"it promises {header.n_sig} signals and describes {len(lines)}")
        channels = []
        for i, fields in enumerate(lines):
            # wfdb puts 200 per mV in the place of a gain that is missing or 0.
            known = len(fields) > 2 and float(re.split(r"[(/]", fields[2])[0]) != 0
            gain, base = (header.adc_gain[i], header.baseline[i]) if known else (1, 0)
            # wfdb drops what is not ASCII, which would turn µV into V.
            unit = fields[2].partition("/")[2] or "mV" if known else "counts"
            channels.append(Channel(header.sig_name[i] or "", gain, base, unit))
    except (ValueError, IndexError, TypeError) as error:
        raise ValueError(
            f"{stem.name}.hea is not a WFDB header that we can use: {error}."
        ) from None
    return header.fs, header.sig_len, channels


def open_record(stem: Path, counts: bool = False) -> Source:
    """A record's leads, in their own units or as the converter's raw counts."""
    _, length, channels = read_header(stem)
    check_length(length or 0)
    if counts:
        channels = [Channel(channel.name, 1, 0, "counts") for channel in channels]
    return Source(
        [Lead(c.name, c.unit, functools.partial(_load, stem, i, c)) for i, c in enumerate(channels)]
    )


def signal_files(header: Path) -> list[Path]:
    """The files of samples that a header names."""
    return [header.parent / fields[0] for fields in _signal_lines(header)]


def read_annotations(stem: Path, extension: str) -> pd.DataFrame:
    """A row for each mark: its `sample`, `symbol` and `note`."""
    marks = _call("rdann", str(stem.resolve()), extension)
    notes = [note.rstrip("\0") for note in marks.aux_note]
    return pd.DataFrame({"sample": marks.sample, "symbol": marks.symbol, "note": notes})


def write_record(signal: Signal, stem: Path) -> None:
    """Write a header and 16-bit samples, with the largest round gain that fits."""
    if not re.fullmatch(r"[\w-]+", stem.name, re.ASCII):
        raise ValueError(
            f"A WFDB record's name takes only A-Z, digits, _ and -, unlike {stem.name!r}."
        )
    peak = float(np.abs(np.nan_to_num(signal.values)).max()) or 1.0
    gain = 2.0 ** np.floor(np.log2(32767 / peak))
    name = " ".join(re.sub(r"[^ -~]", "?", signal.lead).split()) or "ECG"
    _call(
        "wrsamp",
        stem.name,
        signal.fs,
        [signal.unit],
        [name],
        d_signal=np.nan_to_num(signal.values * gain, nan=-32768).round().astype(np.int32)[:, None],
        fmt=["16"],
        adc_gain=[float(gain)],
        baseline=[0],
        write_dir=str(stem.parent),
    )


def _load(stem: Path, index: int, channel: Channel) -> tuple[Array, float]:
    data = signal_files(Path(f"{stem}.hea"))[index]
    if not data.is_file():
        raise ValueError(f"its samples are in {data.name}, which is not beside it.")
    try:
        record = _call("rdrecord", str(stem.resolve()), channels=[index], smooth_frames=False)
    except (ValueError, IndexError, KeyError, TypeError) as error:
        raise ValueError(
            f"{data.name} is truncated, or not in the format that its header gives ({error})."
        ) from None
    counts = (
        record.e_p_signal[0] * record.adc_gain[0] + record.baseline[0]
    ).round()  # NaN if invalid
    return (counts - channel.base) / channel.gain, record.fs * record.samps_per_frame[0]


def _signal_lines(header: Path) -> list[list[str]]:
    with header.open("rb") as file:
        raw = file.read(1 << 20)
    text = raw.decode("utf-8-sig", "replace").replace("\ufffdV", "µV")
    return [line.split() for line in text.splitlines() if line.strip() and line.strip()[0] != "#"][
        1:
    ]


def _call(function: str, *arguments: Any, **keywords: Any) -> Any:
    """Call into wfdb, which is slow to import, and warns of its own use of pandas."""
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        import wfdb

        return getattr(wfdb, function)(*arguments, **keywords)
