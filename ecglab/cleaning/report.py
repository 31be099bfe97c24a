"""What `clean` tells of its work, added up a block at a time."""

from __future__ import annotations

import statistics
from dataclasses import dataclass

import numpy as np

from ecglab.beats import candidates
from ecglab.beats.doubts import Doubts
from ecglab.cleaning.stages import PLAIN_HIGHPASS, Done
from ecglab.signal import Signal

MUCH_MOTION = 0.1  # the share of the time from which it is worth a warning


@dataclass(frozen=True, repr=False)
class Report:
    """What `clean` did. `protected` is the share of the time that it left almost as recorded.

    `other_hum` is the frequency of a steady line that was not the mains. `warnings` are sentences.
    """

    mains: int | None
    typical_beats: int
    odd_beats: int
    protected: float
    removed_rms: float
    unit: str
    other_hum: float | None = None
    warnings: tuple[str, ...] = ()

    def __repr__(self) -> str:
        lines = [
            f"Mains hum: {f'{self.mains} Hz, subtracted' if self.mains else 'none found'}.",
            f"Another steady line: {self.other_hum:.1f} Hz, subtracted." if self.other_hum else "",
            f"Beats: {self.typical_beats} averaged with their like, {self.odd_beats} kept as they were.",
            f"Only lightly filtered, for want of a typical beat: {100 * self.protected:.0f} % of the time.",
            f"Removed: {rms_text(self.removed_rms)} {self.unit} RMS.",
            *(f"Warning: {sentence}" for sentence in self.warnings),
        ]
        return "\n".join(filter(None, lines))


def rms_text(size: float) -> str:
    """Two decimals, or two significant figures where those show more."""
    return f"{size:.2f}" if size >= 0.1 else f"{size:.2g}"


def too_coarse(fs: float) -> str:
    """What to say of a signal that gets only plain filtering."""
    return (
        f"At {fs:g} Hz a QRS complex has too few samples to be found, which takes about 100 Hz. Only "
        f"plain filtering was done: a {PLAIN_HIGHPASS:g} Hz zero-phase high-pass, and any steady hum."
    )


class Tally:
    """The report on a signal so far."""

    def __init__(self, signal: Signal) -> None:
        self.fs, self.unit, self.doubts = signal.fs, signal.unit, Doubts()
        self.mains: list[int] = []
        self.others: list[float] = []
        self.typical = self.odd = self.valid = 0
        self.protected = self.removed = self.in_motion = 0.0

    def add(self, block: Signal, first: int, own: slice, done: Done) -> None:
        """Count the `own` samples of a block, which starts at sample `first` of the signal."""
        steps, start, stop = done.steps, own.start - first, own.stop - first
        self.mains += [steps.mains] if steps.mains else []
        self.others += [done.other_hum] if done.other_hum else []
        self.doubts.add(block, done.survey, first)
        family = steps.beats.family[(steps.beats.samples >= start) & (steps.beats.samples < stop)]
        self.typical += int(np.sum(family >= 0))
        self.odd += int(np.sum(family < 0))
        if len(present := np.flatnonzero(~block.gaps[start:stop]) + start):
            self.valid += len(present)
            self.protected += steps.protected[present].sum()
            self.in_motion += done.in_motion[present].sum()
            self.removed += len(present) * (block - steps.output).values[present].var()

    def report(self) -> Report:
        """The report on all the blocks that were added."""
        valid, warnings = max(self.valid, 1), list(self.doubts.sentences())
        if self.fs < candidates.LEAST_RATE:
            warnings.append(too_coarse(self.fs))
        if self.in_motion / valid > MUCH_MOTION:
            warnings.append(
                f"For {100 * self.in_motion / valid:.0f} % of the time there was heavy motion. Small "
                "waves that are not tied to the beats may have been removed with it."
            )
        return Report(
            statistics.mode(self.mains) if self.mains else None,
            self.typical,
            self.odd,
            float(self.protected / valid),
            float(self.removed / valid) ** 0.5,
            self.unit,
            statistics.median_low(self.others) if self.others else None,
            tuple(warnings),
        )
