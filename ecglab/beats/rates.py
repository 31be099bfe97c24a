"""The heart rates that the detector supports, and a way to notice a faster one without it."""

import numpy as np
import scipy.fft
import scipy.signal
from numpy.typing import ArrayLike

from ecglab.beats import running
from ecglab.signal import Array

SLOWEST, FASTEST = 20, 240  # a minute: faster beats fall in each other's shadow

EDGES = (15, 150)  # Hz: the sharp edges of a QRS complex, a mouse's included
PIECE = 4.0  # s
TALL = 98  # percentile: the height of the bursts in a piece
BURST = 0.4  # × that height: how far a burst must rise above the dips beside it
CLOSEST = 0.05  # s: closer peaks are one burst
HISS = 950  # a minute: past any mouse. Noise packs peaks as closely as it may, and so looks even
EVEN, MOSTLY = 0.15, 0.8  # a rhythm has this share of its steps within this much of their median
FEWEST = 5  # steps: fewer can be even by luck


def too_fast(x: Array, fs: float) -> Array:
    """At each sample, the rate per minute of any even train of bursts faster than `FASTEST`, or 0.

    Every QRS detector ignores what comes too soon after a beat, so it would count every second or
    third of these and report a believable rate. This has no such rule.
    """
    edges = np.diff(running.lowpass(x, fs, EDGES), axis=0)[0]
    envelope = np.abs(scipy.signal.hilbert(edges, scipy.fft.next_fast_len(len(x)))[: len(x)])
    envelope = np.maximum(envelope, running.ROUNDING * np.ptp(x))
    pieces = np.array_split(envelope, max(1, round(len(x) / fs / PIECE)))
    return np.repeat([_rate(piece, fs) for piece in pieces], [len(piece) for piece in pieces])


def _rate(envelope: Array, fs: float) -> float:
    rise = BURST * np.percentile(envelope, TALL)
    bursts, _ = scipy.signal.find_peaks(envelope, rise, distance=CLOSEST * fs, prominence=rise)
    if len(bursts) < MOSTLY * len(envelope) / fs * FASTEST / 60 or not _even(bursts):
        return 0.0
    rate = float(60 * fs / np.median(np.diff(bursts)))
    return rate if FASTEST < rate < HISS else 0.0


def _even(times: ArrayLike) -> bool:
    """Whether these times make a steady rhythm."""
    steps = np.diff(times)
    return len(steps) >= FEWEST and bool(
        np.mean(np.abs(steps / np.median(steps) - 1) < EVEN) > MOSTLY
    )
