"""Predict each beat from the beats around it that have the same shape."""

from typing import NamedTuple

import numpy as np
import scipy.interpolate
import scipy.ndimage
from numpy.typing import NDArray

from ecglab.beats import running
from ecglab.beats.families import distances
from ecglab.beats.running import TINY
from ecglab.signal import Array, Mask

BEFORE, AFTER = 0.42, 0.72  # s: the most that one beat covers, around its QRS complex
BORDER = 0.35  # × the wait for a beat: how much of it is that beat's, for its P wave
CROSS_FADE = 0.06  # s
NEIGHBOURHOOD = 10.0  # s: the standard deviation of the weights given to other beats
LEAST_WEIGHT = 1e-3  # where no beat has a valid sample, the average falls to 0
BASELINE = 0.5  # Hz: taken off before the first average

ROUNDS = 2  # of averaging again
SLOW = 1.2  # × the heart rate: slower leftovers are baseline, and are not averaged again
MUSCLE = 12.0  # Hz: leftovers below and above this are trusted separately, as motion and muscle
BURST = 0.12  # s: how finely trust follows the noise
HALF_TRUST = 0.5  # × the usual noise power,
NEGLIGIBLE = 1e-3  # plus this × the ECG's: the noise at which a sample has half its weight

SHAPE = (-0.2, 0.3)  # s: from the P wave to the T wave, where beats are compared,
SHAPE_HZ = 10.0  # below this frequency
LASTING = 5  # beats: a change must be in most of these, so that one artefact is none
SAME = 3.0  # × the noise between two beats: up to this distance, they count fully for each other
SLIGHT = 0.002  # × a beat's energy: a smaller change never divides beats
SHAKEN = (
    0.4  # × a beat's energy: so much change at every beat is a spell of motion, and not lasting
)

PR_USUAL, PR_LATEST = -0.06, -0.02  # s from the mark: where the PR segment usually is, and at most
PR_HALF = 0.01  # s: half of the stretch whose level is taken
FLAT_BLUR, FLAT_FOR = 0.007, 0.025  # s: its slope is smoothed so much, and must be low so long
WHOLE_BEAT = (-0.2, 0.5)  # s: its median is the beat's usual level
# What counts against a place, beside the steepest slope's 1: the greatest height, and a second off.
HEIGHT_COST, DISTANCE_COST = 2.0, 2.0

LEVEL_HZ, DRIFT_HZ = 15.0, 0.5  # a PR level is read below the first; a drift lies below the second
QUIET = 0.008  # × the ECG's power: with more variation than this, one sample says little of a level


class Model(NamedTuple):
    """The averaged beats as a trace, which is 0 on each PR segment and wherever there is no beat."""

    trace: Array
    depth: Array  # how many beats were averaged, at each sample
    pr_segments: Array  # their sample numbers


def average_beats(
    x: Array, valid: Mask, fs: float, beats: Array, family: NDArray[np.intp]
) -> Model:
    """Average each beat with its family, trusting near, similar and quiet ones most."""
    offsets = np.arange(
        -round((BEFORE + CROSS_FADE / 2) * fs), round((AFTER + CROSS_FADE / 2) * fs)
    )
    nearest, t = beats.round().astype(int), offsets / fs
    index = (nearest[:, None] + offsets).clip(0, len(x) - 1)
    share = _shares(beats, nearest[:, None] + offsets, len(x), fs)
    usable, late = share * valid[index], (nearest - beats)[:, None]
    level = x - running.lowpass(x, fs, BASELINE)
    weights = np.exp(-(((beats[:, None] - beats) / fs / NEIGHBOURHOOD) ** 2) / 2)
    weights *= _resemblance(running.lowpass(level, fs, SHAPE_HZ)[index] * share, t, family)

    def paste(shapes: Array) -> Array:
        pieces = _nudge(shapes, late) * share
        return np.bincount(index.ravel(), pieces.ravel(), len(x)).astype(float)

    def average(trace: Array, trust: Array) -> Array:
        return weights @ (_nudge(trace[index], -late) * trust) / (weights @ trust + LEAST_WEIGHT)

    shapes, pr_times = _pin(average(level, usable), t, family)
    # Now that the leftovers show where the noise is, average again and trust those places less.
    for _ in range(ROUNDS):
        model = paste(shapes)
        left = x - model
        left -= running.lowpass(left, fs, SLOW * fs / np.median(np.diff(beats)))
        motion = running.lowpass(left, fs, MUSCLE)
        for part in (motion, left - motion):
            noise = running.power(part, BURST * fs)
            usual = HALF_TRUST * np.median(noise) + NEGLIGIBLE * model.var()
            shapes += average(part, usable * usual / (usual + noise[index]))
        shapes, pr_times = _pin(shapes, t, family)
    count = weights.sum(axis=1) ** 2 / (weights**2).sum(axis=1)
    return Model(paste(shapes), np.interp(np.arange(len(x)), beats, count), beats + pr_times * fs)


