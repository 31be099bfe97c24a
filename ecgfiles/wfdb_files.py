"""PhysioNet's WFDB format. Every call to the `wfdb` library is in this module.

The library decodes the samples. Headers are read in `wfdb_header`, since the library misreads
some that the format allows.
"""

import functools
import math
import re
import shutil
import tempfile
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ecgfiles.source import MILLIVOLTS, Array, Lead, Source, check_length, unit_named
from ecgfiles.wfdb_header import Header, read_header


def open_record(stem: Path, counts: bool = False) -> Source:
    """A record's leads, in their own units or as the converter's raw counts."""
    header = read_header(Path(f"{stem}.hea"))
    check_length(header.length or 0)
    parts = [read_header(file) if file else None for file, _ in header.segments]
    # The first segment lists the signals; it may have no samples of its own.
    first = next(filter(None, parts), header)
    sampled = (part for part in reversed(parts) if part and part.length)
    units = {channel.name: channel.unit for part in sampled for channel in part.channels}
    if not first.length:
        listed = [c._replace(unit=units.get(c.name, c.unit)) for c in first.channels]
        first = first._replace(channels=listed)
    leads = []
    for i, channel in enumerate(first.channels):
        if header.segments:
            load = functools.partial(_join, header, parts, first, i, counts)
        else:
            load = functools.partial(_load, header, i, counts)
        leads.append(Lead(channel.name, "counts" if counts else channel.unit, load))
    return Source(leads)


def read_annotations(stem: Path, extension: str) -> pd.DataFrame:
    """A row for each mark: its `sample`, `symbol` and `note`."""
    marks = _call("rdann", str(stem.resolve()), extension)
    notes = [note.rstrip("\0") for note in marks.aux_note]
    return pd.DataFrame({"sample": marks.sample, "symbol": marks.symbol, "note": notes})


def write_record(signal: Any, stem: Path) -> None:
    """Write `signal.values`, `.fs`, `.unit` and `.lead` in 16 bits, at the largest round gain."""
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


def _join(
    header: Header, parts: list[Header | None], first: Header, index: int, counts: bool
) -> tuple[Array, float]:
    """One lead through all the segments, with a gap wherever a segment lacks it."""
    wanted, names = first.channels[index], [channel.name for channel in first.channels]
    per_frame = wanted.per_frame
    check_length(total := per_frame * sum(length for _, length in header.segments))
    values, stop = np.full(total, np.nan), 0
    for (file, length), part in zip(header.segments, parts, strict=True):
        start, stop = stop, stop + per_frame * length
        if not (file and part and length):
            continue
        if part.segments:
            raise ValueError(f"its segment {file.stem} has segments of its own.")
        own = [channel.name for channel in part.channels]
        if wanted.name not in own:
            continue
        i = index if own == names else own.index(wanted.name)
        piece, fs = _load(part, i, counts)
        if len(piece) != stop - start or not math.isclose(fs, header.fs * per_frame):
            raise ValueError(
                f"its segment {file.stem} has another length or rate than the main header gives."
            )
        if not counts and (unit := part.channels[i].unit) != wanted.unit:
            here, there = (MILLIVOLTS.get(unit_named(u) or "") for u in (unit, wanted.unit))
            if not (here and there):
                raise ValueError(f"its segment {file.stem} has another unit. Read it by itself.")
            piece *= here / there
        values[start:stop] = piece
    if header.length and header.length * per_frame != total:
        raise ValueError(f"it is truncated: its segments do not add up to {header.length} samples.")
    return values, header.fs * per_frame


def _load(header: Header, index: int, counts: bool) -> tuple[Array, float]:
    """One lead, decoded by wfdb under a plain header that says only how the samples are stored."""
    channel = header.channels[index]
    data = header.folder / channel.file
    if not data.is_file():
        raise ValueError(f"its samples are in {data.name}, which is not in the same folder.")
    sharing = [c for c in header.channels if c.file == channel.file]
    position = sum(c.file == channel.file for c in header.channels[:index])
    lines = [f"plain {len(sharing)} 1 {header.length or ''}"]
    lines += [f"plain.dat {c.storage} 1(0) 0 0 {c.first}" for c in sharing]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        Path(folder, "plain.hea").write_text("\n".join(lines) + "\n")
        try:
            Path(folder, "plain.dat").symlink_to(data.resolve())
        except OSError:  # Windows lets few users make links
            shutil.copyfile(data, Path(folder, "plain.dat"))
        try:
            record = _call("rdrecord", f"{folder}/plain", channels=[position], smooth_frames=False)
        except Exception:  # it raises many kinds, and none names the cause
            raise ValueError(
                f"{data.name} is truncated, or not in the format that its header gives."
            ) from None
    values = record.e_p_signal[0]  # counts, with NaN for an invalid sample
    check_length(len(values))
    fs = header.fs * channel.per_frame
    return values if counts else (values - channel.base) / channel.gain, fs


def _call(function: str, *arguments: Any, **keywords: Any) -> Any:
    """Call into wfdb, which is slow to import, and warns of its own use of pandas."""
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        import wfdb

        return getattr(wfdb, function)(*arguments, **keywords)
