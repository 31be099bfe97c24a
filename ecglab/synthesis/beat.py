"""The shape of one beat, and the times of its waves."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ecglab.signal import Array

P, Q, R, S, T = 0.15, -0.12, 1.2, -0.28, 0.32  # mV
Q_TIME, S_TIME = -0.026, 0.028  # s from the R peak
QRS_ONSET, QRS_OFFSET = -0.04, 0.05
PR, PR_PERIOD, PR_POWER = 0.16, 0.7, 0.7  # s; it shortens below this period, by this power of it
PR_SEGMENT = 0.375  # × the PR interval
QTC = 0.40  # s
ST_SEGMENT, T_RISE = 0.4, 0.58  # × the ST interval, and × the T wave: it rises slower than it falls


class Heart(NamedTuple):
    """A recording's rate and length, and the period and ST level that shape its beats."""

    fs: float
    duration: float
    period: float
    st_level: float

    @property
    def times(self) -> Array:
        """The time of each sample."""
        return np.arange(round(self.duration * self.fs), dtype=float) / self.fs

    @property
    def marks(self) -> dict[str, float]:
        """Seconds from the R peak. The QT interval follows Bazett's square-root rule."""
        pr = PR * min(1.0, self.period / PR_PERIOD) ** PR_POWER
        t_offset = QRS_ONSET + QTC * np.sqrt(self.period)
        return {
            "p_onset": QRS_ONSET - pr,
            "p_offset": QRS_ONSET - PR_SEGMENT * pr,
            "qrs_onset": QRS_ONSET,
            "r_time": 0.0,
            "qrs_offset": QRS_OFFSET,
            "t_onset": QRS_OFFSET + ST_SEGMENT * (t_offset - QRS_OFFSET),
            "t_offset": t_offset,
        }

    @property
    def t_peak(self) -> float:
        """Seconds from the R peak."""
        marks = self.marks
        return marks["t_onset"] + T_RISE * (marks["t_offset"] - marks["t_onset"])

    def whole(self, r_times: Array) -> Array:
        """These times on the nearest samples, without any whose beat would not end in time."""
        r_times = np.round(r_times * self.fs) / self.fs
        return r_times[r_times + self.marks["t_offset"] < self.duration]

    def waves(self, r_times: Array, conducted_from: ArrayLike = np.nan) -> pd.DataFrame:
        """The boundaries. Each P wave is where a normal beat at `conducted_from` would have it."""
        return pd.DataFrame(
            {
                name: np.add(conducted_from if name.startswith("p") else r_times, offset)
                for name, offset in self.marks.items()
            },
            index=range(len(r_times)),
        )

    def atria(self, r_times: Array) -> Array:
        """The P waves that normal beats at these times have."""
        start, stop = self.marks["p_onset"], self.marks["p_offset"]
        return self.draw([(start, 0), ((start + stop) / 2, P), (stop, 0), (QRS_ONSET, 0)], r_times)

    def ventricles(self, r_times: Array) -> Array:
        """QRS complexes and T waves."""
        marks, level = self.marks, self.st_level
        corners = [(QRS_ONSET, 0), (Q_TIME, Q), (0, R), (S_TIME, S), (QRS_OFFSET, level)]
        corners += [(marks["t_onset"], level), (self.t_peak, T + level / 2), (marks["t_offset"], 0)]
        return self.draw(corners, r_times)

    def draw(self, corners: list[tuple[float, float]], r_times: Array) -> Array:
        """At each time, half-cosine ramps from each (seconds later, mV) corner to the next."""
        times, heights = np.transpose(corners)
        offsets = np.arange(np.ceil(times[0] * self.fs), np.floor(times[-1] * self.fs)).astype(int)
        numbers = np.arange(len(times))
        corner, fraction = np.divmod(np.interp(offsets / self.fs, times, numbers), 1)
        shape = np.interp(corner + (1 - np.cos(np.pi * fraction)) / 2, numbers, heights)
        values = np.zeros(round(self.duration * self.fs))
        for r_time in r_times:
            where = round(r_time * self.fs) + offsets
            values[where[where < len(values)]] += shape[where < len(values)]
        return values
