"""Where the P wave, QRS complex and T wave of one beat begin and end.

Every function here works on a beat resampled to `RATE`, and counts in those samples. Thresholds
are relative, so the unit and the polarity of the lead do not matter. They were fitted to the
cardiologists' marks on the odd-numbered LUDB records.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy.signal
from scipy.ndimage import gaussian_filter1d

from ecglab.signal import Array

RATE = 500  # Hz
CENTRE = 250  # the sample of a beat at which its QRS complex was detected
OFFSETS = np.arange(-CENTRE, 400)


class Wave(NamedTuple):
    onset: float
    offset: float


def qrs_complex(beat: Array) -> Wave:
    """Walk outwards from the steepest part until the trace has stopped both sloping and bending."""
    slope = gaussian_filter1d(beat, 3.5, order=1)
    activity = np.hypot(slope, 2.8 * np.gradient(slope))
    top, noise = (
        activity[CENTRE - 30 : CENTRE + 30].max(),
        np.median(activity[CENTRE - 120 : CENTRE + 150]),
    )
    core = CENTRE - 50 + np.flatnonzero(activity[CENTRE - 50 : CENTRE + 50] >= 0.5 * top)
    # A QRS complex starts abruptly, but it fades into the ST segment and may pause at a notch.
    onset = core[0] - _until_quiet(activity[core[0] :: -1][:70], 0.08 * top + 1.2 * noise, 3)
    offset = core[-1] + _until_quiet(activity[core[-1] :][:80], 0.03 * top + noise, 8)
    return Wave(onset - 2, offset + 1.5)  # cardiologists mark a little further out


def t_wave(beat: Array, qrs: Wave, period: float, until_next: float) -> Wave | None:
    """The most prominent hump after the QRS complex. `period` and `until_next` are in seconds."""
    j = round(qrs.offset)
    y = gaussian_filter1d(np.where(np.arange(len(beat)) < j, beat[j : j + 6].mean(), beat), 6)
    end = round(qrs.onset + RATE * min(0.5 * np.sqrt(period), until_next - 0.15))
    hump = _hump(y, j + 25, end, np.ptp(beat[round(qrs.onset) : j + 1]), upright=1.6)
    if hump is None:
        return None
    y, peak = hump
    return Wave(
        peak - _foot(y[peak:j:-1], 70, 36, 0.25), peak + _foot(y[peak : end + 10], 50, 50, 0.25)
    )


def p_wave(beat: Array, qrs: Wave, earliest: float) -> Wave | None:
    """The most prominent hump between `earliest` and the QRS complex."""
    q = round(qrs.onset)
    y = gaussian_filter1d(np.where(np.arange(len(beat)) > q, beat[q - 2 : q + 2].mean(), beat), 3)
    start = round(max(10, q - 160, earliest))
    hump = _hump(y, start, q + 3, np.ptp(beat[q : round(qrs.offset) + 1]), upright=2)
    if hump is None:
        return None
    y, peak = hump
    offset = peak + _foot(y[peak : q + 3], 40, 40, 0.3) - 1
    return Wave(peak - _foot(y[peak : start - 10 : -1], 40, 40, 0.3), min(offset, qrs.onset))


def _until_quiet(activity: Array, threshold: float, length: int) -> float:
    """How far it is to the first quiet stretch. Averaging over thresholds steadies the answer."""
    loudest = np.lib.stride_tricks.sliding_window_view(activity, length).max(axis=1)
    quiet = loudest < threshold * 1.8 ** np.linspace(-1, 1, 7)[:, None]
    return float(np.where(quiet.any(axis=1), quiet.argmax(axis=1), loudest.argmin()).mean())


def _hump(
    y: Array, start: int, stop: int, qrs_height: float, upright: float
) -> tuple[Array, int] | None:
    """The trace turned so that its most prominent hump points up, and that hump's peak.

    An upward hump is favoured by the factor `upright`, since a real one has dips on both sides.
    """
    best, found = 0.005 * qrs_height, None
    for turned, favour in ((y, upright), (-y, 1)):
        peaks, shape = scipy.signal.find_peaks(turned[start : max(start, stop)], prominence=0)
        if len(peaks) and favour * shape["prominences"].max() > best:
            best = favour * shape["prominences"].max()
            found = turned, start + int(peaks[shape["prominences"].argmax()])
    return found


def _foot(flank: Array, near: int, far: int, fraction: float) -> float:
    """How far down a falling flank its slope eases to about `fraction` of the steepest.

    The steepest point is within `near` of the peak, and the foot within `far` of that. Tilting
    the flank by that slope turns the foot into its lowest point, which ripples hardly move.
    """
    if len(flank) < 3:
        return 1.0
    slope = np.gradient(flank)
    steepest = int(slope[:near].argmin())
    rest = flank[steepest:][:far]
    tilts = slope[steepest] * fraction * np.array([[0.6], [1], [1.5]])
    return steepest + float((rest - tilts * np.arange(len(rest))).argmin(axis=1).mean())
