"""Where the heartbeats are, and which of them look alike."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy.signal
from numpy.typing import NDArray

from ecglab import filters, running
from ecglab.beats import families
from ecglab.signal import Array, Signal, bridge_gaps, check_signal

# A family is believed when (its shape ÷ its members' scatter) × √(its height ÷ the background)
# exceeds this. Fibrillation and pure noise give about 3, and an ECG at 0 dB about 15.
CONVINCING = 7.0


class Beats(NamedTuple):
    """Heartbeats in time order, as fractional sample numbers.

    Beats with the same `family` number have the same shape, and are marked at the same point of
    it. Family −1 holds the beats that stand out clearly but resemble too few others.
    """

    samples: Array
    family: NDArray[np.intp]


def find_beats(signal: Signal) -> NDArray[np.intp]:
    """The sample number of each QRS complex, by SleepECG's Pan-Tompkins detector.

    None lies in a gap. The detector also fires on noise; `intervals` and `clean` sift its output.
    """
    from sleepecg import detect_heartbeats

    check_rate(signal)
    x = bridge_gaps(signal.values)
    if signal.gaps.all() or np.ptp(x) == 0:
        return np.array([], dtype=np.intp)
    # The detector learns its thresholds from its first 2 s and can miss beats at either end, so
    # it gets a mirrored run-up. The faint ramp stops it from skipping a flat start.
    pad = round(4 * signal.fs)
    padded = np.pad((x - x[0]) / np.ptp(x), pad, "symmetric")
    beats = detect_heartbeats(padded + np.linspace(0, 1e-9, len(padded)), signal.fs) - pad
    beats = beats[(beats >= 0) & (beats < len(x))]
    return beats[~signal.gaps[beats]]


def sort_beats(signal: Signal) -> Beats:
    """Find the beats in up to a few minutes of signal, sort them by shape, and drop false ones."""
    fs, found = signal.fs, find_beats(signal)
    if not len(found) or signal.duration < 0.5:
        return Beats(np.array([]), np.array([], dtype=np.intp))
    unbroken = signal.with_values(bridge_gaps(signal.values))
    band, broad = (  # a QRS complex stands out in the first; its width shows in the second
        filters.butterworth(fs, (low, 35), 2, "bandpass").apply(unbroken, "zero-phase").values
        for low in (7, 3)
    )
    envelope, bulk = (np.sqrt(running.power(part, 0.06 * fs)) for part in (band, broad))
    found = _second_look(found, envelope, bulk, fs)
    samples, family = families.group(band, found, fs)
    family = families.split(broad, samples, family, fs)

    background = running.floor(envelope, 3 * fs, 30) + 1e-6 * envelope.max()
    at = samples.round().astype(int).clip(0, len(band) - 1)
    contrast = envelope[at] / background[at]
    shapes = running.cut_out(band, samples, np.arange(-round(0.1 * fs), round(0.1 * fs) + 1))
    typical = np.zeros(len(found), dtype=bool)
    for label in np.flatnonzero(np.bincount(family) >= 3):
        members = family == label
        mean, count = shapes[members].mean(axis=0), members.sum()
        scatter = np.median(((shapes[members] - mean) ** 2).sum(axis=1)) * count / (count - 2)
        # A moving electrode can repeat itself too, but with slower edges than most QRS complexes.
        hz = np.linalg.norm(np.diff(mean)) / np.linalg.norm(mean) * fs / (2 * np.pi)
        evidence = mean @ mean * np.median(contrast[members]) * min(1, hz / 14) ** 4
        if evidence > CONVINCING**2 * scatter:
            typical |= members & (contrast > min(2.5, np.median(contrast[members]) / 2))

    # An odd beat counts if it is about as large as the typical beats around it. With none of
    # those, as in a very short recording, it has to tower over the background.
    among = (np.abs(samples[:, None] - samples[typical]) < 3 * fs).any(axis=1)
    usual = np.median(bulk[at[typical]]) if typical.any() else 0
    odd = (bulk[at] > 0.5 * usual) & (contrast > np.where(among, 2, 40))
    # A few look-alikes among many other lurches are chance, and no rhythm.
    if typical.sum() < signal.duration / 6 or typical.sum() < np.sum(odd | typical) / 3:
        typical[:] = False
        odd = (contrast > 40) & (np.minimum(at, len(band) - at) > 0.15 * fs)
    order = [i for i in np.argsort(samples) if (typical[i] or odd[i]) and not signal.gaps[at[i]]]
    return Beats(samples[order].clip(0, len(band) - 1), np.where(typical, family, -1)[order])


def _second_look(
    found: NDArray[np.intp], envelope: Array, bulk: Array, fs: float
) -> NDArray[np.intp]:
    """Mend the detector's usual faults: doubles, P and T waves taken for beats, wide beats missed."""
    around = (found[:, None] + np.arange(-round(0.12 * fs), round(0.12 * fs))).clip(
        0, len(bulk) - 1
    )
    peaks = around[np.arange(len(found)), envelope[around].argmax(axis=1)]
    found = np.unique(np.where(envelope[found] < 0.7 * envelope[peaks], peaks, found))
    apart, ratio = np.abs(found[:, None] - found) / fs, bulk[found] / (bulk[found, None] + 1e-300)
    found = found[~(((apart < 0.2) & (ratio > 1)) | ((apart < 0.55) & (ratio > 2.5))).any(axis=1)]

    wide, _ = scipy.signal.find_peaks(bulk, 0.8 * np.median(bulk[found]), distance=0.35 * fs)
    wide = wide[(np.abs(wide[:, None] - found) > 0.35 * fs).all(axis=1)]
    return np.sort(np.append(found, wide))


def check_rate(signal: Signal) -> None:
    """Refuse a signal too coarse to show a QRS complex."""
    check_signal(signal)
    if signal.fs < 99:
        raise ValueError(
            f"Finding heartbeats needs a sampling rate of about 100 Hz or more; this signal has {signal.fs:g} Hz."
        )
