"""The Pan-Tompkins detector as lesson 10 builds it, with its settings open to a slider."""

from typing import NamedTuple

import numpy as np
import scipy.ndimage
import scipy.signal

from ecglab import filters
from ecglab.beats.candidates import REFRACTORY, check_rate
from ecglab.signal import Array, Signal, bridge_gaps, positive

FIRST_LEVEL = 90  # percentile of the peaks: a first guess at a beat's, even in a slow rhythm
LEARN = 0.125  # how far each peak pulls its level towards itself
RECENT = 8  # steps: the usual one is the median of so many
OVERDUE = 1.66  # × the usual step: then look back, with half the threshold
R_REACH = 0.08  # s: the R peak is within this of the hump's top


class Detection(NamedTuple):
    """The beats' times in s; the moving window's output; and the threshold at each sample."""

    times: Array
    energy: Array
    threshold: Array


def pan_tompkins(
    signal: Signal,
    band: tuple[float, float] = (5, 15),
    window: float = 0.15,
    fraction: float = 0.25,
) -> Detection:
    """Band-pass, difference, square, average over `window` seconds, and pick the peaks.

    The threshold lies `fraction` of the way from the noise's peaks up to the beats'. This is the
    method to learn from. `intervals` is the one to use.
    """
    check_rate(signal)
    fs, width = signal.fs, max(1, round(positive(window, "The window") * signal.fs))
    if not 0 < fraction < 1:
        raise ValueError(f"The fraction must be between 0 and 1, not {fraction}.")
    design = filters.butterworth(fs, band, 2, "bandpass")
    narrow = np.nan_to_num(bridge_gaps(design.apply(signal, "zero-phase").values))
    energy = scipy.ndimage.uniform_filter1d((np.gradient(narrow) * fs) ** 2, width)
    peaks, _ = scipy.signal.find_peaks(energy, distance=REFRACTORY * fs)
    if not len(peaks) or np.ptp(bridge_gaps(signal.values)) == 0:
        return Detection(np.array([]), energy, np.zeros(len(energy)))
    humps, thresholds = _pick(peaks.tolist(), energy, fraction)
    reach = round(R_REACH * fs)
    around = np.add.outer(humps, np.arange(-reach, reach + 1)).clip(0, len(narrow) - 1)
    found = around[np.arange(len(humps)), np.abs(narrow[around]).argmax(axis=1)]
    held = np.searchsorted(peaks, np.arange(len(energy))).clip(max=len(peaks) - 1)
    return Detection(found[~signal.gaps[found]] / fs, energy, np.array(thresholds)[held])


def _pick(peaks: list[int], energy: Array, fraction: float) -> tuple[list[int], list[float]]:
    """The peaks that are beats, and the threshold that each peak met."""
    beat_level, noise_level = float(np.percentile(energy[peaks], FIRST_LEVEL)), 0.0
    found: list[int] = []
    passed: list[int] = []
    thresholds = []
    for peak in peaks:
        threshold = noise_level + fraction * (beat_level - noise_level)
        thresholds.append(threshold)
        if passed and len(found) > 1:
            usual, best = np.median(np.diff(found[-RECENT - 1 :])), max(passed, key=energy.item)
            if peak - found[-1] > OVERDUE * usual and energy[best] > threshold / 2:
                found.append(best)
                beat_level += 2 * LEARN * (energy[best] - beat_level)
                passed = [later for later in passed if later > best]
        if energy[peak] > threshold:
            found.append(peak)
            beat_level += LEARN * (energy[peak] - beat_level)
            passed = []
        else:
            passed.append(peak)
            noise_level += LEARN * (energy[peak] - noise_level)
    return found, thresholds
