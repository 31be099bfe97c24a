"""WAV files, written by Python's own `wave`, by SciPy, or byte by byte."""

import struct
import wave

import numpy as np
import pytest
from scipy.io import wavfile

import ecglab
from ecglab.io.reading import open_recording

SHAPE = ecglab.example().crop(177, 180).values / 2.5  # between −1 and 1
COUNTS = np.round(SHAPE * 32767).astype("<i2")


def chunk(name, content, size=None):
    size = len(content) if size is None else size
    return name + struct.pack("<I", size) + content + b"\0" * (len(content) % 2)


def description(code=1, extension=b""):
    return chunk(b"fmt ", struct.pack("<HHIIHH", code, 1, 8000, 16000, 2, 16) + extension)


def extensible(code):
    guid = struct.pack("<I", code) + bytes.fromhex("00001000800000aa00389b71")
    return description(0xFFFE, struct.pack("<HHI", 22, 16, 4) + guid)


@pytest.fixture
def opened(tmp_path):
    def save_and_open(*chunks, size=None, cut=0):
        content = chunk(b"RIFF", b"WAVE" + b"".join(chunks), size)
        (tmp_path / "a.wav").write_bytes(content[: len(content) - cut])
        return open_recording(tmp_path / "a.wav")

    return save_and_open


@pytest.mark.parametrize("fs", [8000, 44_100, 192_000])
@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_whole_numbers_of_every_width_in_stereo(tmp_path, monkeypatch, width, fs):
    monkeypatch.setattr("ecgfiles.wav.BATCH", 1000)
    counts = np.round(SHAPE * 2 ** (8 * width - 1)).astype(int)
    stored = np.c_[0 * counts, counts] + 128 * (width == 1)
    with wave.open(str(tmp_path / "a.wav"), "wb") as file:
        file.setparams((2, width, fs, 0, "NONE", ""))
        file.writeframes(stored.astype("<i8").view("u1").reshape(-1, 8)[:, :width].tobytes())
    signal = ecglab.read(tmp_path / "a.wav")
    assert (signal.fs, signal.unit, signal.lead) == (fs, "counts", "right")
    np.testing.assert_array_equal(signal.values, counts)


@pytest.mark.parametrize("kind", ["f4", "f8"])
def test_floats_and_the_choice_of_channel(tmp_path, kind):
    values = SHAPE.astype(kind)
    wavfile.write(tmp_path / "a.wav", 10_000, np.c_[values, values])
    np.testing.assert_array_equal(ecglab.read(tmp_path / "a.wav").values, values)
    values[5] = np.inf
    wavfile.write(tmp_path / "a.wav", 10_000, np.c_[SHAPE.astype(kind), -values])
    with pytest.warns(UserWarning, match="'left'.*'right'"):
        ecglab.read(tmp_path / "a.wav")
    right = ecglab.read(tmp_path / "a.wav", lead="right")
    np.testing.assert_array_equal(right.values, np.where(np.isinf(values), np.nan, -values))


DATA, TAGS = chunk(b"data", COUNTS.tobytes()), chunk(b"LIST", b"INFOINAM Jane Roe")
WHOLE = {
    "extensible": [extensible(1), DATA],
    "other chunks": [chunk(b"bext", b"odd"), description(), TAGS, DATA, TAGS],
    "a player's tag": [description(), DATA, b"ID3\x03" + bytes(20)],
}


@pytest.mark.parametrize("name", WHOLE)
def test_other_chunks_are_passed_over(opened, name):
    signal, _, _, notes = opened(*WHOLE[name])
    assert (signal.fs, signal.values.tolist(), notes) == (8000, COUNTS.tolist(), [])


@pytest.mark.parametrize("size", [0, 1000, 0x7FFFF000, 0xFFFFFFFF])
def test_a_length_that_was_never_filled_in_loses_nothing(opened, size):
    signal, _, _, (note,) = opened(description(), chunk(b"data", COUNTS.tobytes(), size), size=size)
    assert signal.values.tolist() == COUNTS.tolist() and "true length" in note


def test_a_file_cut_within_a_sample_gives_the_whole_ones(opened):
    signal, _, _, (note,) = opened(description(), DATA, cut=201)
    assert signal.values.tolist() == COUNTS[:-101].tolist() and "truncated" in note


@pytest.mark.parametrize(
    ("chunks", "cause"),
    [
        ([description(7), DATA], "compressed"),
        ([extensible(0x11), DATA], "compressed"),
        ([description(3), DATA], "not a WAV"),
        ([description()], "truncated"),
        ([DATA], "not a WAV"),
        ([description(), chunk(b"data", b""), TAGS], "no samples"),
    ],
)
def test_a_compressed_or_damaged_file_is_refused(opened, chunks, cause):
    with pytest.raises(ValueError, match=cause):
        opened(*chunks)
