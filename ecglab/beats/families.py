"""Sort QRS complexes into families of one shape."""

import numpy as np
from numpy.typing import NDArray

from ecglab.beats import running
from ecglab.beats.running import TINY
from ecglab.signal import Array, Mask

CORE = 0.08  # s on each side of a mark: the part of a complex that is lined up
SLIDE = 0.05  # s: how far a complex may be moved to line it up
ALIKE = 0.75  # the correlation at which two QRS complexes can be lined up with each other
SIZE_RATIO = 2.0  # breathing never swells a beat by so much

HALF_QRS = 0.1  # s on each side of a mark: the part that must match within a family
LEAD_IN = 0.3  # s before a mark: from here to the complex, what differs between beats is noise
EARLY = 0.85  # × the usual step: before a beat this early lies a T wave, which is not noise,
EARLY_NOISE = 6.0  # so it may plead no more than this many times the usual noise
OWN_CHANGE = 0.05  # 1 − correlation: how much one kind of beat varies with no noise
NOISE_ALLOWANCE = 0.8  # how much more is allowed, for each unit of noise energy ÷ beat energy


def group(band: Array, found: NDArray[np.intp], fs: float) -> tuple[Array, NDArray[np.intp]]:
    """Take the beat that most others resemble, line those up with it, and repeat with the rest."""
    half, reach = round(CORE * fs), round(SLIDE * fs)
    wide = np.pad(band, half + reach)[found[:, None] + np.arange(2 * (half + reach) + 1)]
    # Indexed by beat, lag and time.
    shifted = _unit(np.lib.stride_tricks.sliding_window_view(wide, 2 * half + 1, axis=1))
    size, spread = np.log(np.linalg.norm(wide, axis=1) + TINY), np.log(SIZE_RATIO)
    rough = shifted.astype(np.float32)  # twice as quick, and ample for a yes or no
    alike = np.tensordot(rough, rough[:, reach], (2, 1)).max(axis=1) > ALIKE
    alike &= np.abs(size - size[:, None]) < spread

    samples, family = found.astype(float), np.full(len(found), -1, dtype=np.intp)
    while (free := family < 0).any():
        leader = np.argmax(np.where(free, alike[free].sum(axis=0), -1))
        members = free & alike[:, leader]
        members[leader] = True
        if members.sum() > 1:  # the members' mean is a cleaner model than one noisy leader
            lags = (shifted[members] @ shifted[leader, reach]).argmax(axis=1)
            match = np.zeros(shifted.shape[:2])
            match[free] = shifted[free] @ _unit(shifted[members, lags].mean(axis=0))
            same_size = np.abs(size - np.median(size[members])) < spread
            members |= free & same_size & (match.max(axis=1) > ALIKE)
            samples[members] += _peak_positions(match[members]) - reach
        family[members] = family.max() + 1
    return samples, family


def split(broad: Array, samples: Array, family: NDArray[np.intp], fs: float) -> NDArray[np.intp]:
    """Divide each family wherever its shapes differ by more than the noise beside them explains."""
    offsets = np.arange(-round(LEAD_IN * fs), round(HALF_QRS * fs))
    rows, in_qrs = running.cut_out(broad, samples, offsets), offsets > -HALF_QRS * fs
    same = family[:, None] == family
    noise = _noise(rows[:, ~in_qrs], samples, same) / ((rows[:, in_qrs] ** 2).sum(axis=1) + TINY)
    shapes = _unit(rows[:, in_qrs])
    # Indexed by leader and member.
    alike = same & (1 - shapes @ shapes.T < OWN_CHANGE + NOISE_ALLOWANCE * noise)
    np.fill_diagonal(alike, True)
    divided = np.full(len(family), -1, dtype=np.intp)
    while (free := divided < 0).any():
        leader = np.argmax(np.where(free, alike[:, free].sum(axis=1), -1))
        divided[free & alike[leader]] = divided.max() + 1
    return divided


def distances(rows: Array) -> Array:
    """The sum of squared differences between each two rows."""
    energy = (rows**2).sum(axis=1)
    return energy[:, None] + energy - 2 * rows @ rows.T


def _noise(before: Array, samples: Array, same: Mask) -> Array:
    """The noise energy in each beat plus that in a usual one, judged from the stretch before it.

    A stretch's noise is what it does not share with the most similar stretch in its family.
    """
    others = same & ~np.eye(len(same), dtype=bool)
    noise = np.where(others, distances(before), np.inf).min(axis=1)
    usual = np.median(noise[np.isfinite(noise)]) if np.isfinite(noise).any() else 0.0
    since = np.diff(samples, prepend=-np.inf)
    early = since < EARLY * np.median(since)
    return usual + np.where(early, np.minimum(noise, EARLY_NOISE * usual), noise)


def _unit(rows: Array) -> Array:
    """Each row scaled to length 1, so that the product of two is their correlation."""
    return rows / (np.linalg.norm(rows, axis=-1, keepdims=True) + TINY)


def _peak_positions(rows: Array) -> Array:
    """Where each row is highest, refined by a parabola through the top three points."""
    top = rows.argmax(axis=1).clip(1, rows.shape[1] - 2)
    left, middle, right = (rows[np.arange(len(rows)), top + k] for k in (-1, 0, 1))
    return top + (0.5 * (left - right) / np.minimum(left - 2 * middle + right, -TINY)).clip(-1, 1)
