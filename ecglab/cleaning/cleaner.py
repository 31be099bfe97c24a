"""`clean`, which takes a signal of any length through the steps a minute at a time."""

from __future__ import annotations

import warnings
from typing import Literal, overload

import numpy as np

from ecglab.beats import candidates, running
from ecglab.cleaning import stages
from ecglab.cleaning.report import Report, Tally, too_coarse
from ecglab.cleaning.stages import Steps
from ecglab.signal import Signal, check_signal

BLOCK, MARGIN, FADE = 60, 4, 1  # s: blocks overlap, and each fades in over the end of the last
SHORTEST = 1  # s
LEAST_RATE = 10  # Hz: below this not even the rhythm shows


@overload
def clean(signal: Signal, *, report: Literal[False] = False) -> Signal: ...
@overload
def clean(signal: Signal, *, report: Literal[True]) -> tuple[Signal, Report]: ...
def clean(signal: Signal, *, report: bool = False) -> Signal | tuple[Signal, Report]:
    """Remove hum, wander, muscle noise and motion from an ECG (lesson 08).

    The output has the same length, unit and gaps, and no delay. With `report`, a `Report` comes
    too. It needs at least 1 s of signal, and does best with ten beats or more. Below about 100 Hz
    it removes only wander and hum, and says so in the report or, without one, in a warning.
    """
    _check(signal)
    fade = round(FADE * signal.fs)
    output, ramp, tally = np.empty(len(signal)), np.linspace(0, 1, fade), Tally(signal)
    for block, first, own, done in running.each_block(stages.run, signal, BLOCK, MARGIN, threads=2):
        new = done.steps.output.values[own.start - first : own.stop - first + fade].copy()
        if own.start:
            new[:fade] = ramp * new[:fade] + (1 - ramp) * output[own.start : own.start + fade]
        output[own.start : own.start + len(new)] = new
        tally.add(block, first, own, done)
    output.flags.writeable = False  # so that the Signal takes it without a copy
    if report:
        return signal.with_values(output), tally.report()
    if signal.fs < candidates.LEAST_RATE:
        warnings.warn(too_coarse(signal.fs), stacklevel=2)
    return signal.with_values(output)


def steps(signal: Signal) -> Steps:
    """Clean up to two minutes of signal in one piece, and return every stage."""
    _check(signal)
    if signal.duration > 2 * BLOCK:
        raise ValueError(
            f"steps takes up to {2 * BLOCK} s, not {signal.duration:g} s. Crop it, or use clean."
        )
    return stages.run(signal).steps


def _check(signal: Signal) -> None:
    check_signal(signal)
    check_rate(signal)
    if signal.duration < SHORTEST:
        raise ValueError(
            f"Cleaning needs at least {SHORTEST} s of signal; this one has {signal.duration:.2g} s."
        )


def check_rate(signal: Signal) -> None:
    """Refuse a rate at which no ECG can have been recorded."""
    if signal.fs < LEAST_RATE:
        raise ValueError(
            f"No ECG shows at a sampling rate under {LEAST_RATE} Hz, and this signal has "
            f"{signal.fs:g} Hz. Check the rate, and that this is the ECG and not the heart rate."
        )
