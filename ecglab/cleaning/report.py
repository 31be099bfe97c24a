"""What `clean` tells of its work, added up a block at a time."""

import statistics
from dataclasses import dataclass

import numpy as np

from ecglab.beats import candidates, running, stretches
from ecglab.beats.doubts import Doubts, HeartRateWarning
from ecglab.beats.stretches import Stretches
from ecglab.cleaning.stages import PLAIN_HIGHPASS, Done
from ecglab.signal import Signal

GIVEN_UP = 0.1  # motion is heavy where this share of the small waves is removed with it,
WHILE = 2.0  # s: on average over this time
PIECE = (
    60  # s: what was removed is measured a piece at a time, so that a slow offset does not count
)
ERASED = (
    "there was heavy motion. Small waves that are not tied to the beats, such as blocked P waves or "
    "fibrillation waves, may have been removed with it. Look at the recorded trace there."
)


class MotionWarning(UserWarning):
    """`clean` removed heavy motion, and may have removed small waves of the heart's with it."""


@dataclass(frozen=True, repr=False)
class Report:
    """What `clean` did. `protected` is the share of the time that it left almost as recorded.

    `other_hum` is the frequency of a steady line that was not the mains. `warnings` are sentences.
    `motion` holds the start and stop, in s, of each stretch where small waves may have been erased,
    and `doubtful` those of each stretch where the heart rate is in doubt.
    """

    mains: int | None
    typical_beats: int
    odd_beats: int
    protected: float
    removed_rms: float
    unit: str
    other_hum: float | None = None
    warnings: tuple[str, ...] = ()
    motion: Stretches = ()
    doubtful: Stretches = ()

    def __repr__(self) -> str:
        lines = [
            f"Mains hum: {f'{self.mains} Hz, subtracted' if self.mains else 'none found'}.",
            f"Another steady line: {self.other_hum:.1f} Hz, subtracted." if self.other_hum else "",
            f"Beats: {self.typical_beats} averaged with similar beats, {self.odd_beats} kept as they were.",
            f"Only lightly filtered, because no averaged beat fitted: {100 * self.protected:.0f} % of the time.",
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
        self.signal, self.doubts = signal, Doubts()
        self.mains: list[int] = []
        self.others: list[float] = []
        self.motion: Stretches = ()
        self.typical = self.odd = self.valid = 0
        self.protected = 0.0

    def add(self, block: Signal, first: int, own: slice, done: Done) -> None:
        """Count the `own` samples of a block, which starts at sample `first` of the signal."""
        steps, start, stop = done.steps, own.start - first, own.stop - first
        self.mains += [steps.mains] if steps.mains else []
        self.others += [done.other_hum] if done.other_hum else []
        if block.fs >= candidates.LEAST_RATE:
            self.doubts.add(block, done.survey, first, own)
        heavy = (running.smooth(done.in_motion, WHILE * block.fs) > GIVEN_UP) & ~block.gaps
        self.motion += stretches.where(heavy[start:stop], block.fs, own.start)
        family = steps.beats.family[(steps.beats.samples >= start) & (steps.beats.samples < stop)]
        self.typical += int(np.sum(family >= 0))
        self.odd += int(np.sum(family < 0))
        present = ~block.gaps[start:stop]
        self.valid += int(present.sum())
        self.protected += steps.protected[start:stop][present].sum()

    def warnings(self) -> list[Warning]:
        """What must be said of the blocks that were added, with or without a report."""
        if self.signal.fs < candidates.LEAST_RATE:
            return [UserWarning(too_coarse(self.signal.fs))]
        said: list[Warning] = [HeartRateWarning(doubt) for doubt in self.doubts.sentences()]
        if motion := stretches.joined(self.motion):
            said.append(MotionWarning(f"{stretches.in_words(motion)}, {ERASED}"))
        return said

    def report(self, output: Signal) -> Report:
        """The report on all the blocks that were added, which made this `output`."""
        return Report(
            statistics.mode(self.mains) if self.mains else None,
            self.typical,
            self.odd,
            float(self.protected / max(self.valid, 1)),
            _removed_rms(self.signal, output),
            output.unit,
            statistics.median_low(self.others) if self.others else None,
            tuple(map(str, self.warnings())),
            stretches.joined(self.motion),
            self.doubts.stretches(),
        )


def _removed_rms(signal: Signal, output: Signal) -> float:
    energy, count = 0.0, 0
    for piece, _, own in running.blocks(signal, PIECE, 0):
        if len(removed := (piece.values - output.values[own])[~piece.gaps]):
            energy, count = energy + len(removed) * removed.var(), count + len(removed)
    return float(energy / max(count, 1)) ** 0.5
