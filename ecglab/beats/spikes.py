"""A pacemaker's spikes, which are steeper than any QRS complex and would be counted as beats."""

import numpy as np
import scipy.ndimage

from ecglab.beats import running
from ecglab.signal import Array, bridge_gaps

WIDTH = 0.02  # s: a spike is over within this, ringing and all, and a human QRS complex is not
LEAST_RATE = 180  # Hz: at a lower rate a narrow R wave is a single sample too
TALL = 2.5  # × the height of the beats: no R wave, however narrow, rises so far within `WIDTH`
NEEDLE = 0.007  # s: what is over within this need only be as tall as the beats
PACED = 3  # spikes: so many show that there is a pacemaker,
GLIMPSE = 0.7  # and then this height will do, since the samples often miss a spike's top
BASELINE = 2.0  # Hz: what is slower than this is no part of that height
EXTREMES = (0.2, 99.8)  # percentiles: the bottom and the top of the beats, even at a slow rate


def pacing_spikes(x: Array, fs: float) -> Array:
    """The spikes alone: `x` less this has a straight line in place of each.

    A spike smaller than the beats is left in, since it has too little area to mislead anything.
    """
    if fs < LEAST_RATE:
        return np.zeros(len(x))
    width = round(WIDTH * fs) | 1
    blunted = scipy.ndimage.median_filter(x, width)
    height = np.ptp(np.percentile(blunted - running.lowpass(blunted, fs, BASELINE), EXTREMES))
    needle = np.abs(x - scipy.ndimage.median_filter(x, max(3, round(NEEDLE * fs) | 1))) > height
    spike = needle | (np.abs(x - blunted) > TALL * height)
    if scipy.ndimage.label(spike)[1] >= PACED:
        spike |= np.abs(x - blunted) > GLIMPSE * height
    spike = scipy.ndimage.maximum_filter1d(spike, width)
    return np.zeros(len(x)) if spike.all() else x - bridge_gaps(np.where(spike, np.nan, x))
