"""Everything in a trace that could be a QRS complex, and the rule that tells P and T waves from one."""

import functools
from typing import NamedTuple

import numpy as np
import scipy.ndimage
import scipy.signal
from numpy.typing import NDArray

from ecglab import filters
from ecglab.beats import running, thinning
from ecglab.beats.running import ROUNDING
from ecglab.signal import Array, Mask, Signal, bridge_gaps, check_signal

LEAST_RATE = 99  # Hz: 100, less a little for a slow clock. Below it a QRS complex is a few samples
RUN_UP = 4.0  # s: SleepECG's detector learns its thresholds in the first half of this
GAP = 5.0  # s: it is given at most this much of a gap, since SleepECG 0.5 takes minutes over a long one

# Hz. A QRS complex's width shows from the first edge up, it stands out best from the second, and
# above the third there is hardly anything of a P or T wave. Past the top there is mostly muscle.
BROAD, BAND, SHARP, TOP = 3, 7, 15, 35
SPAN = 0.06  # s: the sizes are RMS values over about one QRS complex
BACKGROUND = 3.0  # s: the background is the level between the beats, over a few of them
SMOOTHEST = 0.08  # × its size: any less of sharp edges is lost in the noise, and counts as this
QUIET = 30  # percentile: even a fast heart is between QRS complexes for this much of the time

REACH = 0.12  # s: how far from its QRS complex the detector may put a mark
OFF_PEAK = 0.8  # a mark at less than this share of the peak within reach is moved to the peak
WIDE = 0.8  # × the usual beat: a peak this bulky may be a wide beat that was too blunt to detect
WIDE_APART = 0.35  # s: nearer than this to another beat, it is more likely that beat's T wave
CLEAR = 3.0  # × the background: a peak this clear gets a hearing, whatever the detector said,
SMALLEST = 0.06  # unless it is less than this share of the usual beat
FULL_SIZE = 0.75  # × the usual beat: so does this, since a fast heart leaves no quiet background

REFRACTORY = 0.2  # s: heart muscle cannot fire again sooner
# A beat's P and T waves lie in its shadow. At each time from a beat, in s, anything with less than
# this share of its sharp edges is taken for one. The line runs between the P and T waves of LUDB
# and the ventricular beats of MITDB.
SHADOW = {-0.45: 0.0, -0.3: 0.3, -0.22: 0.65, 0.2: 0.5, 0.3: 0.4, 0.37: 0.25, 0.47: 0.14, 0.6: 0.0}
# A smooth ventricular beat can be as blunt as a T wave. But it is large, it comes later, and it has a
# T wave of its own.
VENTRICULAR_SIZE, EARLIEST = 0.35, 0.33  # × the beat before it, and s after that beat
T_WAVE, T_HEIGHT = (0.13, 0.42), 0.15  # s after it, and × its height


class Views(NamedTuple):
    """One trace in the bands that tell its waves apart, and its size in each around each sample."""

    fs: float
    trace: Array
    broad: Array
    band: Array
    bulk: Array  # the size of `broad`
    size: Array  # the size of `band`
    sharp: Array  # the size of its sharp edges, less the noise
    contrast: Array  # `size` over its background


def find_beats(signal: Signal) -> NDArray[np.intp]:
    """The sample number of each QRS complex, by SleepECG's Pan-Tompkins detector.

    None lies in a gap. The detector also fires on noise; `intervals` and `clean` sift its output.
    """
    from sleepecg import detect_heartbeats

    check_rate(signal)
    if (step := thinning.step(signal.fs)) > 1:
        return step * find_beats(thinning.thin(signal))
    heard = np.flatnonzero(~scipy.ndimage.minimum_filter1d(signal.gaps, round(GAP * signal.fs)))
    x = bridge_gaps(signal.values[heard])
    if signal.gaps.all() or np.ptp(x) == 0:
        return np.array([], dtype=np.intp)
    # The detector can miss beats at either end, so it gets a mirrored run-up. The faint ramp stops
    # it from skipping a flat start.
    pad = round(RUN_UP * signal.fs)
    padded = np.pad((x - x[0]) / np.ptp(x), pad, "symmetric")
    beats = detect_heartbeats(padded + np.linspace(0, 1e-9, len(padded)), signal.fs) - pad
    beats = heard[beats[(beats >= 0) & (beats < len(x))]]
    return beats[~signal.gaps[beats]]


