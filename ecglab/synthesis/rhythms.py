"""Rhythms that a cleaner can erase or a detector miscount (lesson 08).

Each takes the times at which a healthy heart would have beaten, and gives the trace in two parts:
the finding, which makes the diagnosis, and the rest. `synthesis.ecg` describes them.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy.signal
from numpy.random import Generator

from ecglab.signal import Array
from ecglab.synthesis.beat import Heart

FIRST = 0.4  # s: the first R peak
ESCAPE = 1.57  # s: ventricles left to themselves beat about 38 times a minute
WENCKEBACH = (0, 0.07, 0.11, np.nan)  # s added to each PR interval in turn; NaN is a blocked beat
NOW_AND_THEN = 6  # beats
IRREGULAR = 0.35  # × the period, to either side
F_SIZE, F_HZ, F_SWING, F_SWING_HZ = 0.06, 6.3, 0.7, 0.27  # mV, and Hz: the f waves' rate wanders
# mV, Hz, and the share of a tooth that rises.
FLUTTER_SIZE, FLUTTER_HZ, FLUTTER_RISE = 0.12, 4.9, 0.3
ALTERNANS = 0.05  # mV
EPISODE, RAISED = 4, 0.2  # beats, and mV
SMALL_BEATS, COUPLING = 0.3, 0.62  # × the usual size; and × the period, to the ventricular beat
# A ventricular beat's corners at 72 a minute, in s and mV: it is wide, with an opposite T wave.
VENTRICULAR = [
    (-0.07, 0),
    (-0.045, 0.15),
    (0, -1.2),
    (0.07, 0.05),
    (0.12, 0.1),
    (0.24, 0.4),
    (0.34, 0),
]
LOW_R, TALL_T = 0.45, 1.0  # × the usual size, and mV more
SPIKE, SPIKE_WIDTH = 6.0, 0.002  # mV and s


class Parts(NamedTuple):
    rest: Array
    finding: Array
    waves: pd.DataFrame


def _sinus(heart: Heart, due: Array, rng: Generator | None = None) -> Parts:
    rest = heart.atria(due) + heart.ventricles(due)
    return Parts(rest, np.zeros(len(rest)), heart.waves(due, due))


def _complete_block(heart: Heart, due: Array, rng: Generator) -> Parts:
    beats = heart.whole(np.arange(FIRST + ESCAPE / 4, heart.duration, ESCAPE))
    return Parts(heart.ventricles(beats), heart.atria(due), heart.waves(beats))


def _wenckebach(heart: Heart, due: Array, rng: Generator) -> Parts:
    late = due + np.resize(WENCKEBACH, len(due))
    beats = heart.whole(late)
    waves = heart.waves(beats, due[~np.isnan(late)][: len(beats)])
    return Parts(heart.ventricles(beats), heart.atria(due), waves)


def _mobitz(heart: Heart, due: Array, rng: Generator) -> Parts:
    blocked = _now_and_then(due)
    return _sinus(heart, np.setdiff1d(due, blocked))._replace(finding=heart.atria(blocked))


def _fibrillation(heart: Heart, due: Array, rng: Generator) -> Parts:
    swing = F_SWING / F_SWING_HZ * np.sin(2 * np.pi * F_SWING_HZ * heart.times)
    return _irregular(heart, F_SIZE * np.sin(2 * np.pi * F_HZ * heart.times + swing), rng)


def _flutter(heart: Heart, due: Array, rng: Generator) -> Parts:
    teeth = scipy.signal.sawtooth(2 * np.pi * FLUTTER_HZ * heart.times, FLUTTER_RISE)
    return _irregular(heart, FLUTTER_SIZE * teeth, rng)


def _alternans(heart: Heart, due: Array, rng: Generator) -> Parts:
    change = _t_waves(heart, due[::2], ALTERNANS) - _t_waves(heart, due[1::2], ALTERNANS)
    return _sinus(heart, due)._replace(finding=change)


def _inverted_p(heart: Heart, due: Array, rng: Generator) -> Parts:
    return _sinus(heart, due)._replace(finding=-2 * heart.atria(_now_and_then(due)))


def _brief_st(heart: Heart, due: Array, rng: Generator) -> Parts:
    episode = due[max(0, len(due) - EPISODE) // 2 :][:EPISODE]
    raised = heart._replace(st_level=heart.st_level + RAISED).ventricles(episode)
    return _sinus(heart, due)._replace(finding=raised - heart.ventricles(episode))


def _bigeminy(heart: Heart, due: Array, rng: Generator) -> Parts:
    normal = _sinus(heart, due[::2])
    early = heart.whole(due[::2] + COUPLING * heart.period)
    stretch = min(1.0, np.sqrt(heart.period * 72 / 60))
    corners = [(stretch * time, height) for time, height in VENTRICULAR]
    start, _, _, j_point, t_onset, _, stop = (time for time, _ in corners)
    wide = heart.waves(early).assign(
        qrs_onset=early + start,
        qrs_offset=early + j_point,
        t_onset=early + t_onset,
        t_offset=early + stop,
    )
    waves = pd.concat([normal.waves, wide]).sort_values("r_time", ignore_index=True)
    return Parts(SMALL_BEATS * normal.rest, heart.draw(corners, early), waves)


def _tall_t(heart: Heart, due: Array, rng: Generator) -> Parts:
    rest = heart.atria(due) + LOW_R * heart.ventricles(due)
    return Parts(rest, _t_waves(heart, due, TALL_T), heart.waves(due, due))


def _paced(heart: Heart, due: Array, rng: Generator) -> Parts:
    normal, width = _sinus(heart, due), max(1, round(SPIKE_WIDTH * heart.fs))
    ends = np.round((due + heart.marks["p_onset"]) * heart.fs).astype(int)
    normal.finding[ends[:, None] - np.arange(width)] = SPIKE
    return normal


def _now_and_then(due: Array) -> Array:
    return due[NOW_AND_THEN - 2 :: NOW_AND_THEN]


def _t_waves(heart: Heart, beats: Array, height: float) -> Array:
    marks = heart.marks
    return heart.draw(
        [(marks["t_onset"], 0), (heart.t_peak, height), (marks["t_offset"], 0)], beats
    )


def _irregular(heart: Heart, finding: Array, rng: Generator) -> Parts:
    shares = rng.uniform(1 - IRREGULAR, 1 + IRREGULAR, int(2 * heart.duration / heart.period) + 1)
    steps = np.maximum(heart.period * shares, heart.marks["t_offset"] - heart.marks["qrs_onset"])
    beats = heart.whole(FIRST + np.cumsum(steps) - steps[0])
    return Parts(heart.ventricles(beats), finding, heart.waves(beats))


MAKERS: dict[str, Callable[[Heart, Array, Generator], Parts]] = {
    "sinus": _sinus,
    "complete block": _complete_block,
    "Wenckebach": _wenckebach,
    "Mobitz II": _mobitz,
    "fibrillation": _fibrillation,
    "flutter": _flutter,
    "alternans": _alternans,
    "inverted P": _inverted_p,
    "brief ST rise": _brief_st,
    "bigeminy": _bigeminy,
    "tall T": _tall_t,
    "paced": _paced,
}
