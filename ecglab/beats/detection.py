"""Which candidates are heartbeats, and which of those look alike."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ecglab.beats import candidates, families, rates, running, spikes
from ecglab.beats.candidates import Views, check_rate, find_beats
from ecglab.signal import Array, Mask, Signal, bridge_gaps

SHORTEST = 0.5  # s: less than this cannot hold a beat and anything to compare it with
FAMILY = 3  # beats: fewer cannot show that a shape repeats

# A family's evidence is (its shape ÷ its members' scatter) × √(how far it is above the background).
# Fibrillation and pure noise give up to about 4, and an ECG at 0 dB about 15.
CONVINCING = 7.0
SUGGESTIVE = 4.5  # enough in a family that is large and sharp; in any other, enough for a warning
LARGE = 10  # beats: so many do not agree by luck
QRS_HZ = 14.0  # a moving electrode can repeat itself too, but with a lower mean frequency than this
DISTINCT = 1.2  # × the background: a steady hum repeats perfectly, but it never stands out
CLEAR = 2.5  # × the background: a member less clear than this and than half its family is noise

# Small beats between large ones, as in some bigeminy, have to show that they are not P waves.
MAIN = 75  # percentile of size: the main family is a large one, even if half the beats are small
SMALL, TOO_SMALL, P_SIZE = 0.45, 0.15, 0.1  # × the main family's size
SHARP_ENOUGH = 0.8  # × the main family's mean frequency, or × `QRS_HZ` if that is less
TRESPASS = 0.15  # with more of its look-alikes in other beats' shadows, a wave is the atria's
LIKE_P = 0.4  # a large, blunt one with as many there is counted, but with a warning
SAME_SIZE = 1.4  # a look-alike is within this factor of its size

# An odd beat resembles too few others to be judged by its shape.
NEAR = 3.0  # s
ODD_BULK = 0.5  # × the bulk of the typical beats
HISS = 0.7  # × its bulk: an odd beat is seldom so sharp, and a twitch of muscle usually is,
SHARPER = 1.15  # provided that it is also this many times as sharp as the typical beats
ODD_CLEAR, ALONE_CLEAR = 2.0, 40.0  # × the background: with typical beats near it, and with none
# A beat this soon after or before a typical one is rare, and one that also leaves the rhythm
# undisturbed, as an artefact does, is rare unless it has a little more room.
ROOM, ROOM_UNDISTURBED = 0.29, 0.4  # s
UNDISTURBED = 1.2  # × the usual step, between the typical beats on either side
UNMISTAKABLE = 12.0  # × the background: this much needs no room, and may be sharp
# A wide beat can have little in any of the detector's bands, and show only by its height.
TALL, TALL_CLEAR = 0.6, 5.0  # × the typical beats' height, and × the background
TALL_ROOM = 0.36  # s: any closer, it could be a tall T wave
DUE_SHARP, DUE_SIZE = 0.4, 0.6  # × its bulk, or × the beats' size: in a wait, worth a warning
EDGE, EDGE_SHARE = 0.5, 0.12  # s, and at most of the whole: filters ring so far into each end

SPARSEST = 6.0  # s: look-alikes further apart than this on average are chance, and no rhythm,
LEAST_TYPICAL = 1 / 3  # and so are less than this share of all that stands out


class Beats(NamedTuple):
    """Heartbeats in time order, as fractional sample numbers.

    Beats with the same `family` number have the same shape, and are marked at the same point of
    it. Family −1 holds the beats that stand out clearly but resemble too few others.
    """

    samples: Array
    family: NDArray[np.intp]


class Survey(NamedTuple):
    """The beats, and what else in the signal bears on whether their rate is the heart's."""

    beats: Beats
    set_aside: Array  # sample numbers of what repeats like a beat, but was not believed
    like_p: Array  # and of beats that look just like what comes shortly before other beats
    too_fast: Array  # at each sample, the rate per minute if it is past the supported range, or 0
    spikes: Array  # a pacemaker's


class Traits(NamedTuple):
    """For each candidate, what its family is like. A loner has its own size, and no evidence."""

    members: NDArray[np.intp]
    size: Array
    contrast: Array
    hz: Array
    evidence: Array


