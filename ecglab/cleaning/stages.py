"""The steps of `clean` in order, on one piece of signal."""

from typing import NamedTuple

import numpy as np

from ecglab import filters
from ecglab.beats import candidates, detection, evidence
from ecglab.cleaning import bands, hum, model, small_waves, unusual
from ecglab.signal import Array, Signal, bridge_gaps

PLAIN_HIGHPASS = 0.5  # Hz: all that is done, besides the hum, where beats cannot be found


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


class Parts(NamedTuple):
    """The output's three parts, and two measures from 0 to 1 of how each sample was treated."""

    averaged: Array
    unusual: Array
    variation: Array
    protected: Array
    in_motion: Array


class Done(NamedTuple):
    """The steps, and what else the report needs."""

    steps: Steps
    other_hum: float | None
    survey: detection.Survey
    in_motion: Array


def run(signal: Signal) -> Done:
    """Clean one piece."""
    gaps, nothing = signal.gaps, np.zeros(len(signal))
    flat = gaps.all() or np.ptp(signal.values[~gaps]) == 0
    found = hum.Hum(None, nothing, None, nothing) if flat else hum.find_hum(signal)
    quiet = signal - found.of_mains - found.of_other
    survey = detection.no_beats(len(signal))
    parts = Parts(nothing, nothing, nothing, nothing + 1, nothing)
    if signal.fs < candidates.LEAST_RATE:
        highpass = filters.butterworth(signal.fs, PLAIN_HIGHPASS, 2, "highpass")
        parts = parts._replace(unusual=highpass.apply(quiet, "zero-phase").values)
    elif not flat:
        survey = detection.survey(quiet)
        parts = _separate(quiet, survey)

    def wrap(values: Array) -> Signal:
        return signal.with_values(np.where(gaps, np.nan, values))

    averaged, own, variation = map(wrap, parts[:3])
    steps = Steps(
        found.mains,
        signal - quiet,
        survey.beats,
        averaged,
        parts.protected,
        own,
        variation,
        averaged + own + variation,
    )
    return Done(steps, found.other, survey, parts.in_motion)


def _separate(signal: Signal, survey: detection.Survey) -> Parts:
    """Average the typical beats, protect the rest, rescue the small waves, and shrink what is left."""
    fs, gaps, beats = signal.fs, signal.gaps, survey.beats
    x = survey.hearts_own(signal)
    x -= np.median(x)
    typical = beats.family >= 0
    averaged = model.Model(np.zeros(len(x)), np.ones(len(x)), np.array([]))
    if typical.sum() >= evidence.FAMILY:
        averaged = model.average_beats(x, ~gaps, fs, beats.samples[typical], beats.family[typical])
    left = bridge_gaps(np.where(gaps, np.nan, x - averaged.trace))

    protected = unusual.protection(averaged.trace, left, fs, beats)
    own = unusual.as_recorded(left, protected, survey.too_fast > 0, fs)
    left -= own + np.median(left - own)

    scale = averaged.trace.var() or own.var() or survey.spikes.var()
    rescued, still = small_waves.rescue(left, fs, scale)
    trace, variation = bands.shrink(averaged.trace, averaged.depth, left, rescued, fs, scale)
    if len(averaged.pr_segments):
        variation -= model.drift(variation, averaged.pr_segments, fs, scale)
    return Parts(trace, own + survey.spikes, variation, protected, (1 - still) * (1 - protected))
