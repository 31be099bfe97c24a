"""The waves of every beat in a stretch of signal, each found with its look-alikes' help."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ecglab.beats import delineation, running
from ecglab.beats.delineation import CENTRE, OFFSETS, OVERRUN, RATE, Wave
from ecglab.beats.detection import FAMILY, Beats
from ecglab.signal import Array

NEIGHBOURS = 9  # the boundaries are found on the median of this many beats of one family,
RUN = 3  # and this many in a row share one median, since theirs would be nearly the same
BASELINE = 0.5  # Hz
PR_SEGMENT = slice(CENTRE - 60, CENTRE - 30)  # each beat is set to 0 here before the median
USUAL_ST = 100  # samples from the QRS complex to the end of a T wave that was too flat to find

P_BLUR = 4  # samples
P_BEFORE, P_AFTER = 8, 4  # samples of baseline that are matched along with a P wave
P_SLIDE = 30  # samples: how far one beat's P wave may be from the median's
IRREGULAR = 0.08  # × the period: when steps change by more, this may be atrial fibrillation,
IRREGULAR_PROOF = 3.0  # and a P wave's shape must exceed its scatter by this factor, not by 1
FAINTEST_P = 0.008  # × the beat's height
PRESENT = 0.4  # the share of the median's P wave that one beat must have


class Template(NamedTuple):
    """A P wave that several beats agree on: its limits, its shape, and where that shape starts."""

    wave: Wave
    shape: Array
    start: int


def boundaries(x: Array, fs: float, beats: Beats) -> Array:
    """A row a beat, in s: P onset and offset, QRS onset, R, QRS offset, T onset and offset."""
    x = np.diff(running.lowpass(x, fs, [BASELINE, RATE / 2]), axis=0)[0]
    rows = running.cut_out(x, beats.samples, OFFSETS * fs / RATE)
    rows -= rows[:, PR_SEGMENT].mean(axis=1, keepdims=True)
    blurred, times = running.blur(rows, P_BLUR), beats.samples / fs
    steps = np.diff(times)
    usual = float(np.median(steps)) if len(steps) else 1.0
    since, until = np.append(usual, steps), np.append(steps, usual)

    marks = np.full((len(times), 7), np.nan)
    for run, alike in _runs(times, beats.family):
        beat, period = _median(rows[alike]), float(_median(since[alike]))
        qrs = delineation.qrs_complex(beat)
        marks[run, 2:5] = qrs.onset, delineation.r_peak(beat, qrs), qrs.offset
        if t := delineation.t_wave(beat, qrs, max(period, usual), float(_median(until[alike]))):
            marks[run, 5:] = t
        last_t_offset = (t.offset if t else qrs.offset + USUAL_ST) - period * RATE
        p = delineation.p_wave(beat, qrs, last_t_offset + OVERRUN) if len(alike) >= FAMILY else None
        if p and (template := _agreed(p, qrs, blurred[alike], since[alike], np.ptp(beat))):
            marks[run, :2] = _own_p_waves(template, qrs, blurred[run])
    return times[:, None] + (marks - CENTRE) / RATE


def _runs(
    times: Array, family: NDArray[np.intp]
) -> Iterator[tuple[NDArray[np.intp], NDArray[np.intp]]]:
    """Each run of beats that share a median, with the beats that it is the median of."""
    for odd in np.flatnonzero(family < 0)[:, None]:
        yield odd, odd
    for label in np.unique(family[family >= 0]):
        members = np.flatnonzero(family == label)
        for run in np.split(members, range(RUN, len(members), RUN)):
            nearest = np.argsort(np.abs(times[members] - times[run[len(run) // 2]]))
            yield run, members[np.sort(nearest[:NEIGHBOURS])]


def _median(rows: Array) -> Array:
    """The same as `np.median` down the rows, and quicker when they are few."""
    ordered = np.sort(rows, axis=0)
    return (ordered[(len(rows) - 1) // 2] + ordered[len(rows) // 2]) / 2


def _agreed(p: Wave, qrs: Wave, alike: Array, steps: Array, height: float) -> Template | None:
    """The median beat's hump, if its beats agree that it is a P wave.

    In atrial fibrillation there are humps before every QRS complex, but never the same one.
    """
    start, stop = (
        max(0, round(p.onset) - P_BEFORE),
        round(min(round(p.offset) + P_AFTER, qrs.onset)),
    )
    humps = running.detrend(alike[:, start:stop])
    shape = _median(humps)
    scatter = _median(((humps - shape) ** 2).sum(axis=1)) * len(humps) / (len(humps) - 2)
    irregular = _median(np.abs(np.diff(steps))) > IRREGULAR * _median(steps)
    proved = shape @ shape > (IRREGULAR_PROOF if irregular else 1) * scatter
    return Template(p, shape, start) if proved and np.ptp(shape) >= FAINTEST_P * height else None


def _own_p_waves(template: Template, qrs: Wave, own: Array) -> Array:
    """The onset and offset of each beat's P wave, where the template fits best; NaN if nowhere."""
    wave, shape, start = template
    room = round(qrs.onset) - start - len(shape) + delineation.PR_LEVEL
    shifts = np.arange(-min(P_SLIDE, start), min(P_SLIDE, room) + 1)
    tries = running.detrend(own[:, start + shifts[:, None] + np.arange(len(shape))])
    best = ((tries - shape) ** 2).sum(axis=2).argmin(axis=1)
    present = tries[np.arange(len(own)), best] @ shape >= PRESENT * (shape @ shape)
    limits = np.minimum(np.add.outer(shifts[best], wave), qrs.onset)
    return np.where(present[:, None], limits, np.nan)
