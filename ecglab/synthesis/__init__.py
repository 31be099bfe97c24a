"""A made-up ECG whose every sample and wave boundary is known, to score methods on (lesson 00)."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ecglab.signal import Signal, positive
from ecglab.synthesis.beat import Heart
from ecglab.synthesis.rhythms import FIRST, MAKERS, Parts

__all__ = ["RHYTHMS", "Synthetic", "ecg", "finding"]

RHYTHMS = tuple(MAKERS)


class Synthetic(NamedTuple):
    """A synthetic ECG and its answers.

    `waves` has a row for each beat, with the times in seconds of ``p_onset``, ``p_offset``,
    ``qrs_onset``, ``r_time``, ``qrs_offset``, ``t_onset`` and ``t_offset``. The first two are NaN
    for a beat that no P wave set off.
    """

    signal: Signal
    waves: pd.DataFrame


def ecg(
    fs: float,
    duration: float = 10.0,
    heart_rate: float = 72.0,
    st_level: float = 0.0,
    variability: float = 0.03,
    seed: int = 0,
    rhythm: str = "sinus",
) -> Synthetic:
    """A lead-II-like ECG in mV, exactly 0 between its waves. It holds whole beats only.

    Parameters
    ----------
    heart_rate
        Beats per minute, from 30 to 180. The PR and QT intervals shorten as it rises.
    st_level
        The height of the ST segment in mV.
    variability
        The spread of the time between beats, as a fraction, from 0 to 0.2.
    rhythm
        One of `RHYTHMS`. In the three heart blocks, `heart_rate` is the rate of the P waves.

        - "complete block": no P wave gets through, and the ventricles keep their own slow time
        - "Wenckebach": each P wave takes longer to get through than the last, until one fails
        - "Mobitz II": now and then a P wave fails to get through, with no warning
        - "fibrillation": the atria quiver, and the beats come at random
        - "flutter": the atria race in a circle, and a varying share of their waves gets through
        - "alternans": the T wave is taller and shorter by turns
        - "inverted P": now and then a beat starts low in the atria, and its P wave is upside down
        - "brief ST rise": the ST segment is 0.2 mV higher for four beats in the middle
        - "bigeminy": each normal beat, small in this lead, is followed by a large ventricular one
        - "tall T": a peaked T wave, twice as tall as the R wave
        - "paced": a pacemaker starts each P wave with a spike
    """
    parts = _parts(fs, duration, heart_rate, st_level, variability, seed, rhythm)
    return Synthetic(Signal(parts.rest + parts.finding, fs), parts.waves)


def finding(
    fs: float,
    duration: float = 10.0,
    heart_rate: float = 72.0,
    st_level: float = 0.0,
    variability: float = 0.03,
    seed: int = 0,
    rhythm: str = "sinus",
) -> Signal:
    """The part of `ecg`, given the same arguments, that makes its diagnosis: the f waves, say."""
    return Signal(_parts(fs, duration, heart_rate, st_level, variability, seed, rhythm).finding, fs)


def _parts(
    fs: float,
    duration: float,
    heart_rate: float,
    st_level: float,
    variability: float,
    seed: int,
    rhythm: str,
) -> Parts:
    fs, duration = positive(fs, "The sampling rate"), positive(duration, "The duration")
    if not 30 <= heart_rate <= 180:
        raise ValueError(f"The heart rate must be from 30 to 180 per minute, not {heart_rate}.")
    if not 0 <= variability <= 0.2:
        raise ValueError(f"The variability must be from 0 to 0.2, not {variability}.")
    if not np.isfinite(st_level):
        raise ValueError(f"The ST level must be a number of mV, not {st_level}.")
    if rhythm not in RHYTHMS:
        raise ValueError(f"There is no rhythm {rhythm!r}. Choose from {', '.join(RHYTHMS)}.")
    heart, rng = Heart(fs, duration, 60 / heart_rate, st_level), np.random.default_rng(seed)
    jitter = rng.normal(size=int(2 * duration / heart.period) + 2).clip(-2, 2)
    shortest = heart.marks["t_offset"] - heart.marks["p_onset"]
    steps = np.maximum(heart.period * (1 + variability * jitter), shortest)
    return MAKERS[rhythm](heart, heart.whole(FIRST + np.cumsum(steps) - steps[0]), rng)
