"""When the rate of the beats that were found may not be the heart's, and how to say so."""

from __future__ import annotations

import numpy as np

from ecglab.beats import candidates, running
from ecglab.beats.detection import Survey
from ecglab.beats.rates import FASTEST, SLOWEST
from ecglab.signal import Array, Signal, bridge_gaps

SUPPORTED = f"the supported range is {SLOWEST} to {FASTEST} a minute"
FEW = 4  # beats: fewer set aside than this may be anything
SET_ASIDE = 0.15  # of all that looks like a beat: losing so many puts the rate out by as much
CROWDED, LONGER = 0.29, 1.2  # s: beats this close, before a step so many times longer, may be one
OFTEN = 0.2  # the share of such steps at which they start to move the median
P_HEIGHT, P_ROUND = 0.3, 0.015  # mV; and s, a wave's height over the range of its slopes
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
    doubts, fs = {}, block.fs
    if len(fast := found.too_fast[found.too_fast > 0]):
        doubts["fast"] = (
            f"the heart rate is too fast to measure: for {len(fast) / fs:.0f} s the trace repeats "
            f"about {np.median(fast):.0f} times a minute, and {SUPPORTED}. No beats were taken "
            "from that part. If this is a person at rest, check the sampling rate."
        )
    # The clock stands still in a gap, so that a gap is not taken for a pause.
    clock = np.cumsum(~block.gaps & (found.too_fast == 0)) / fs
    at = found.beats.samples.astype(int)
    reasons = {"aside": _set_aside(len(found.set_aside), len(at), clock[-1])}
    if len(at) > 1:
        reasons |= _timing(clock[at], clock[-1]) | {"atrial": _atrial(block, found)}
    if doubts or reasons["aside"]:
        reasons["lost"] = ""  # it would only say the same again
    return doubts | {
        kind: f"the heart rate is doubtful: {why}" for kind, why in reasons.items() if why
    }


def _set_aside(aside: int, counted: int, seconds: float) -> str:
    if aside < max(FEW, SET_ASIDE * (aside + counted), seconds * SLOWEST / 60 - counted):
        return ""
    return (
        f"{aside} waves that may be beats were set aside as too small, blunt or noisy, and "
        f"{counted} were counted. Look at the trace."
    )


def _timing(times: Array, seconds: float) -> dict[str, str]:
    steps, waits = np.diff(times), np.diff(times, prepend=0, append=seconds)
    usual, lost = np.median(steps), waits[waits > 60 / SLOWEST].sum()
    if not 60 / FASTEST <= usual <= 60 / SLOWEST:
        return {"range": f"it reads {60 / usual:.0f}, and {SUPPORTED}."}
    if np.sum((steps[:-1] < CROWDED) & (steps[1:] > LONGER * steps[:-1])) > OFTEN * len(steps):
        return {
            "crowded": "many beats are too close to the last to be real, so P waves, T waves or "
            "artefacts may have been counted. Look at the trace."
        }
    if lost > max(LONG, MOST_LOST * seconds):
        return {
            "lost": f"no beats were found in {lost:.0f} s of it, which may hold noise, a pause or "
            "another rhythm. Look at the trace."
        }
    return {}


def _atrial(block: Signal, found: Survey) -> str:
    """The beats may be P waves: they look like those before other beats, or are low and rounded."""
    at, fs = found.beats.samples.astype(int), block.fs
    if len(found.like_p) >= max(FEW, OFTEN * len(at)):
        return f"{len(found.like_p)} of the beats look just like P waves. Look at the trace."
    if block.unit != "mV":
        return ""
    x = running.lowpass(bridge_gaps(block.values) - found.spikes, fs, candidates.TOP)
    height, slopes = (np.median(candidates.heights(at, y, fs)) for y in (x, np.gradient(x) * fs))
    if height < P_HEIGHT and height > P_ROUND * slopes:
        return (
            f"the beats are rounded and only {height:.2g} mV high, so they may be P waves with no "
            "QRS complex. Look at the trace, or at another lead."
        )
    return ""