def survey(signal: Signal) -> Survey:
    """Find the beats in up to a few minutes of signal, sort them by shape, and drop false ones."""
    check_rate(signal)
    if signal.duration < SHORTEST or signal.gaps.all():
        return no_beats(len(signal))
    x, fs = bridge_gaps(signal.values), signal.fs
    too_fast, spiking = rates.too_fast(x, fs), spikes.pacing_spikes(x, fs)
    detected = find_beats(signal - spiking)
    if not len(detected):
        return no_beats(len(signal))._replace(too_fast=too_fast, spikes=spiking)

    seen = candidates.views(signal.with_values(x - spiking))
    samples, family, long_shot, trespass = _sorted_candidates(detected, seen)
    at = samples.round().astype(int)
    traits = _traits(samples, family, seen)
    typical = _convincing(traits) & (seen.contrast[at] > np.minimum(CLEAR, traits.contrast / 2))
    unlikely, atrial = _small_ones(traits, trespass, typical & ~long_shot)
    typical &= ~unlikely & ~atrial
    lurches = np.sum(typical | _odd_ones(at, typical, seen) & ~long_shot)
    typical &= typical.sum() >= max(signal.duration / SPARSEST, LEAST_TYPICAL * lurches)
    odd = _odd_ones(at, typical, seen) & ~long_shot
    visible = (traits.evidence > SUGGESTIVE) & (traits.contrast > DISTINCT)
    if typical.sum() >= FAMILY:
        odd &= ~atrial & ~_intruders(at, typical, seen)
        odd |= _tall_ones(at, typical, traits.evidence > CONVINCING, seen)
        visible |= _due_ones(at, typical, seen)
    else:
        visible |= ~long_shot & (traits.contrast > DISTINCT) & rates.periodic(seen.contrast, fs)

    measurable = ~signal.gaps[at] & (too_fast[at] == 0)
    kept = (typical | odd) & measurable
    set_aside = visible & measurable & ~kept & ~atrial
    blunt = traits.hz < SHARP_ENOUGH * traits.hz[kept].max(initial=0)
    like_p = kept & blunt & (trespass > LIKE_P)
    beats = Beats(samples[kept], np.where(typical, family, -1)[kept])
    return Survey(beats, samples[set_aside], samples[like_p], too_fast, spiking)


def no_beats(length: int) -> Survey:
    """The survey of so many samples with nothing in them."""
    none, nothing = np.array([]), np.zeros(length)
    return Survey(Beats(none, none.astype(np.intp)), none, none, nothing, nothing)


def _sorted_candidates(
    detected: NDArray[np.intp], seen: Views
) -> tuple[Array, NDArray[np.intp], Mask, Array]:
    """The candidates that are in no other's shadow, in time order.

    For each: its sample number, its family, whether it is a long shot, and the share of its
    look-alikes that were in a shadow.
    """
    found, long_shot = candidates.gather(detected, seen)
    shadowed = candidates.in_shadow(found, seen)
    shadowed[seen.size[found].argmax()] &= not shadowed.all()  # two can each be in the other's
    samples, kind = families.group(seen.band, found, seen.fs)
    size = np.log(seen.size[found] + running.TINY)
    alike = (kind[:, None] == kind) & (np.abs(size[:, None] - size) < np.log(SAME_SIZE))
    trespass = (alike & shadowed).sum(axis=1) / alike.sum(axis=1)
    free = np.flatnonzero(~shadowed)[np.argsort(samples[~shadowed])]
    samples = samples[free].clip(0, len(seen.band) - 1)
    family = families.split(seen.broad, samples, kind[free], seen.fs)
    return samples, family, long_shot[free], trespass[free]


def _traits(samples: Array, family: NDArray[np.intp], seen: Views) -> Traits:
    at, half = samples.round().astype(int), round(families.HALF_QRS * seen.fs)
    shapes = running.cut_out(seen.band, samples, np.arange(-half, half + 1))
    counts, size, contrast = np.bincount(family), seen.size[at], seen.contrast[at]
    hz, evidence = np.zeros((2, len(at)))
    for label in np.flatnonzero(counts >= FAMILY):
        members, count = family == label, counts[label]
        mean = shapes[members].mean(axis=0)
        # Members are closer to their own mean than to the true shape, the more so the fewer they are.
        scatter = np.median(((shapes[members] - mean) ** 2).sum(axis=1)) * count / (count - 2)
        size[members], contrast[members] = np.median(size[members]), np.median(contrast[members])
        hz[members] = np.linalg.norm(np.diff(mean)) / np.linalg.norm(mean) * seen.fs / (2 * np.pi)
        evidence[members] = np.sqrt(contrast[members] * (mean @ mean) / (scatter + running.TINY))
    return Traits(counts[family], size, contrast, hz, evidence)


