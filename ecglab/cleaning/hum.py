"""Find the mains, and subtract it."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.fft

from ecglab import filters, metrics
from ecglab.running import power, smooth
from ecglab.signal import Array, Signal

STANDS_OUT = 9.0  # dB above its neighbours, for a spectral line to count as hum


def mains_frequency(signal: Signal) -> int | None:
    """50 or 60, whichever has the stronger line within 1 Hz of it, or None if neither has one."""
    hz, db = metrics.spectrum(signal)
    lines = {mains: _line(hz, db, mains) for mains in (50, 60)}
    found = [mains for mains, (height, _) in lines.items() if height > STANDS_OUT]
    return max(found, key=lambda mains: lines[mains][1], default=None)


def estimate_hum(signal: Signal, mains: int) -> Array:
    """The hum: a sine, and harmonics, whose size and phase change slowly."""
    fs = signal.fs
    highpass = filters.butterworth(fs, 30, 2, "highpass")
    x = np.nan_to_num(highpass.apply(signal, "zero-phase").values)
    size = scipy.fft.next_fast_len(max(len(x), round(50 * fs)))
    hz = scipy.fft.rfftfreq(size, 1 / fs)
    peak = hz[np.argmax(np.abs(scipy.fft.rfft(x, size)) * (np.abs(hz - mains) < 1.5))]
    carrier = np.exp(2j * np.pi * peak * signal.times)

    def amplitude(carrier: Any, weights: Array, seconds: float) -> Any:
        return (
            2 * smooth(weights * x * carrier.conj(), seconds * fs) / smooth(weights, seconds * fs)
        )

    # A QRS complex holds some 50 and 60 Hz of its own, so samples near one get little weight.
    rough = (amplitude(carrier, np.ones(len(x)), 0.2) * carrier).real
    other = power(x - rough, 0.04 * fs)
    weights = ~signal.gaps / (1 + other / (3 * np.median(other) + 1e-6 * other.max())) + 1e-6
    for seconds in (0.25, 0.5):  # follow any drift in frequency
        carrier = carrier * np.exp(
            1j
            * smooth(np.unwrap(np.angle(amplitude(carrier, weights, seconds))), 0.2 * fs, "nearest")
        )
    hz, db = metrics.spectrum(signal)
    hum = np.zeros(len(x))
    for k in range(1, min(8, int(fs / 2 / peak) + 1)):
        if k == 1 or _line(hz, db, k * peak)[0] > STANDS_OUT:
            passed = highpass.gain(k * peak) ** 2
            hum += (amplitude(carrier**k, weights, 0.5) * carrier**k).real / passed
    return hum


def _line(hz: Array, db: Array, centre: float) -> tuple[float, float]:
    """How far the spectrum near `centre` stands above the spectrum on both sides, and its level."""
    offset = hz - centre
    sides = [db[(side * offset > 2) & (side * offset < 6)] for side in (-1, 1)]
    if not all(len(side) for side in sides):
        return -np.inf, -np.inf
    top = db[np.abs(offset) <= 1].max()
    return float(top - max(np.median(side) for side in sides)), float(top)
