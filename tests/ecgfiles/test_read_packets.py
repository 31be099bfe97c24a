"""Logs with a packet of samples on each line."""

import json

import numpy as np
import pytest

import ecglab
from ecglab.io.reading import open_recording

COUNTS = np.round(ecglab.example().crop(177, 187).values * 1000).astype(int)
FS = 250
UNIX = 1_700_000_000


def log(line, size=73, lost=()):
    """`line` is given a packet's number, the time of its first sample, and its samples."""
    starts = enumerate(range(0, len(COUNTS), size))
    lines = (line(i, n / FS, COUNTS[n : n + size].tolist()) for i, n in starts if i not in lost)
    return "\n".join(lines) + "\n"


@pytest.fixture
def opened(tmp_path):
    def save_and_open(text, **settings):
        (tmp_path / "log.txt").write_text(text)
        return open_recording(tmp_path / "log.txt", **settings)

    return save_and_open


def others(i, t):
    rates = json.dumps({"type": "hr", "time": t, "data": [800, 810]})
    motion = json.dumps({"type": "acc", "time": t, "data": [[1, 20, 981], [2, 19, 980]] * 9})
    return f"\n{rates}\n{motion}" * (i % 3 == 0)


STAMPED = {
    "nested": lambda i, t, x: json.dumps({"ecg": {"start": round((UNIX + t) * 1000), "data": x}}),
    "stamp last": lambda i, t, x: json.dumps({"Samples": x, "time_ms": round(t * 1000)}),
    "other sensors": lambda i, t, x: (
        json.dumps({"type": "ecg", "time": t, "data": x}) + others(i, t)
    ),
    "two lists": lambda i, t, x: json.dumps({"t": t, "ppg": [-v for v in x], "ecg": x}),
    "a column of lists": lambda i, t, x: "time,samples\n" * (i == 0) + f'{UNIX + t:.3f},"{x}"',
    "a serial monitor": lambda i, t, x: f"12:00:{t:06.3f} -> ECG: {x}",
    "a stamp in brackets": lambda i, t, x: f"[{UNIX + t:.3f}] ECG {[str(v) for v in x]}",
    "a date": lambda i, t, x: json.dumps({"time": f"2024-01-02T12:00:{t:06.3f}Z", "values": x}),
    "a count and a rate": lambda i, t, x: json.dumps({"seq": i, "fs": FS, "ecg": x}),
}


@pytest.mark.parametrize("size", [8, 73, 250])
@pytest.mark.parametrize("name", STAMPED)
def test_stamped_packets_give_their_rate_and_their_gaps(opened, name, size):
    signal, _, _, notes = opened(log(STAMPED[name], size))
    assert (signal.fs, signal.values.tolist(), notes) == (FS, COUNTS.tolist(), [])
    signal = opened(log(STAMPED[name], size, lost=[6])).signal
    missing = np.arange(len(COUNTS)) // size == 6
    np.testing.assert_array_equal(signal.values, np.where(missing, np.nan, COUNTS))


@pytest.mark.parametrize("stamped", [0, -1])
def test_packets_of_varying_size_may_be_stamped_at_either_end(opened, stamped):
    ends = np.cumsum(np.random.default_rng(0).integers(30, 70, 60))
    parts = np.split(np.arange(len(COUNTS)), ends)
    text = "\n".join(json.dumps({"t": n[stamped] / FS, "ecg": COUNTS[n].tolist()}) for n in parts)
    signal = opened(text).signal
    assert (signal.fs, signal.values.tolist()) == (pytest.approx(FS, rel=0.002), COUNTS.tolist())


def test_packets_may_stand_in_one_json_array(opened):
    signal = opened('{"data": [' + ",".join(log(STAMPED["nested"]).splitlines()) + "]}").signal
    assert (signal.fs, signal.values.tolist()) == (FS, COUNTS.tolist())


UNSTAMPED = {
    "bare": lambda i, t, x: f"{x}",
    "labelled": lambda i, t, x: f"ECG: {x}" + "\nHR: 72" * (i % 4 == 0),
    "printed by NumPy": lambda i, t, x: np.array2string(np.array(x), threshold=9999),
    "indented": lambda i, t, x: json.dumps({"ecg": x}, indent=2),
    "two leads": lambda i, t, x: f"I: {[-v for v in x]}\nII: {x}",
    "two channels": lambda i, t, x: "\n".join(
        json.dumps({"channel": c, "data": [v * c for v in x]}) for c in (1, 2)
    ),
}


@pytest.mark.parametrize("size", [4, 73, 600, 2000])
@pytest.mark.parametrize("name", UNSTAMPED)
def test_other_packets_are_joined_with_a_word(opened, name, size):
    signal, _, _, notes = opened(log(UNSTAMPED[name], size), fs=FS)
    assert signal.values.tolist() == COUNTS.tolist() and "joined in order" in notes[-1]


def test_a_unit_a_missing_sample_and_a_cut_last_line(opened):
    text = log(lambda i, t, x: json.dumps({"unit": "uV", "t": t, "ecg": [None, *x[1:]]}), 100)
    signal, _, _, (note,) = opened(text[:-50])
    right = np.where(np.arange(3500) % 100, COUNTS[:3500] / 1000, np.nan)
    np.testing.assert_allclose(signal.values, right)
    assert "1 truncated or damaged packet" in note


def test_packets_of_two_signals_under_one_name_come_with_a_word(opened):
    notes = opened(log(lambda i, t, x: f"{x}\n{[v + 900 for v in x]}"), fs=FS).notes
    assert "do not continue one another" in notes[0]


@pytest.mark.parametrize("size", [10, 73, 400])
@pytest.mark.parametrize("before", ["", "{t},", "2024-01-02 12:00:{t:06.3f},"])
def test_packets_without_brackets_are_refused(opened, before, size):
    with pytest.raises(ValueError, match="log of packets"):
        opened(log(lambda i, t, x: before.format(t=t) + ",".join(map(str, x)), size), fs=FS)


def test_a_table_of_nearly_equal_leads_is_no_log_of_packets(opened):
    spikes = 900 * (np.arange(999) % 20 == 9)
    table = np.random.default_rng(0).integers(30, size=(999, 8)) + spikes[:, None]
    text = "".join(",".join(map(str, row)) + "\n" for row in table)
    assert opened(text, fs=FS, lead=0).signal.values.tolist() == table[:, 0].tolist()


def test_lists_that_are_leads_or_instants_are_not_joined(opened):
    leads = np.outer([1, -1, 2, -2, 3, -3, 4, -4], COUNTS)
    for text in ("{}", "[{}]"):
        rows = (text.format(",".join(map(str, lead))) for lead in leads)
        recording = opened("\n".join(rows) + "\n", fs=FS, lead=2)
        assert recording.signal.values.tolist() == leads[2].tolist()
    with pytest.raises(ValueError, match="no table"):
        opened("".join(f"[{n} {v}]\n".replace(" ", ", ") for n, v in enumerate(COUNTS)), fs=FS)
