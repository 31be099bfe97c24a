"""Find steady lines in a spectrum, and tell them from the harmonics of a regular heart."""

from typing import Any

import numpy as np
import scipy.fft
import scipy.signal

from ecglab import metrics
from ecglab.beats import running
from ecglab.signal import Array, Signal, bridge_gaps

STANDS_OUT = 9.0  # dB above its neighbours, for a line to count
DRIFT = 1.0  # Hz: how far a line may be from where it is sought
SKIRT = 3.0  # dB: with a point so much higher close by, it is only the skirt of another line
SEARCH, FINELY = 1.5, 0.02  # Hz: how far, and how finely, its exact frequency is sought
NEIGHBOURS = (2.0, 6.0)  # Hz to each side
# A regular heart makes a comb of lines, a heart rate apart. A line with a rival on both sides is
# one of its teeth.
RIVALS = (3.0, 15.5)  # Hz to each side: past the line's skirt, and as far as a mouse's next tooth
TOOTH = 6.0  # dB: a rival stands out by this much, and the two are within this of the line

FOREIGN = 14.0  # Hz: a steady line below this can be the heart's own, in flutter or a fast rhythm
ALONE = 10.0  # dB: so there it must be this far above all else from half its frequency up, as no harmonic of a heartbeat is
QRS_CUT = 3.0  # × the usual size: clipping here spares any steady line, and cuts the QRS complexes


def mains_frequency(signal: Signal) -> int | None:
    """50 or 60, whichever has the stronger line within 1 Hz of it, or None if neither has one."""
    hz, db = metrics.spectrum(signal)
    found = [mains for mains in (50, 60) if is_line(hz, db, mains)]
    return max(found, key=lambda mains: db[np.abs(hz - mains) <= DRIFT].max(), default=None)


def other_line(signal: Signal, lowest: float = FOREIGN) -> float | None:
    """The frequency of a steady line above `lowest`, such as a railway's 16.7 Hz, or None.

    Down there the QRS complexes would hide it, so they are cut down first. It must then be the
    highest peak of all, which no harmonic of a flutter wave is.
    """
    x = bridge_gaps(signal.values)
    fast = x - running.lowpass(x, signal.fs, lowest / 2)
    limit = QRS_CUT * np.median(np.abs(fast))
    hz, db = metrics.spectrum(signal.with_values(fast.clip(-limit, limit)))
    peaks, _ = scipy.signal.find_peaks(db, prominence=STANDS_OUT)
    if not len(peaks) or limit < running.ROUNDING * np.ptp(x):
        return None
    top = hz[peaks[db[peaks].argmax()]]
    rest = db[(np.abs(hz - top) > DRIFT) & (hz > top / 2 - DRIFT)]
    if top < FOREIGN and db[peaks].max() - rest.max(initial=-np.inf) < ALONE:
        return None
    return exact_frequency(fast, signal.fs, top) if top >= lowest and is_line(hz, db, top) else None


def exact_frequency(x: Array, fs: float, near: float) -> float:
    """The strongest frequency within `SEARCH` of `near`."""
    size = scipy.fft.next_fast_len(max(len(x), round(fs / FINELY)))
    hz = scipy.fft.rfftfreq(size, 1 / fs)
    return float(hz[np.argmax(np.abs(scipy.fft.rfft(x, size)) * (np.abs(hz - near) < SEARCH))])


def is_line(hz: Array, db: Array, centre: float) -> bool:
    """Whether the spectrum near `centre` stands above that on both sides, and is no comb's tooth."""

    def sides(span: tuple[float, float], among: Any = slice(None)) -> list[Array]:
        away = [side * (hz[among] - centre) for side in (-1, 1)]
        return [db[among][(span[0] < a) & (a < span[1])] for a in away]

    if not all(len(side) for side in sides(NEIGHBOURS)):
        return False
    top = db[np.abs(hz - centre) <= DRIFT].max()
    if db[np.abs(hz - centre) <= RIVALS[0]].max() > top + SKIRT:
        return False
    if top - max(np.median(side) for side in sides(NEIGHBOURS)) <= STANDS_OUT:
        return False
    rivals = sides(RIVALS, scipy.signal.find_peaks(db, prominence=TOOTH)[0])
    return bool(top - np.mean([side.max(initial=-np.inf) for side in rivals]) > TOOTH)
