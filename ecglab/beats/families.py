"""Sort QRS complexes into families of one shape."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ecglab import running
from ecglab.signal import Array

ALIKE = 0.75  # the correlation at which two QRS complexes can be lined up with each other


def group(band: Array, found: NDArray[np.intp], fs: float) -> tuple[Array, NDArray[np.intp]]:
    """Take the beat that most others resemble, line those up with it, and repeat with the rest."""
    half, reach = round(0.08 * fs), round(0.05 * fs)
    wide = np.pad(band, half + reach)[found[:, None] + np.arange(2 * (half + reach) + 1)]
    shifted = np.lib.stride_tricks.sliding_window_view(
        wide, 2 * half + 1, axis=1
    )  # beat, lag, time
    shifted = shifted / (np.linalg.norm(shifted, axis=2, keepdims=True) + 1e-300)
    size = np.log2(np.linalg.norm(wide, axis=1) + 1e-300)
    alike = (shifted @ shifted[:, reach].T).max(axis=1) > ALIKE
    alike &= np.abs(size - size[:, None]) < 1

    samples, family = found.astype(float), np.full(len(found), -1, dtype=np.intp)
    while (free := family < 0).any():
        leader = np.argmax(np.where(free, alike[free].sum(axis=0), -1))
        members = free & alike[:, leader]
        members[leader] = True
        if members.sum() > 1:  # the members' mean is a cleaner model than one noisy leader
            lags = (shifted[members] @ shifted[leader, reach]).argmax(axis=1)
            shape = shifted[members, lags].mean(axis=0)
            match = shifted @ shape / np.linalg.norm(shape)
            members |= (
                free & (match.max(axis=1) > ALIKE) & (np.abs(size - np.median(size[members])) < 1)
            )
            samples[members] += _peak_positions(match[members]) - reach
        family[members] = family.max() + 1
    return samples, family


def split(broad: Array, samples: Array, family: NDArray[np.intp], fs: float) -> NDArray[np.intp]:
    """Divide each family wherever its shapes differ by more than the noise beside them explains."""
    offsets = np.arange(-round(0.3 * fs), round(0.1 * fs))
    rows, qrs = running.cut_out(broad, samples, offsets), offsets > -0.1 * fs
    shapes = rows[:, qrs] / (np.linalg.norm(rows[:, qrs], axis=1, keepdims=True) + 1e-300)
    before = rows[:, ~qrs]
    same = family[:, None] == family
    # The noise is what the stretch before a beat does not share with the most similar such stretch.
    energy = (before**2).sum(axis=1)
    apart = np.where(
        same & ~np.eye(len(family), dtype=bool),
        energy[:, None] + energy - 2 * before @ before.T,
        np.inf,
    )
    noise = apart.min(axis=1)
    usual = np.median(noise[np.isfinite(noise)]) if np.isfinite(noise).any() else 0.0
    # Before an early beat lies a T wave and not noise, so that beat may not plead much of it.
    since = np.diff(samples, prepend=-np.inf)
    noise = np.where(since < 0.85 * np.median(since), np.minimum(noise, 6 * usual), noise)
    size = (rows[:, qrs] ** 2).sum(axis=1) + 1e-300
    alike = same & (1 - shapes @ shapes.T < 0.05 + 0.8 * (noise + usual) / size)  # leader, member
    np.fill_diagonal(alike, True)
    divided = np.full(len(family), -1, dtype=np.intp)
    while (free := divided < 0).any():
        leader = np.argmax(np.where(free, alike[:, free].sum(axis=1), -1))
        divided[free & alike[leader]] = divided.max() + 1
    return divided


def _peak_positions(rows: Array) -> Array:
    """Where each row is highest, refined by a parabola through the top three points."""
    top = rows.argmax(axis=1).clip(1, rows.shape[1] - 2)
    left, middle, right = (rows[np.arange(len(rows)), top + k] for k in (-1, 0, 1))
    return top + (0.5 * (left - right) / np.minimum(left - 2 * middle + right, -1e-12)).clip(-1, 1)
