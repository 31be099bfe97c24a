"""Simulated loggers, whose true signal is known. `python -m tests.ecgfiles.loggers 2000` tallies that many."""

import collections
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

import ecglab
from ecglab.io.reading import open_recording

RATES = (100, 125, 130, 200, 250, 256, 360, 499.7, 500, 512, 700, 860, 976.5625, 1000, 1024)  # Hz
TICKS = (1e-6, 1e-6, 1e-3, 1e-3, 1 / 64)  # s
PACKETS = (1, 1, 1, 4, 10, 20, 73)  # samples
JITTERS = (0, 0, 1e-4, 1e-3, 5e-3)  # s: the mean delay before a packet is stamped
STYLES = ("arrival", "burst", "spread")  # a packet's rows: one stamp, 15 µs apart, or evenly spaced


class Log(NamedTuple):
    """A logger's file, the signal that it should give, and the logger's settings."""

    text: str
    fs: float
    values: np.ndarray
    settings: dict


def simulate(seed):
    rng = np.random.default_rng(seed)
    fs, tick, packet, jitter, style = (
        options[rng.integers(len(options))] for options in (RATES, TICKS, PACKETS, JITTERS, STYLES)
    )
    packets = int(rng.uniform(8, 15) * fs / packet)
    n = np.arange(packets * packet)
    values = np.round(1000 * np.interp(n / fs, ecglab.example().times, ecglab.example().values))

    sent = (n // packet + 1) * packet - 1
    delays = rng.exponential(jitter, packets)[n // packet]
    within = {"arrival": 0, "burst": n % packet * 15e-6, "spread": (n - sent) / fs}[style]
    times = sent / fs + delays + within
    if style != "spread":  # nothing overtakes on a wire
        times = np.maximum.accumulate(times)
    times = np.floor((times + rng.uniform(1, 1000)) / tick) * tick

    kept = np.ones(packets, dtype=bool)
    for start in rng.integers(packets // 10, packets * 0.8, rng.choice([0, 0, 1, 1, 3])):
        length = rng.choice([0, 0.02, 0.1, 0.5, 1])  # s, but at least a packet
        kept[start : min(start + max(1, round(length * fs / packet)), packets - 2)] = False
    kept = kept[n // packet]

    stated, cycle = rng.random() < 0.3, rng.choice([0, 0, 0, 256, 65536])
    counter = [f"{i % cycle}," if cycle else "" for i in n]
    lines = [f"# Sample rate: {fs} Hz"] * stated + ["index," * bool(cycle) + "time (s),ecg (uV)"]
    lines += [f"{counter[i]}{times[i]:.6f},{values[i]:.0f}" for i in n[kept]]
    settings = {"fs": fs, "tick": tick, "packet": packet, "jitter": jitter, "style": style}
    settings |= {"stated": stated, "cycle": cycle, "lost": int((~kept).sum())}
    return Log("\n".join(lines) + "\n", fs, np.where(kept, values / 1000, np.nan), settings)


def verdict(log, path):
    """ "right" is every sample in its place and the rate to 0.5 %. "wrong" comes with no word."""
    path.write_text(log.text)
    try:
        signal, _, _, notes = open_recording(path)
    except ValueError:
        return "refused"
    right = (
        abs(signal.fs / log.fs - 1) < 0.005
        and len(signal) == len(log.values)
        and np.allclose(signal.values, log.values, equal_nan=True)
    )
    if notes:
        return "right, with a warning" if right else "warned"
    return "right" if right else "wrong"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        seeds = range(int(sys.argv[1]))
        print(collections.Counter(verdict(simulate(s), Path(folder, "log.csv")) for s in seeds))