def views(signal: Signal) -> Views:
    """The bands and sizes of a signal that has no gaps."""
    fs = signal.fs
    broad, band, edges = (f.apply(signal, "zero-phase").values for f in _bandpasses(fs))
    bulk, size, sharp = (np.sqrt(running.power(x, SPAN * fs)) for x in (broad, band, edges))
    hiss, background = (running.floor(x, BACKGROUND * fs, QUIET) for x in (sharp, size))
    sharp = np.maximum(np.sqrt((sharp**2 - hiss**2).clip(0)), SMOOTHEST * size)
    background += ROUNDING * np.ptp(signal.values)
    return Views(fs, signal.values, broad, band, bulk, size, sharp, size / background)


def gather(detected: NDArray[np.intp], seen: Views) -> tuple[NDArray[np.intp], Mask]:
    """The detector's marks and the peaks that it passed over, and which of them are long shots."""
    fs, size = seen.fs, seen.size
    # Twice, since a mark on a P wave gets only part of the way up the QRS complex at first.
    likely = _climb(_climb(detected, size, fs), size, fs)
    wide = _peaks(seen.bulk, WIDE * np.median(seen.bulk[likely]), WIDE_APART * fs, likely)
    likely = np.append(likely, wide)
    usual = np.median(size[likely])
    clear = _peaks(size, SMALLEST * usual, REACH * fs, likely)
    clear = clear[(seen.contrast[clear] > CLEAR) | (size[clear] > FULL_SIZE * usual)]
    found = np.sort(np.append(likely, clear))
    return found, ~np.isin(found, likely)


def in_shadow(found: NDArray[np.intp], seen: Views) -> Mask:
    """Which candidates belong to a sharper one nearby: its P wave, its T wave, or its other half."""
    after = (found[:, None] - found) / seen.fs  # candidate, neighbour
    sharp, size = seen.sharp[found], seen.size[found]
    share = np.interp(after, list(SHADOW), list(SHADOW.values()))
    blunter = sharp[:, None] < share * sharp
    strength = sharp * size
    blunter |= (size[:, None] < share * size) & (strength[:, None] < strength)
    large = size[:, None] > VENTRICULAR_SIZE * size
    blunter &= ~(large & (after > EARLIEST) & _has_t_wave(found, seen)[:, None])
    too_soon = (np.abs(after) < REFRACTORY) & (strength[:, None] < strength)
    return np.asarray((blunter | too_soon).any(axis=1))


def check_rate(signal: Signal) -> None:
    """Refuse a signal too coarse to show a QRS complex, or too fast to be an ECG."""
    check_signal(signal)
    thinning.check_rate(signal)
    if signal.fs < LEAST_RATE:
        raise ValueError(
            f"Finding heartbeats needs a sampling rate of about 100 Hz or more; this signal has {signal.fs:g} Hz."
        )


def around(at: NDArray[np.intp], trace: Array, fs: float) -> Array:
    """A row for each of these samples, of the trace within `REACH` of it."""
    reach = round(REACH * fs)
    return trace[np.add.outer(at, np.arange(-reach, reach + 1)).clip(0, len(trace) - 1)]


def heights(at: NDArray[np.intp], trace: Array, fs: float) -> Array:
    """The range of the trace `around` each of these samples."""
    return np.ptp(around(at, trace, fs), axis=1)


@functools.lru_cache(maxsize=4)
def _bandpasses(fs: float) -> list[filters.Filter]:
    return [filters.butterworth(fs, (low, TOP), 2, "bandpass") for low in (BROAD, BAND, SHARP)]


def _has_t_wave(found: NDArray[np.intp], seen: Views) -> Mask:
    start, stop = (round(seconds * seen.fs) for seconds in T_WAVE)
    later = np.add.outer(found, np.arange(start, stop)).clip(0, len(seen.trace) - 1)
    wave = running.detrend(running.smooth(seen.trace, SPAN / 2 * seen.fs)[later])
    return np.ptp(wave, axis=1) > T_HEIGHT * heights(found, seen.trace, seen.fs)


def _climb(marks: NDArray[np.intp], size: Array, fs: float) -> NDArray[np.intp]:
    reach = round(REACH * fs)
    around = np.add.outer(marks, np.arange(-reach, reach)).clip(0, len(size) - 1)
    tops = around[np.arange(len(marks)), size[around].argmax(axis=1)]
    return np.unique(np.where(size[marks] < OFF_PEAK * size[tops], tops, marks))


def _peaks(x: Array, height: float, apart: float, known: NDArray[np.intp]) -> NDArray[np.intp]:
    """The peaks of at least `height` that are `apart` samples from each other and from the known."""
    peaks, _ = scipy.signal.find_peaks(x, height, distance=apart)
    return peaks[(np.abs(peaks[:, None] - known) > apart).all(axis=1)]
