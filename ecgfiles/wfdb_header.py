"""The text of a WFDB header: https://physionet.org/physiotools/wag/header-5.htm.

Its date, time and comments are never looked at.
"""

import contextlib
import math
import re
from pathlib import Path
from typing import NamedTuple

from ecgfiles.source import NUMBER, counted, figure

DEFAULT_RATE = 250.0  # Hz: what the format means by a header with no rate
LONGEST = 1 << 24  # bytes: room for a million segments
_NAME = r"[^\s/\\:]+"  # with no folder, so that a header reaches only the files beside it
_RECORD = re.compile(
    rf"{_NAME}(?:/(?P<segments>\d+))? (?P<signals>\d+)"
    rf"(?: (?P<fs>{NUMBER})(?:/\S*)?(?: (?P<length>\d+)(?: .*)?)?)?"
)
_SEGMENT = re.compile(rf"({_NAME}) (\d+)")
_SIGNAL = re.compile(
    rf"(?P<file>{_NAME}) (?P<storage>\d+(?:x(?P<per_frame>\d+))?(?::\d+)?(?:\+\d+)?)"
    rf"(?: (?P<gain>{NUMBER})(?:\((?P<base>{NUMBER})\))?(?:/(?P<unit>\S*))?"
    rf"(?P<numbers>(?: {NUMBER}){{0,5}})(?: (?P<name>.*))?)?"
)


class Channel(NamedTuple):
    """A header's line on one signal: value = (count − base) / gain, in `unit`."""

    name: str
    gain: float
    base: float
    unit: str
    file: str = ""
    storage: str = ""  # the format, with any samples per frame, skew and offset
    per_frame: int = 1
    first: int = 0  # the first count, which a format of differences starts from


class Header(NamedTuple):
    """A record has `channels`, or else `segments`: each one's header (None for a gap) and length."""

    folder: Path
    fs: float
    length: int | None
    channels: list[Channel]
    segments: list[tuple[Path | None, int]]


def read_header(path: Path) -> Header:
    """A header file. A length of 0 means that the length is not known."""
    if not path.is_file():
        raise ValueError(f"it needs {path.name}, which is not in the same folder.")
    with path.open("rb") as file:
        text = file.read(LONGEST).decode("utf-8-sig", "replace").replace("\ufffdV", "µV")
    lines = [" ".join(line.split()) for line in text.replace("\x1a", "").splitlines()]
    top, *rest = [line for line in lines if line and not line.startswith("#")] or [""]
    try:
        record = _match(_RECORD, top, "first line")
        promised = int(record["segments"] or record["signals"])
        rest = rest[:promised]  # the format says to ignore any more
        if len(rest) < promised:
            what = "segment" if record["segments"] else "signal"
            raise ValueError(
                f"it should describe {counted(promised, what)}, but describes {len(rest)}"
            )
        fs, length = float(record["fs"] or DEFAULT_RATE), int(record["length"] or 0) or None
        if not 0 < fs < math.inf:
            raise ValueError(f"its sampling rate is {figure(fs)} Hz")
        if not record["segments"]:
            return Header(path.parent, fs, length, [_channel(line) for line in rest], [])
        listed = (_match(_SEGMENT, line, "list of segments").groups() for line in rest)
        segments = [(None if s == "~" else path.parent / f"{s}.hea", int(n)) for s, n in listed]
        return Header(path.parent, fs, length, [], segments)
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{path.name} is not a WFDB header that can be read: {error}.") from None


def named_files(path: Path, nested: bool = False) -> list[Path]:
    """The files that a header names, and those that its segments name. A bad header names none."""
    files = []
    with contextlib.suppress(ValueError, OSError):
        header = read_header(path)
        files += [path.parent / channel.file for channel in header.channels]
        for segment, _ in [] if nested else header.segments:
            files += [segment, *named_files(segment, nested=True)] if segment else []
    return files


def _channel(line: str) -> Channel:
    """A signal with no gain, or a gain of 0, is in counts."""
    fields = _match(_SIGNAL, line, "description of a signal")
    _bits, zero, first, *_ = [*map(float, (fields["numbers"] or "").split()), 0, 0, 0]
    gain = float(fields["gain"] or 0)
    if not math.isfinite(gain):
        raise ValueError(f"it has a gain of {gain}")
    return Channel(
        fields["name"] or "",
        gain or 1,
        float(fields["base"] or zero) if gain else 0,
        (fields["unit"] or "mV") if gain else "counts",
        fields["file"],
        fields["storage"],
        int(fields["per_frame"] or 1),
        int(first),
    )


def _match(pattern: re.Pattern[str], line: str, what: str) -> re.Match[str]:
    if match := pattern.fullmatch(line):
        return match
    raise ValueError(f"its {what} is not in that format")
