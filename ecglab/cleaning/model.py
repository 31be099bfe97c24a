"""Predict each beat from the beats around it that have the same shape."""

from __future__ import annotations

import numpy as np
import scipy.ndimage
import scipy.signal
from numpy.typing import NDArray

from ecglab import running
from ecglab.signal import Array

BEFORE, AFTER = 0.42, 0.72  # s: the most that one beat covers, around its QRS complex
NEIGHBOURHOOD = 8.0  # s: the standard deviation of the weights given to other beats


def average_beats(
    x: Array, valid: NDArray[np.bool_], fs: float, beats: Array, family: NDArray[np.intp]
) -> tuple[Array, Array]:
    """The trace that the averaged beats make, and how many beats were averaged at each sample.

    The trace is 0 on each PR segment and wherever there is no beat.
    """
    offsets = np.arange(-round((BEFORE + 0.03) * fs), round((AFTER + 0.03) * fs))
    nearest = beats.round().astype(int)
    index = (nearest[:, None] + offsets).clip(0, len(x) - 1)
    share = _shares(beats, nearest[:, None] + offsets, len(x), fs)
    usable = share * valid[index]

    late = (nearest - beats)[:, None]

    def paste(shapes: Array) -> Array:
        return np.bincount(index.ravel(), (_nudge(shapes, late) * share).ravel(), len(x)).astype(
            float
        )

    def average(trace: Array, trust: Array) -> Array:
        return weights @ (_nudge(trace[index], -late) * trust) / (weights @ trust + 1e-3)

    level = x - running.lowpass(x, fs, 0.5)
    weights = np.exp(-(((beats[:, None] - beats) / fs / NEIGHBOURHOOD) ** 2) / 2)
    weights *= _resemblance(running.lowpass(level, fs, 10)[index] * share, offsets / fs, family)
    shapes = _pin(average(level, usable), offsets / fs, family)

    # Now that the leftovers show where the noise is, average again and trust those places less.
    rate = fs / np.median(np.diff(beats))
    for _ in range(2):
        model = paste(shapes)
        left = x - model
        left -= running.lowpass(left, fs, 1.2 * rate)
        slow = running.lowpass(left, fs, 12)
        for part in (slow, left - slow):
            noise = running.power(part, 0.12 * fs)
            usual = np.median(noise) / 2 + model.var() / 1000
            shapes += average(part, usable * usual / (usual + noise[index]))
        shapes = _pin(shapes, offsets / fs, family)
    count = weights.sum(axis=1) ** 2 / (weights**2).sum(axis=1)
    return paste(shapes), np.interp(np.arange(len(x)), beats, count)


def _nudge(rows: Array, by: Array) -> Array:
    """Each row read up to half a sample later, from a parabola through each three samples."""
    moved = rows * (1 - by**2)
    moved[:, :-1] += rows[:, 1:] * (by * (by + 1) / 2)
    moved[:, 1:] += rows[:, :-1] * (by * (by - 1) / 2)
    return moved


def _shares(beats: Array, where: NDArray[np.intp], length: int, fs: float) -> Array:
    """How much of each sample belongs to each beat. Neighbours cross-fade before the P wave."""
    borders = beats[1:] - np.minimum(0.35 * np.diff(beats), BEFORE * fs)
    start = np.maximum(np.append(-np.inf, borders), beats - BEFORE * fs)[:, None]
    stop = np.minimum(np.append(borders, np.inf), beats + AFTER * fs)[:, None]
    share = (np.minimum(where - start, stop - where) / (0.06 * fs) + 0.5).clip(0, 1)
    return share * ((where >= 0) & (where < length))


def _resemblance(rows: Array, t: Array, family: NDArray[np.intp]) -> Array:
    """0 for beats of different families, and near 0 across a lasting change such as an ST shift."""
    rows = scipy.signal.detrend(rows[:, (t > -0.2) & (t < 0.3)])
    resemblance = np.zeros((len(rows), len(rows)))
    for label in np.unique(family):
        members = np.flatnonzero(family == label)
        own = rows[members]
        noise = np.median((np.diff(own, axis=0, append=own[:1]) ** 2).sum(axis=1))
        lasting = scipy.ndimage.median_filter(own, (5, 1), mode="mirror")  # blind to one artefact
        energy = (lasting**2).sum(axis=1)
        distance = (energy[:, None] + energy - 2 * lasting @ lasting.T) / (
            noise + energy.mean() / 500
        )
        resemblance[np.ix_(members, members)] = np.exp(-(distance - 2).clip(0))
    return resemblance


def _pin(shapes: Array, t: Array, family: NDArray[np.intp]) -> Array:
    """Shift each shape to 0 at its family's PR segment: the flattest place shortly before the QRS."""
    step = t[1] - t[0]
    labels, member_of = np.unique(family, return_inverse=True)
    means = np.array([shapes[family == label].mean(axis=0) for label in labels])
    slope = np.abs(scipy.ndimage.gaussian_filter1d(means, 0.007 / step, order=1))
    slope = scipy.ndimage.maximum_filter1d(slope, int(0.025 / step) | 1)
    # The top of a wide complex can be flat too, but it is far from the beat's usual level.
    height = np.abs(means - np.median(means[:, (t > -0.2) & (t < 0.5)], axis=1, keepdims=True))
    slope, height = (part / (part.max(axis=1, keepdims=True) + 1e-300) for part in (slope, height))
    cost = slope + 2 * height + 2 * np.abs(t + 0.06) + (t > -0.02)
    near = np.abs(t - t[cost.argmin(axis=1), None]) <= 0.01
    return shapes - shapes.mean(axis=1, where=near[member_of], keepdims=True)
