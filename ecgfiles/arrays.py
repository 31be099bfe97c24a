"""MATLAB and NumPy files."""

import contextlib
import re
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ecgfiles import wfdb_header
from ecgfiles.source import Array, Lead, Source, check_length, check_size, unit_named
from ecgfiles.wfdb_header import Channel

DEEPEST = 8  # structs within structs
SHORT = 0.01  # of the longest array: anything shorter is a date, a list of beats or the like
RISING = 5000  # samples: only a time or a count rises for so long
MAT_HEADER = 128  # bytes, of which the last two show the order of the bytes in a number
COMPRESSED = 15  # the type of a compressed MATLAB variable
_LABCHART_PLACES = ("datastart", "dataend", "samplerate")
_LABCHART = {"data", *_LABCHART_PLACES}
_RATE = r"fs|srate|sfreq|sampl(e|ing)_?(rate|freq(uency)?)"


def open_npy(path: Path) -> Source:
    """A row or table of numbers. The file is mapped, and an array of objects is never unpickled."""
    try:
        array = np.lib.format.open_memmap(path, mode="r")
    except Exception as error:
        if "Python objects" in str(error):
            raise ValueError(
                "it holds pickled Python objects, which are not safe to load. Save an array of numbers."
            ) from None
        raise ValueError("it is truncated, or not a NumPy array.") from None
    return Source([_row_lead(row, Channel("", 1, 0, ""), None) for row in _rows(array)])


def open_mat(path: Path) -> Source:
    """PhysioBank's export with its ``.info`` or ``.hea``, or any arrays, loose or in structs."""
    import scipy.io

    check_size(_unpacked_size(path))
    try:
        variables = scipy.io.loadmat(path, appendmat=False)
    except NotImplementedError:
        raise ValueError(
            "it is in MATLAB's v7.3 format. In MATLAB, save it again with the option '-v7'."
        ) from None
    except Exception:
        raise ValueError("it is truncated, or not a MATLAB file.") from None
    info, header = path.with_suffix(".info"), path.with_suffix(".hea")
    exported = _is_numeric(variables.get("val"))
    if exported and (info.is_file() or header.is_file()):
        if info.is_file():
            fs, length, channels = _read_info(info)
        else:
            _, fs, length, channels, _ = wfdb_header.read_header(header)
        rows = _rows(variables["val"])
        if len(rows) != len(channels) or length not in (None, rows.shape[1]):
            raise ValueError(
                f"it has {len(rows)} signals of {rows.shape[1]} samples, but its .info or .hea file "
                f"describes {len(channels)} signals of {length} samples."
            )
        return Source(
            [_row_lead(row, c, fs, invalid=-32768) for row, c in zip(rows, channels, strict=True)]
        )
    if variables.keys() >= _LABCHART:
        return Source(_labchart(variables))
    found = list(_arrays({k: v for k, v in variables.items() if not k.startswith("__")}))
    longest = max((max(array.shape) for _, array, _, _ in found), default=0)
    leads = [
        _row_lead(
            row,
            Channel(name if min(array.shape) == 1 else f"{name} {i}", 1, 0, unit),
            rate,
            plausible=len(row) > SHORT * longest,
        )
        for name, array, rate, unit in found
        for i, row in enumerate(_rows(array))
    ]
    return Source(
        leads,
        ["its .info or .hea file is not in the same folder, so its scale is unknown."] * exported,
    )


def _unpacked_size(path: Path) -> int:
    """The bytes in a MATLAB file's compressed variables. Each starts with its type and its size."""
    total = 0
    with path.open("rb") as file, contextlib.suppress(struct.error, zlib.error):
        tag = struct.Struct("<II" if file.read(MAT_HEADER).endswith(b"IM") else ">II")
        while True:  # until there is no whole tag left to read
            kind, size = tag.unpack(file.read(tag.size))
            end = file.tell() + size
            if kind == COMPRESSED:
                total += tag.unpack(zlib.decompressobj().decompress(file.read(1024), tag.size))[1]
            elif not size:
                break
            file.seek(end)
    return total


def _labchart(variables: dict[str, Any]) -> list[Lead]:
    """LabChart strings all its channels together in `data`. Each block of each channel is a lead."""
    data, starts = variables["data"].ravel(), variables["datastart"]
    leads = []
    for channel, block in np.argwhere(starts > 0):  # an empty one starts at −1
        try:
            start, end, fs = (variables[k][channel, block] for k in _LABCHART_PLACES)
            name = variables["titles"][channel].strip() if "titles" in variables else ""
            unit = ""
            if "unittext" in variables and data.dtype.kind == "f":  # integers are not yet scaled
                unit = variables["unittext"][int(variables["unittextmap"][channel, block]) - 1]
        except (LookupError, AttributeError):
            raise ValueError("its LabChart variables do not match one another.") from None
        if not start <= end <= len(data):
            raise ValueError("it is truncated: a channel ends beyond its data.")
        name += f" block {block + 1}" if starts.shape[1] > 1 else ""
        row = data[int(start) - 1 : int(end)]
        leads.append(_row_lead(row, Channel(name.strip(), 1, 0, unit.strip()), float(fs)))
    return leads


def _arrays(
    fields: dict[str, Any], prefix: str = "", rate: float | None = None, depth: int = 0
) -> Iterator[tuple[str, Any, float | None, str]]:
    """Each table of numbers in a struct and in those inside it: its name, values, rate and unit.

    A rate holds for its own struct and for those inside it, unless a signal has its own, such as
    `ecg_fs`. A unit holds for a lone signal beside it.
    """
    lone = {k.lower(): float(v.item()) for k, v in fields.items() if _is_numeric(v) and v.size == 1}
    rates = {k: v for k, v in lone.items() if re.fullmatch(_RATE, k)}
    if rates:
        rate = rates.get("fs") or (min(rates.values()) if len({*rates.values()}) == 1 else None)
    tables = {k: v for k, v in fields.items() if _is_numeric(v) and v.size > 1 and v.ndim == 2}
    said = [np.ravel(v) for k, v in fields.items() if k.lower() in ("unit", "units")]
    long = [k for k, v in tables.items() if v.size > SHORT * max(t.size for t in tables.values())]
    unit = str(said[0][0]) if said and len(said[0]) == len(long) == 1 else ""
    for name, table in tables.items():
        its = rf"{re.escape(name)}_?({_RATE})|({_RATE})_?{re.escape(name)}"
        own = next((v for k, v in lone.items() if re.fullmatch(its, k, re.I)), rate)
        yield prefix + name, table, own, unit if name in long and unit_named(unit) else ""
    for name, value in fields.items():
        if not isinstance(value, np.ndarray) or value.dtype.kind not in "OV" or depth >= DEEPEST:
            continue
        for i, item in enumerate(value.flat, 1):
            label = f"{name}({i})" if value.size > 1 else name
            if value.dtype.names:
                inner = {field: item[field] for field in value.dtype.names}
                yield from _arrays(inner, f"{prefix}{label}.", rate, depth + 1)
            else:  # a cell array
                yield from _arrays({label: item}, prefix, rate, depth + 1)


def _is_numeric(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.dtype.kind in "iuf"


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


def _row_lead(
    row: Any, channel: Channel, fs: float | None, invalid: float = np.nan, plausible: bool = True
) -> Lead:
    def load() -> tuple[Array, float | None]:
        return np.where(
            row == invalid, np.nan, (np.array(row, dtype=float) - channel.base) / channel.gain
        ), fs

    start = np.array(row[:RISING], dtype=float)
    return Lead(channel.name, channel.unit, load, plausible and not np.all(np.diff(start) > 0))
