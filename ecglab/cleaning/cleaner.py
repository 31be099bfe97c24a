"""The steps of `clean` in order, a minute of signal at a time."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import Literal, NamedTuple, overload

import numpy as np
from joblib import Parallel, delayed

from ecglab import running
from ecglab.beats import detection
from ecglab.cleaning import bands, hum, model, unusual
from ecglab.signal import Array, Signal, bridge_gaps

BLOCK, MARGIN, FADE = 60, 4, 1  # s


class Steps(NamedTuple):
    """What `clean` made of a signal. The output is `averaged` + `unusual` + `variation`."""

    mains: int | None
    hum: Signal
    beats: detection.Beats
    averaged: Signal
    protected: Array
    unusual: Signal
    variation: Signal
    output: Signal


@dataclass(frozen=True, repr=False)
class Report:
    """What `clean` did. `protected` is the share of the time that it left almost as recorded."""

    mains: int | None
    typical_beats: int
    odd_beats: int
    protected: float
    removed_rms: float
    unit: str

    def __repr__(self) -> str:
        return (
            f"Mains hum: {f'{self.mains} Hz, subtracted' if self.mains else 'none found'}.\n"
            f"Beats: {self.typical_beats} averaged with their like, {self.odd_beats} kept as they were.\n"
            f"Only lightly filtered, for want of a typical beat: {100 * self.protected:.0f} % of the time.\n"
            f"Removed: {self.removed_rms:.2f} {self.unit} RMS."
        )


@overload
def clean(signal: Signal, *, report: Literal[False] = False) -> Signal: ...
@overload
def clean(signal: Signal, *, report: Literal[True]) -> tuple[Signal, Report]: ...
def clean(signal: Signal, *, report: bool = False) -> Signal | tuple[Signal, Report]:
    """Remove hum, wander, muscle noise and motion from an ECG (lesson 08).

    The output has the same length, unit and gaps, and no delay. With `report`, a `Report` comes
    too. It needs at least 1 s of signal, and does best with ten beats or more.
    """
    _check(signal)
    fade = round(FADE * signal.fs)
    output, ramp = np.empty(len(signal)), np.linspace(0, 1, fade)
    mains: Counter[int] = Counter()
    typical = odd = valid = 0
    protected = removed = 0.0
    tasks = (delayed(_work)(*block) for block in running.blocks(signal, BLOCK, MARGIN))
    threads = 2 if signal.duration > 3 * BLOCK else 1  # NumPy lets go of the interpreter's lock
    with running.small_matrices():
        for block, first, own, done in Parallel(threads, "threading", return_as="generator")(tasks):
            start, stop = own.start - first, own.stop - first
            new = done.output.values[start : stop + fade].copy()
            if own.start:  # fade in over the previous block's overrun
                new[:fade] = ramp * new[:fade] + (1 - ramp) * output[own.start : own.start + fade]
            output[own.start : own.start + len(new)] = new

            mains.update([done.mains] if done.mains else [])
            family = done.beats.family[(done.beats.samples >= start) & (done.beats.samples < stop)]
            typical, odd = typical + int(np.sum(family >= 0)), odd + int(np.sum(family < 0))
            present = np.flatnonzero(~block.gaps[start:stop]) + start
            if len(present):
                valid += len(present)
                protected += done.protected[present].sum()
                removed += len(present) * (block - done.output).values[present].var()
    output.flags.writeable = False  # so that the Signal takes it without a copy
    cleaned = signal.with_values(output)
    if not report:
        return cleaned
    found, valid = max(mains, key=mains.__getitem__, default=None), max(valid, 1)
    return cleaned, Report(
        found, typical, odd, protected / valid, (removed / valid) ** 0.5, signal.unit
    )


def steps(signal: Signal) -> Steps:
    """Clean up to two minutes of signal in one piece, and return every stage."""
    _check(signal)
    if signal.duration > 2 * BLOCK:
        raise ValueError(
            f"steps takes up to {2 * BLOCK} s, not {signal.duration:g} s. Crop it, or use clean."
        )
    fs, gaps, nothing = signal.fs, signal.gaps, np.zeros(len(signal))
    flat = gaps.all() or np.ptp(signal.values[~gaps]) == 0

    mains = None if flat else hum.mains_frequency(signal)
    humming = hum.estimate_hum(signal, mains) if mains else nothing
    beats = detection.sort_beats(signal - humming)
    averaged, own, variation, protected = nothing, nothing, nothing, nothing + 1
    if not flat:
        x = bridge_gaps(signal.values - humming)
        x -= np.median(x)
        typical, count = beats.family >= 0, nothing + 1
        if typical.sum() >= 3:
            averaged, count = model.average_beats(
                x, ~gaps, fs, beats.samples[typical], beats.family[typical]
            )
        left = bridge_gaps(np.where(gaps, np.nan, x - averaged))
        protected = unusual.protection(averaged, left, fs, beats)
        own = unusual.as_recorded(left, protected, fs)
        left -= own + np.median(left - own)
        averaged, variation = bands.shrink(
            averaged, count, left, fs, averaged.var() or own.var() or x.var()
        )

    def wrap(values: Array) -> Signal:
        return signal.with_values(np.where(gaps, np.nan, values))

    output = wrap(averaged + own + variation)
    return Steps(
        mains, wrap(humming), beats, wrap(averaged), protected, wrap(own), wrap(variation), output
    )


def _work(block: Signal, first: int, own: slice) -> tuple[Signal, int, slice, Steps]:
    return block, first, own, steps(block)


def _check(signal: Signal) -> None:
    detection.check_rate(signal)
    if signal.duration < 1:
        raise ValueError(
            f"Cleaning needs at least 1 s of signal; this one has {signal.duration:.2g} s."
        )
