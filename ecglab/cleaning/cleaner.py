"""`clean`, which takes a signal of any length through the steps a minute at a time."""

import warnings
from typing import Any, Literal, overload

import numpy as np

from ecglab.beats import running, thinning
from ecglab.cleaning import stages
from ecglab.cleaning.report import Report, Tally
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

    The output has the same rate, length, unit and gaps, and no delay. It needs at least 1 s of
    signal, and does best with ten beats or more. Below about 100 Hz it removes only wander and hum.
    With `report`, a `Report` comes too, and holds the warnings in place of raising them.

    Warns
    -----
    MotionWarning
        Where it removed heavy motion, and so may have erased small waves.
    HeartRateWarning
        Where `intervals` would: the beats that it found there may not be the heart's.
    """
    _check(signal)
    thin = thinning.thin(signal)
    fade = round(FADE * thin.fs)
    output, ramp, tally = np.empty(len(thin)), np.linspace(0, 1, fade), Tally(signal)
    for block, first, own, done in running.each_block(stages.run, thin, BLOCK, MARGIN, threads=2):
        new = done.steps.output.values[own.start - first : own.stop - first + fade].copy()
        if own.start:
            new[:fade] = ramp * new[:fade] + (1 - ramp) * output[own.start : own.start + fade]
        output[own.start : own.start + len(new)] = new
        tally.add(block, first, own, done)
    output.flags.writeable = False  # so that the Signal takes it without a copy
    cleaned = thinning.restore(thin.with_values(output), signal)
    if report:
        return cleaned, tally.report(cleaned)
    for warning in tally.warnings():
        warnings.warn(warning, stacklevel=2)
    return cleaned


def steps(signal: Signal) -> Steps:
    """Clean up to two minutes of signal in one piece, and return every stage."""
    _check(signal)
    if signal.duration > 2 * BLOCK:
        raise ValueError(
            f"steps takes up to {2 * BLOCK} s, not {signal.duration:g} s. Crop it, or use clean."
        )
    done, step = stages.run(thinning.thin(signal)).steps, thinning.step(signal.fs)
    traces: dict[str, Any] = {
        name: thinning.restore(part, signal)
        for name, part in done._asdict().items()
        if isinstance(part, Signal)
    }
    beats = done.beats._replace(samples=step * done.beats.samples)
    return done._replace(
        beats=beats, protected=done.protected.repeat(step)[: len(signal)], **traces
    )


def _check(signal: Signal) -> None:
    check_signal(signal)
    check_rate(signal)
    if signal.duration < SHORTEST:
        raise ValueError(
            f"Cleaning needs at least {SHORTEST} s of signal; this one has {signal.duration:.2g} s."
        )


def check_rate(signal: Signal) -> None:
    """Refuse a rate at which no ECG can have been recorded."""
    thinning.check_rate(signal)
    if signal.fs < LEAST_RATE:
        raise ValueError(
            f"No ECG shows at a sampling rate under {LEAST_RATE} Hz, and this signal has "
            f"{signal.fs:g} Hz. Check the rate, and that this is the ECG and not the heart rate."
        )
