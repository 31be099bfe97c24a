"""Rescue the heart's own waves from what the averaged beats left over.

P waves in heart block, fibrillation and flutter waves, and a T wave that alternates are not
locked to the QRS complex, so averaging leaves them among the noise. They are steady, too, so
a rule that takes whatever is always there for noise would erase them. Here a band is kept unless
something else testifies against it. Wander lies below these waves and muscle noise above them.
Only electrode motion shares their band, and it gives itself away by being strongest at 1 to 3 Hz.
"""

import numpy as np
import scipy.fft
import scipy.ndimage
import scipy.special

from ecglab.beats import running
from ecglab.beats.running import TINY, under
from ecglab.signal import Array

# Hz: the edges of five bands. The first is mostly wander, which reaches into the low one. Motion is
# strongest in the slow one, and the atria in the next. Muscle noise reaches into the high one.
EDGES = (0.5, 0.8, 1.4, 3.2, 10, 17)
STEEP = 4  # the filters' order: a gentler one would let the noise on either side leak in
MOMENT = 0.5  # s: long enough to span the wait between two P waves
SPELL, BURST = 8.0, 2.0  # s: how long motion is judged over, and how long muscle noise

# Powers are shares of the ECG's own.
MILD = 0.45  # with less noise than this in all, removing it gains too little to risk a finding
MOTION = 0.075  # in the slow band: even large P waves that stray put less there,
OVER_ATRIA = 0.8  # or else more still into the atrial one
# Motion also puts a twentieth as much or more into the low band; slow flutter does not.
SPILL = 20.0
DECISIVE = 5  # how sharply those limits divide keeping from removing
HARMLESS = 0.003  # so little in the low or the high band does no harm,
LOW_SKIRT, HIGH_SKIRT = 0.2, 0.5  # and this share of the atrial band's power may be its skirt

# A wave that alternates from beat to beat is a narrow line at half the heart rate, among the wander.
LINES = np.geomspace(0.25, 2.5, 80)  # Hz: where the spectrum is measured
SOUGHT = (0.42, 1.6)  # Hz: half of 50 to 190 a minute
LINE_WIDTH = 0.04  # × its frequency: a heart rate is about this steady
FEWEST_TERMS = 3  # of the transform, in any one measurement
SURROUND = 31  # measurements, or two thirds of an octave to each side: the noise under a line
SKIRT = 5  # measurements: a line spills into so many
# A heart's wave is brief, so its line comes with harmonics in the slow and atrial bands. One with more
# than this many times their power is a bare sine, such as breathing makes.
HARMONICS = 4.0
BY_CHANCE = 0.001  # how often noise alone may pass for a line


def rescue(left: Array, fs: float, scale: float) -> tuple[Array, Array]:
    """What may be the heart's in `left`; and, from 0 to 1, how sure it is that none was given up.

    `scale` is the ECG's power.
    """
    bands = _bands(left, fs)
    low, slow, atrial, high = (
        running.floor(running.power(band, MOMENT * fs), seconds * fs)
        for band, seconds in zip(bands[1:], (SPELL, SPELL, SPELL, BURST), strict=True)
    )
    mild = under(running.power(left, SPELL * fs), MILD * scale, DECISIVE)
    motion, limit = np.minimum(slow, SPILL * low), np.maximum(MOTION * scale, OVER_ATRIA * atrial)
    still = np.maximum(under(motion, limit, DECISIVE), mild)
    level = np.maximum(under(low, HARMLESS * scale + LOW_SKIRT * atrial), mild)
    relaxed = under(high, HARMLESS * scale + HIGH_SKIRT * atrial)

    lines = _lines(left, fs, HARMONICS * np.median(slow + atrial))
    bands -= _bands(lines, fs)
    kept = lines + mild * bands[0] + level * bands[1] + bands[2] + bands[3] + relaxed * bands[4]
    # Motion that repeats, as in walking, makes lines too, so they count only where there is none.
    return still * kept, still


def _bands(x: Array, fs: float) -> Array:
    return np.diff(running.lowpass(x, fs, EDGES, STEEP), axis=0)


def _lines(x: Array, fs: float, most: float) -> Array:
    """The slow lines in `x` that stand too high for chance, and have no more than `most` power."""
    length, x = len(x), np.pad(x, (0, scipy.fft.next_fast_len(len(x), True) - len(x)), "symmetric")
    terms = scipy.fft.dct(x, norm="ortho")  # unlike the FFT, it sees no jump between the two ends
    per_hz = 2 * len(x) / fs
    count = np.maximum(LINE_WIDTH * LINES * per_hz, FEWEST_TERMS)
    total = np.append(0, np.cumsum(terms**2))
    below, above = (
        np.interp(LINES * per_hz + (1 + side * count) / 2, np.arange(len(total)), total)
        for side in (-1, 1)
    )
    power = (above - below) / count
    noise = scipy.ndimage.median_filter(power, SURROUND, mode="nearest")
    # The mean square of `count` Gaussian terms follows a chi-squared law.
    luck = noise * scipy.special.chdtri(count, BY_CHANCE) / count
    gain = scipy.ndimage.maximum_filter1d(under(luck, power + TINY, DECISIVE), 3)
    strongest = scipy.ndimage.maximum_filter1d((above - below) / len(x), SKIRT)
    gain *= under(strongest, most, DECISIVE) * ((SOUGHT[0] < LINES) & (SOUGHT[1] > LINES))
    terms *= np.interp(np.arange(len(x)) / per_hz, LINES, gain)
    return scipy.fft.idct(terms, norm="ortho")[:length]
