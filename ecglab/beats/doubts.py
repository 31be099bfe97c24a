"""When the rate of the beats that were found may not be the heart's, and how to say so."""

from __future__ import annotations

import numpy as np

from ecglab.beats.detection import Survey
from ecglab.beats.rates import FASTEST, SLOWEST
from ecglab.signal import Signal

SUPPORTED = f"the supported range is {SLOWEST} to {FASTEST} a minute"
FEW = 4  # beats: fewer set aside than this may be anything
SET_ASIDE = 1 / 3  # of all that looks like a beat: losing so many can halve the median rate
CROWDED = 0.27  # s: beats this close, in a rhythm that is otherwise far slower, are halves of one
OFTEN = 0.2  # the share of such steps at which they start to move the median
LONG = 8.0  # s: less may be one pause, which the table shows
MOST_LOST = 0.5  # with this share of the time in long waits, the rest may not speak for the whole


class HeartRateWarning(UserWarning):
    """The beats that were found may not give the true heart rate. The message says why."""


class Doubts:
    """The doubts about a recording, gathered a block at a time. Each kind is told once."""

    def __init__(self) -> None:
        self._places: dict[str, list[str]] = {}

    def add(self, block: Signal, found: Survey, first: int) -> None:
        """Look over the survey of one block, which starts at sample `first` of the recording."""
        span = f"From {first / block.fs:.0f} to {(first + len(block)) / block.fs:.0f} s"
        for kind, sentence in _doubts(block, found).items():
            self._places.setdefault(kind, []).append(f"{span}, {sentence}")

    def sentences(self) -> tuple[str, ...]:
        """A message for each kind of doubt, about the first place where it arose."""
        return tuple(
            first + (f" The like happens in {len(rest)} more of its minutes." if rest else "")
            for first, *rest in self._places.values()
        )


def _doubts(block: Signal, found: Survey) -> dict[str, str]:
    doubts, times, fs = {}, found.beats.samples / block.fs, block.fs
    if len(fast := found.too_fast[found.too_fast > 0]):
        doubts["fast"] = (
            f"the heart rate is too fast to measure: for {len(fast) / fs:.0f} s the trace repeats "
            f"about {np.median(fast):.0f} times a minute, and {SUPPORTED}. No beats were taken "
            "from that part. If this is a person at rest, check the sampling rate."
        )
    aside, recorded = len(found.set_aside), np.count_nonzero(~block.gaps) / fs
    if aside >= max(FEW, SET_ASIDE * (aside + len(times)), recorded * SLOWEST / 60 - len(times)):
        doubts["aside"] = (
            f"the heart rate is doubtful: {aside} waves that repeat like beats were set aside as too "
            f"small, blunt or noisy, and {len(times)} were counted. Look at the trace."
        )
    # The clock stands still in a gap, so that a gap is not taken for a pause.
    clock = np.cumsum(~block.gaps & (found.too_fast == 0)) / fs
    marks = clock[found.beats.samples.astype(int)]
    if len(steps := np.diff(marks)):
        usual, waits = np.median(steps), np.diff(marks, prepend=0, append=clock[-1])
        lost = waits[waits > 60 / SLOWEST].sum()
        if usual > 60 / SLOWEST or usual < 60 / FASTEST:
            doubts["range"] = (
                f"the heart rate is doubtful: it reads {60 / usual:.0f}, and {SUPPORTED}."
            )
        elif np.mean(steps < min(CROWDED, steps.mean() / 1.5)) > OFTEN:
            doubts["crowded"] = (
                "the heart rate is doubtful: many beats are too close to the last to be real, so "
                "P waves, T waves or artefacts may have been counted. Look at the trace."
            )
        elif lost > max(LONG, MOST_LOST * clock[-1]) and not doubts:
            doubts["lost"] = (
                f"the heart rate is doubtful: no beats were found in {lost:.0f} s of it, which may "
                "hold noise, a pause or another rhythm. Look at the trace."
            )
    return doubts
