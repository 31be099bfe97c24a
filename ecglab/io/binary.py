"""EDF, MATLAB and NumPy files."""

from __future__ import annotations

import functools
import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from ecglab.io import wfdb_files
from ecglab.io.source import Lead, Source, check_length
from ecglab.io.wfdb_files import Channel
from ecglab.signal import Array


def open_edf(path: Path) -> Source:
    """The signals of an EDF or EDF+ file. The patient's details are never looked at."""
    import edfio

    try:
        with warnings.catch_warnings(action="error", category=UserWarning):
            edf = edfio.read_edf(path, header_encoding="latin-1")
            unbroken = not edf.reserved.startswith("EDF+D") or edf.is_continuous
    except Exception:  # its messages can quote the header, patient and all
        raise ValueError("it is truncated, or not an EDF file.") from None
    if not unbroken:
        raise ValueError("it is an EDF+D file with interruptions. Export it as continuous EDF.")

    def load(signal: Any) -> tuple[Array, float]:
        check_length(signal.sampling_frequency * edf.duration)
        if signal.physical_min == signal.physical_max or signal.digital_min == signal.digital_max:
            raise ValueError(f"the header gives {signal.label!r} a range of zero, so no scale.")
        return np.array(signal.data), signal.sampling_frequency

    return Source(
        [Lead(s.label, s.physical_dimension, functools.partial(load, s)) for s in edf.signals]
    )


def open_npy(path: Path) -> Source:
    """A row or table of numbers. The file is mapped, and an array of objects is never unpickled."""
    try:
        array = np.lib.format.open_memmap(path, mode="r")
    except Exception as error:
        if "Python objects" in str(error):
            raise ValueError(
                "it holds pickled objects, which are never loaded. Save plain numbers."
            ) from None
        raise ValueError("it is truncated, or not a NumPy array.") from None
    return Source([_row_lead(row, Channel("", 1, 0, ""), None) for row in _rows(array)])


def open_mat(path: Path) -> Source:
    """PhysioBank's export with its ``.info`` or ``.hea``, or any arrays with a number named fs."""
    import scipy.io

    try:
        for _, shape, _ in scipy.io.whosmat(path):
            check_length(max(shape))
        variables = scipy.io.loadmat(path)
    except NotImplementedError:
        raise ValueError("it is in MATLAB's v7.3 format. Save it again with '-v7'.") from None
    except Exception as error:
        raise ValueError(
            f"it is truncated, or not a MATLAB file that we can use ({error})."
        ) from None
    arrays = {
        k: v for k, v in variables.items() if isinstance(v, np.ndarray) and v.dtype.kind in "iuf"
    }

    info, header = path.with_suffix(".info"), path.with_suffix(".hea")
    if "val" in arrays and (info.is_file() or header.is_file()):
        fs, length, channels = (
            _read_info(info) if info.is_file() else wfdb_files.read_header(path.with_suffix(""))
        )
        rows = _rows(arrays["val"])
        if len(rows) != len(channels) or length not in (None, rows.shape[1]):
            raise ValueError(
                f"it has {len(rows)} signals of {rows.shape[1]} samples, but the file beside it "
                f"describes {len(channels)} of {length}."
            )
        return Source(
            [_row_lead(row, c, fs, invalid=-32768) for row, c in zip(rows, channels, strict=True)]
        )
    rate = next(
        (float(v.item()) for k, v in arrays.items() if k.lower() == "fs" and v.size == 1), None
    )
    leads = [
        _row_lead(row, Channel(name if min(array.shape) == 1 else f"{name} {i}", 1, 0, ""), rate)
        for name, array in arrays.items()
        if array.size > 1 and array.ndim == 2
        for i, row in enumerate(_rows(array))
    ]
    return Source(
        leads,
        ["no .info or .hea is beside it, so its scale is unknown."] if "val" in arrays else [],
    )


def _read_info(path: Path) -> tuple[float, int | None, list[Channel]]:
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    rate, length = (
        re.search(r"Sampling frequency:\s*([\d.]+)", text),
        re.search(r"(\d+) columns", text),
    )
    rows = re.findall(
        r"^\d+\s+(.*?)\s+(-?[\d.]+(?:e[-+]?\d+)?)\s+(-?[\d.]+)\s+(\S+)\s*$", text, re.M
    )
    if not rate or not rows:
        raise ValueError(f"{path.name} lacks its sampling frequency or its table of signals.")
    channels = [
        Channel(n, float(g), float(b), u) if float(g) else Channel(n, 1, 0, "counts")
        for n, g, b, u in rows
    ]
    return float(rate[1]), int(length[1]) if length else None, channels


def _rows(array: Any) -> Any:
    """The array with a row for each lead; time is taken to run along its longer side."""
    if array.dtype.kind not in "iuf" or array.ndim not in (1, 2) or not array.size:
        raise ValueError(
            f"it holds {array.dtype.name} values of shape {array.shape}, not a row or table of numbers."
        )
    check_length(max(array.shape))
    array = np.atleast_2d(array)
    return array.T if array.shape[0] > array.shape[1] else array


def _row_lead(row: Any, channel: Channel, fs: float | None, invalid: float = np.nan) -> Lead:
    def load() -> tuple[Array, float | None]:
        return np.where(
            row == invalid, np.nan, (np.array(row, dtype=float) - channel.base) / channel.gain
        ), fs

    start = np.array(row[:5000], dtype=float)
    return Lead(channel.name, channel.unit, load, plausible=not np.all(np.diff(start) > 0))
