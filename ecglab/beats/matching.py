"""Score a detector against known beats (lesson 10)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ecglab.signal import Array, positive


class Match(NamedTuple):
    """The times in s of the detections that hit a beat, the beats missed, and the false beats."""

    hits: Array
    missed: Array
    false: Array

    @property
    def sensitivity(self) -> float:
        """The percentage of the true beats that were found."""
        return _percent(len(self.hits), len(self.missed))

    @property
    def predictivity(self) -> float:
        """The percentage of the detections that were true beats."""
        return _percent(len(self.hits), len(self.false))

    def __repr__(self) -> str:
        return (
            f"{len(self.hits)} hits, {len(self.missed)} missed, {len(self.false)} false: "
            f"sensitivity {self.sensitivity:.1f} %, positive predictivity {self.predictivity:.1f} %"
        )


def match(truth: ArrayLike, found: ArrayLike, tolerance: float = 0.15) -> Match:
    """Pair each true beat with at most one detection within `tolerance`. All are in seconds."""
    tolerance = positive(tolerance, "The tolerance")
    truth, found = _times(truth, "true beats"), _times(found, "detections")
    seen, right = np.zeros(len(truth), dtype=bool), np.zeros(len(found), dtype=bool)
    i = j = 0
    while i < len(truth) and j < len(found):
        if abs(truth[i] - found[j]) <= tolerance:
            seen[i] = right[j] = True
            i, j = i + 1, j + 1
        elif truth[i] < found[j]:
            i += 1
        else:
            j += 1
    return Match(found[right], truth[~seen], found[~right])


def _times(values: ArrayLike, what: str) -> Array:
    times = np.asarray(values, dtype=float)
    if times.ndim != 1 or not np.isfinite(times).all():
        raise ValueError(f"The {what} must be one row of times in seconds, with no NaN.")
    return np.sort(times)


def _percent(right: int, wrong: int) -> float:
    return 100 * right / (right + wrong) if right + wrong else np.nan
