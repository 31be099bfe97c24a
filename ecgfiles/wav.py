"""WAV, from a sound card or a teaching amplifier. It has a rate but no scale, so it is in counts.

SciPy decodes the samples. We find them for it, since a recorder that is switched off, or that
writes to a pipe, leaves a wrong length in the header.
"""

import functools
import io
import re
import struct
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from ecgfiles.source import Array, Lead, Source, check_length

BATCH = 1 << 22  # bytes decoded at once, so that the other channels are never held whole
PLAIN = (1, 3)  # the format codes of whole numbers and of floats; every other is compressed
EXTENSIBLE = 0xFFFE  # the true format code then stands 24 bytes into the description
MOST_CHUNKS = 1000  # before the samples: a real file has a handful
# What may follow the samples: a chunk's name with a size under 16 MB, or a music player's tag.
_AFTER = re.compile(rb"\0?([A-Za-z_][\w ]{3}(...\0|\0...)|ID3|TAG)", re.S)
_DAMAGED = "it is truncated, or not a WAV file."


class _Layout(NamedTuple):
    """How the samples are stored, and where. A frame is one sample of every channel."""

    order: str  # of the bytes in a number, as `struct` spells it
    code: int
    channels: int
    fs: int
    frame: int  # bytes
    start: int
    stop: int


def open_wav(path: Path) -> Source:
    """The channels of a WAV file that is not compressed."""
    notes: list[str] = []
    with path.open("rb") as file:
        layout = _find_samples(file, notes)
        first = _decode(file, layout, layout.start)
    length = (layout.stop - layout.start) // layout.frame
    check_length(length)

    def load(channel: int) -> tuple[Array, float]:
        values, done = np.empty(length), 0
        with path.open("rb") as file:
            while done < length:
                part = _decode(file, layout, layout.start + done * layout.frame)[:, channel]
                values[done : done + len(part)] = np.where(np.isfinite(part), part, np.nan)
                done += len(part)
        return values, layout.fs

    names = {1: [""], 2: ["left", "right"]}.get(layout.channels, [""] * layout.channels)
    leads = []
    for i, name in enumerate(names):
        silent = np.all(first[:, i] == first[0, i])
        copy = i > 0 and np.array_equal(first[:, i], first[:, i - 1])
        leads.append(Lead(name, "", functools.partial(load, i), not (silent or copy)))
    return Source(leads, notes)


def _find_samples(file: BinaryIO, notes: list[str]) -> _Layout:
    """Walk through the file's chunks, each a name and a size, as far as the one called "data"."""
    order, chunks = ">" if file.read(12).startswith(b"RIFX") else "<", {}
    try:
        for _ in range(MOST_CHUNKS):
            name, size = struct.unpack(f"{order}4sI", file.read(8))
            start = file.tell()
            if name == b"data":
                break
            chunks[name] = file.read(min(size, 40))  # no more of any chunk is needed
            file.seek(start + size + size % 2)
        code, channels, fs, _, frame = struct.unpack_from(f"{order}HHIIH", chunks[b"fmt "])
        if code == EXTENSIBLE:
            (code,) = struct.unpack_from(f"{order}I", chunks[b"fmt "], 24)
        if b"ds64" in chunks:  # RF64 keeps its sizes there
            (size,) = struct.unpack_from("<Q", chunks[b"ds64"], 8)
    except (struct.error, KeyError):
        raise ValueError(_DAMAGED) from None
    if code not in PLAIN:
        raise ValueError(
            "it is a compressed WAV file. Record it again, or save it from a sound editor, "
            "as a WAV file with 16-bit PCM samples."
        )
    end = file.seek(0, io.SEEK_END)
    if name != b"data" or not (fs and channels and 0 < frame <= end - start) or frame % channels:
        raise ValueError(_DAMAGED)
    file.seek(min(start + size, end))
    following = file.read(9)
    if start + size > end or (len(following) == 9 and not _AFTER.match(following)):
        size = end - start
        notes.append(
            "its header does not give its true length, so it may be truncated. "
            f"All the {size // frame:,} samples that it holds were read."
        )
    if size < frame:
        raise ValueError("it holds no samples.")
    return _Layout(order, code, channels, fs, frame, start, start + size - size % frame)


def _decode(file: BinaryIO, layout: _Layout, start: int) -> Any:
    """A batch of frames, with a column for each channel. SciPy gets them under a true header."""
    from scipy.io import wavfile

    order, code, channels, fs, frame, _, stop = layout
    width = frame // channels
    file.seek(start)
    data = file.read(min(stop - start, BATCH // frame * frame))
    try:
        header = struct.pack(
            f"{order}4sI8sIHHIIHH4sI",
            *(b"RIFX" if order == ">" else b"RIFF", 36 + len(data), b"WAVEfmt ", 16),
            *(code, channels, fs, fs * frame, frame, 8 * width, b"data", len(data)),
        )
        samples = wavfile.read(io.BytesIO(header + data))[1].reshape(-1, channels)
    except (ValueError, struct.error):
        raise ValueError(_DAMAGED) from None
    if width == 1:
        return samples - 128.0  # 8-bit samples have no sign, and their silence is 128
    return samples / 256.0 ** (samples.itemsize - width)  # SciPy pads 24 bits to 32 with zeros
