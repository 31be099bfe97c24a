"""Protect whatever the averaged beats do not explain: odd beats, pauses, fibrillation."""

import itertools

import numpy as np
import scipy.ndimage
from numpy.typing import NDArray

from ecglab.beats import running
from ecglab.beats.detection import Beats
from ecglab.beats.evidence import FAMILY
from ecglab.signal import Array, Mask

QRS_BAND, SPAN = (4, 30), 0.08  # Hz and s: sizes are RMS values in this band, over this time
BACKGROUND = 3.0  # s: the noise is the leftovers' usual size over this time,
QUIET = 25  # and this percentile of their size is that of its quiet moments

# An event is this many times the noise. The smaller it is beside a QRS complex, the clearer it must
# be: (its size ÷ the noise) × (its size ÷ the complex's) has to exceed the second number.
CLEAR, NOTABLE = 4.0, 5.0
MISFIT = 0.6  # × a beat's size: with more left over, the model does not fit it
SLIGHT_MISFIT, SUDDEN = 0.3, 3.0  # this will do, if it is that many times the noise just before
JUST_BEFORE = 0.2  # s
LEAD, TAIL = 0.15, 0.45  # s: protected before an event and after it, for its T wave

PROMPT = 35  # percentile of the steps between typical beats: the period, when some are missing
OVERDUE = 1.4  # × the period: a typical beat was due, and did not come
LONG_WAIT = 1.45  # s: however regular, such a wait may hold the blocked P waves that explain it
OWN_T, OWN_P = 0.25, 0.2  # s: the parts of such a wait that are left to the beats at its ends
FIRST_P, LAST_T = 0.35, 0.7  # s: how far the first beat reaches back, and the last forward,
LAST_SHARE = 0.65  # which is at most this share of the period
FADE = 0.05  # s

BASELINE = 1.2  # s: each of the two averages that give the baseline
OWN_SAY = 0.05  # a protected stretch's weight in its own baseline, which is drawn from either side
TOP = 35  # Hz


def protection(model: Array, left: Array, fs: float, beats: Beats) -> Array:
    """From 0 where typical beats account for the trace, to 1 where they do not."""
    at, typical = beats.samples.astype(int), beats.family >= 0
    if typical.sum() < FAMILY:
        return np.ones(len(left))
    events = _unexplained(_size(left, fs), _size(model, fs), at, typical, fs)
    width, shift = round((LEAD + TAIL) * fs), round((TAIL - LEAD) / 2 * fs)
    protected = scipy.ndimage.maximum_filter1d(events, width, origin=shift)
    protected |= _unattended(at[typical], len(left), fs)
    return running.smooth(protected.astype(float), FADE * fs).clip(0, 1)


def as_recorded(left: Array, protected: Array, too_fast: Mask, fs: float) -> Array:
    """The protected stretches, less only their baseline and what lies above the QRS band.

    A heart that is `too_fast` has narrower waves than that band allows for, and loses nothing there.
    """
    weights = 1 - (1 - OWN_SAY) * protected
    baseline = running.smooth(left * weights, BASELINE * fs) / running.smooth(
        weights, BASELINE * fs
    )
    return protected * (np.where(too_fast, left, running.lowpass(left, fs, TOP)) - baseline)


def _size(x: Array, fs: float) -> Array:
    return np.sqrt(running.power(np.diff(running.lowpass(x, fs, QRS_BAND), axis=0)[0], SPAN * fs))


def _unexplained(
    size: Array, expected: Array, at: NDArray[np.intp], typical: Mask, fs: float
) -> Mask:
    """Anything left over that is clear of the noise, and any beat that the model fits badly."""
    noise, qrs = running.floor(size, BACKGROUND * fs), np.median(expected[at[typical]])
    events = (size > CLEAR * noise) & (size**2 > NOTABLE * qrs * noise)
    before = size[(at - round(JUST_BEFORE * fs)).clip(0)]
    quiet = np.maximum(before, running.floor(size, BACKGROUND * fs, QUIET)[at])
    events[at] |= size[at] > MISFIT * np.where(typical, expected[at], qrs)
    events[at] |= (size[at] > SLIGHT_MISFIT * expected[at]) & (size[at] > SUDDEN * quiet)
    return events


def _unattended(typical: NDArray[np.intp], length: int, fs: float) -> Mask:
    """Each wait for an overdue beat; and the ends, which hold parts of beats that were cut off."""
    period = float(np.percentile(np.diff(typical), PROMPT))
    unattended = np.zeros(length, dtype=bool)
    for before, after in itertools.pairwise(typical):
        if after - before > min(OVERDUE * period, LONG_WAIT * fs):
            unattended[before + round(OWN_T * fs) : max(0, after - round(OWN_P * fs))] = True
    unattended[: max(0, typical[0] - round(FIRST_P * fs))] = True
    unattended[typical[-1] + round(min(LAST_SHARE * period, LAST_T * fs)) :] = True
    return unattended