def _convincing(traits: Traits) -> Mask:
    """The members of families that repeat too well to be noise. A blunt one needs more evidence."""
    sharpness = np.minimum(1, traits.hz / QRS_HZ)
    needed = np.where((traits.members >= LARGE) & (sharpness == 1), SUGGESTIVE, CONVINCING)
    return (traits.evidence * sharpness**2 > needed) & (traits.contrast > DISTINCT)


def _small_ones(traits: Traits, trespass: Array, trusted: Mask) -> tuple[Mask, Mask]:
    """Of those that are small beside the main family: which are unlikely beats, and which P waves."""
    if not trusted.any():
        return trusted, trusted
    main_size = np.percentile(traits.size[trusted], MAIN, method="nearest")
    main_hz = traits.hz[trusted & (traits.size == main_size)][0]
    share = traits.size / main_size
    small, blunter = share < SMALL, traits.hz < SHARP_ENOUGH * min(main_hz, QRS_HZ)
    atrial = small & (traits.hz < QRS_HZ) & ((share < P_SIZE) | (trespass > TRESPASS))
    return (share < TOO_SMALL) | (small & blunter), atrial


def _odd_ones(at: NDArray[np.intp], typical: Mask, seen: Views) -> Mask:
    """What is about as large as the typical beats around it or, with none, towers over the rest."""
    contrast, length = seen.contrast[at], len(seen.band) / seen.fs
    from_end = np.minimum(at / seen.fs, length - at / seen.fs)
    if not typical.any():
        return (contrast > ALONE_CLEAR) & (from_end > min(EDGE, EDGE_SHARE * length))
    among = (np.abs(at[:, None] - at[typical]) < NEAR * seen.fs).any(axis=1)
    bulky = seen.bulk[at] > ODD_BULK * np.median(seen.bulk[at[typical]])
    return bulky & (contrast > np.where(among, ODD_CLEAR, ALONE_CLEAR))


def _timing(at: NDArray[np.intp], typical: Mask, fs: float) -> tuple[Array, Mask]:
    """Each one's room, in s to the nearest typical beat; and whether those go on undisturbed."""
    times, beats = at / fs, at[typical] / fs
    place = np.searchsorted(beats, times)
    since, until = times - np.append(-np.inf, beats)[place], np.append(beats, np.inf)[place] - times
    return np.minimum(since, until), since + until < UNDISTURBED * np.median(np.diff(beats))


def _intruders(at: NDArray[np.intp], typical: Mask, seen: Views) -> Mask:
    """What lies too close to the typical beats to be likely as another, or is a twitch of muscle."""
    room, undisturbed = _timing(at, typical, seen.fs)
    tight = room < np.where(undisturbed, ROOM_UNDISTURBED, ROOM)
    sharpness = seen.sharp[at] / (seen.bulk[at] + running.TINY)
    twitch = sharpness > max(HISS, SHARPER * np.median(sharpness[typical]))
    return (tight | twitch) & (seen.contrast[at] < UNMISTAKABLE)


def _tall_ones(at: NDArray[np.intp], typical: Mask, repeated: Mask, seen: Views) -> Mask:
    """What is as tall as a beat, however blunt, and either is `repeated` or stands in for one."""
    room, undisturbed = _timing(at, typical, seen.fs)
    height = candidates.heights(at, seen.trace, seen.fs)
    tall = (height > TALL * np.median(height[typical])) & (seen.contrast[at] > TALL_CLEAR)
    return tall & (room > TALL_ROOM) & (room < NEAR) & (repeated | ~undisturbed)


def _due_ones(at: NDArray[np.intp], typical: Mask, seen: Views) -> Mask:
    """What lies where a beat is missing from the rhythm, and is too sharp or large for a P wave."""
    room, undisturbed = _timing(at, typical, seen.fs)
    sharp = seen.sharp[at] > DUE_SHARP * seen.bulk[at]
    large = seen.size[at] > DUE_SIZE * np.median(seen.size[at[typical]])
    return ~undisturbed & (room > candidates.REFRACTORY) & (room < NEAR) & (sharp | large)
