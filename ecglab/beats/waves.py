"""The waves of every beat in a stretch of signal, each found with its look-alikes' help."""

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

# A PR interval that changes much, as in Wenckebach block, smears the P wave out of the median beat.
GROUP = 14  # beats that are judged together: enough to hold a whole cycle of such changes
HALF_P = 45  # samples: no P wave reaches further from its middle
HUMP = 11  # samples: blurred by this much, the trace bends most at the peak of a P wave
PLAIN = 2.2  # a plain P wave bends this many times as much as any other hump before its beat
PLAIN_SHARE, PLAIN_BEATS = 0.4, 4  # a group with fewer plain P waves shows nothing
CHANGING = 20  # samples: the median beat copes with a PR interval whose range is less
STEADY = 0.1  # × their period: real P waves keep time to within this, on average
FOLLOW = 1.5  # × the range of PR: the steps between beats that follow P waves vary by more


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
        qrs = delineation.qrs_complex(beat, max(period, usual))
        marks[run, 2:5] = qrs.onset, delineation.r_peak(beat, qrs), qrs.offset
        if t := delineation.t_wave(beat, qrs, max(period, usual), float(_median(until[alike]))):
            marks[run, 5:] = t
        last_t_offset = (t.offset if t else qrs.offset + USUAL_ST) - period * RATE
        p = delineation.p_wave(beat, qrs, last_t_offset + OVERRUN) if len(alike) >= FAMILY else None
        if p and (template := _agreed(p, qrs, blurred[alike], since[alike], np.ptp(beat))):
            marks[run, :2] = _own_p_waves(template, qrs, blurred[run])
    last_t = np.roll(np.fmax(marks[:, 6], marks[:, 4] + USUAL_ST / 2), 1) - since * RATE
    rests = np.column_stack([last_t.clip(0), marks[:, 2] - P_BLUR])  # from a T wave to the next QRS
    for label in np.unique(beats.family[beats.family >= 0]):
        members = np.flatnonzero(beats.family == label)
        for group in np.array_split(members, max(1, len(members) // GROUP)):
            own = _changing_p_waves(blurred[group], rests[group], times[group], since[group])
            if own is not None:
                marks[group, :2] = np.minimum(own, marks[group, 2:3])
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


def _plain_humps(resting: Array, rests: Array) -> Array:
    """The middle of the one hump that stands alone in each beat's rest; NaN if none does."""
    index, bend = np.arange(resting.shape[1]), running.blur(resting, HUMP, order=2)
    bend *= np.sign(np.median(bend.max(axis=1) + bend.min(axis=1)))  # P waves may point either way
    size, near = bend.max(axis=1), np.abs(index - bend.argmax(axis=1)[:, None]) <= P_SLIDE
    weights = bend.clip(0) * near + running.TINY
    middle = weights @ index / weights.sum(axis=1)
    alone = size > np.maximum(PLAIN * (bend * ~near).max(axis=1), PRESENT * np.median(size))
    whole = (rests[:, 0] + HUMP < middle) & (middle < rests[:, 1] - HUMP)
    return np.where(alone & whole, middle, np.nan)


def _changing_p_waves(rows: Array, rests: Array, times: Array, since: Array) -> Array | None:
    """Each beat's P wave, if the PR interval changes too much for the median beat; or else None.

    Humps that keep no time are fibrillation, and P waves that move while the beats keep their own
    time are complete block. Neither sets off a beat, so both give NaN.
    """
    held = np.arange(len(OFFSETS)).clip(rests[:, :1], rests[:, 1:])
    resting = np.take_along_axis(rows, held.astype(int), axis=1)  # level outside the rest
    middles = _plain_humps(resting, rests)
    plain = np.flatnonzero(~np.isnan(middles))
    leads = np.sort(rests[plain, 1] - middles[plain])[1:-1]  # either extreme may be a mistake
    if len(plain) < max(PLAIN_BEATS, PLAIN_SHARE * len(rows)) or np.ptp(leads) < CHANGING:
        return None
    steps = np.diff(times[plain] + middles[plain] / RATE)
    turns = np.round(steps / np.percentile(steps, 25, method="lower")).clip(1)  # 2 at a lost beat
    error = np.abs(steps / np.median(steps / turns) - turns).mean()
    steady = error < STEADY * len(plain) / len(rows)  # a few humps can keep time by luck
    aligned = np.array([np.roll(resting[i], CENTRE - round(middles[i])) for i in plain])
    end = CENTRE + HALF_P
    p = delineation.p_wave(_median(aligned), Wave(end, end), CENTRE - HALF_P)
    if p and steady and np.ptp(since) * RATE > FOLLOW * np.ptp(leads):
        return np.add.outer(middles - CENTRE, p)
    return np.full((len(rows), 2), np.nan) if np.ptp(leads) > P_SLIDE else None
