"""Run a filter on samples as they arrive (lesson 11)."""

import numpy as np
import scipy.signal
from numpy.typing import ArrayLike

from ecglab.signal import Array, Signal, bridge_gaps

CATCH_UP = 100_000  # samples of a gap that are filtered at once, so that a long one needs no memory


class Stream:
    """A filter and its memory. Make one with `Filter.stream`, and give it chunks with `push`.

    However the samples are split, the output is that of `Filter.apply` on the whole.

    That holds for gaps too. A missing sample, NaN, comes straight back as NaN, and the filter waits,
    since it cannot know where the gap will end. When the next real sample arrives, it first catches
    up along a straight line to that sample.
    """

    def __init__(self, fs: float, taps: Array, sections: Array) -> None:
        self._fs, self._taps, self._sections = fs, taps, sections.copy()
        self._inputs, self._state = np.zeros(len(taps) - 1), np.zeros((len(sections), 2))
        self._last, self._waiting = (
            np.nan,
            0,
        )  # the last real sample, and how many are missing since

    def push(self, values: ArrayLike) -> Array:
        """Filter the next samples: none, one or many. Bad ones are refused, and change nothing."""
        if isinstance(values, Signal) and not np.isclose(values.fs, self._fs):
            raise ValueError(
                f"This stream runs at {self._fs:g} Hz, but the chunk has {values.fs:g} Hz."
            )
        if np.size(values) == 0:
            return np.empty(0)
        x = Signal(np.atleast_1d(values), self._fs).values
        real, output = np.flatnonzero(~np.isnan(x)), np.full(len(x), np.nan)
        if not len(real):
            self._waiting += len(x)
            return output
        first, last = real[0], real[-1]
        self._catch_up(self._waiting + first, x[first])
        output[real] = self._run(bridge_gaps(x[first : last + 1]))[real - first]
        self._last, self._waiting = x[last], len(x) - 1 - last
        return output

    def _catch_up(self, missing: int, value: float) -> None:
        start = value if np.isnan(self._last) else self._last
        for done in range(0, missing, CATCH_UP):
            steps = np.arange(done, min(done + CATCH_UP, missing)) + 1
            self._run(start + (value - start) * steps / (missing + 1))

    def _run(self, x: Array) -> Array:
        known = np.concatenate([self._inputs, x])
        self._inputs = known[len(x) :].copy()
        y = np.convolve(known, self._taps, "valid")
        if len(self._sections):
            y, self._state = scipy.signal.sosfilt(self._sections, y, zi=self._state)
        return np.asarray(y, dtype=float)