def drift(variation: Array, pr_segments: Array, fs: float, scale: float) -> Array:
    """What to take off `variation` so that the PR segments are at 0, as the averaged beats' are.

    Removing wander also removes the mean of a real change, such as a few raised ST segments, and
    leaves the baseline sagging under them. This lifts it back.
    """
    knots, index = np.unique(pr_segments), np.arange(len(variation))
    smooth = running.lowpass(variation, fs, LEVEL_HZ)
    curve = scipy.interpolate.PchipInterpolator(knots, np.interp(knots, index, smooth))
    slow = running.lowpass(curve(index.clip(knots[0], knots[-1])), fs, DRIFT_HZ)
    unrest = running.floor(running.power(smooth, fs / DRIFT_HZ), NEIGHBOURHOOD * fs)
    return slow * running.under(unrest, QUIET * scale, 1)


def _nudge(rows: Array, by: Array) -> Array:
    """Each row read up to half a sample later, from a parabola through each three samples."""
    moved = rows * (1 - by**2)
    moved[:, :-1] += rows[:, 1:] * (by * (by + 1) / 2)
    moved[:, 1:] += rows[:, :-1] * (by * (by - 1) / 2)
    return moved


def _shares(beats: Array, where: NDArray[np.intp], length: int, fs: float) -> Array:
    """How much of each sample belongs to each beat. Neighbours cross-fade before the P wave."""
    borders = beats[1:] - np.minimum(BORDER * np.diff(beats), BEFORE * fs)
    start = np.maximum(np.append(-np.inf, borders), beats - BEFORE * fs)[:, None]
    stop = np.minimum(np.append(borders, np.inf), beats + AFTER * fs)[:, None]
    share = (np.minimum(where - start, stop - where) / (CROSS_FADE * fs) + 0.5).clip(0, 1)
    return share * ((where >= 0) & (where < length))


def _resemblance(rows: Array, t: Array, family: NDArray[np.intp]) -> Array:
    """0 for beats of different families, and near 0 across a lasting change such as an ST shift."""
    rows = running.detrend(rows[:, (t > SHAPE[0]) & (t < SHAPE[1])])
    resemblance = np.zeros((len(rows), len(rows)))
    for label in np.unique(family):
        members = np.flatnonzero(family == label)
        own = rows[members]
        change = (np.diff(own, axis=0, append=own[:1]) ** 2).sum(axis=1)
        nearby = scipy.ndimage.median_filter(change, 2 * LASTING - 1, mode="mirror")
        nearby *= nearby > SHAKEN * np.sum(np.median(own, axis=0) ** 2)
        noise = np.maximum(np.add.outer(nearby, nearby) / 2, np.median(change))
        lasting = scipy.ndimage.median_filter(own, (LASTING, 1), mode="mirror")
        distance = distances(lasting) / (noise + SLIGHT * (lasting**2).sum(axis=1).mean() + TINY)
        resemblance[np.ix_(members, members)] = np.exp(-(distance - SAME).clip(0))
    return resemblance


def _pin(shapes: Array, t: Array, family: NDArray[np.intp]) -> tuple[Array, Array]:
    """Each shape shifted to 0 at its PR segment, and the time of that segment.

    It is the flattest place shortly before the QRS complex, in the family's mean.
    """
    step = t[1] - t[0]
    labels, member_of = np.unique(family, return_inverse=True)
    means = np.array([shapes[family == label].mean(axis=0) for label in labels])
    slope = np.abs(scipy.ndimage.gaussian_filter1d(means, FLAT_BLUR / step, order=1))
    slope = scipy.ndimage.maximum_filter1d(slope, int(FLAT_FOR / step) | 1)
    # The top of a wide complex can be flat too, but it is far from the beat's usual level.
    whole = (t > WHOLE_BEAT[0]) & (t < WHOLE_BEAT[1])
    height = np.abs(means - np.median(means[:, whole], axis=1, keepdims=True))
    slope, height = (part / (part.max(axis=1, keepdims=True) + TINY) for part in (slope, height))
    cost = slope + HEIGHT_COST * height + DISTANCE_COST * np.abs(t - PR_USUAL) + (t > PR_LATEST)
    times = t[cost.argmin(axis=1)][member_of]
    near = np.abs(t - times[:, None]) <= PR_HALF
    return shapes - shapes.mean(axis=1, where=near, keepdims=True), times
