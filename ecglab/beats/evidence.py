"""Whether a family of look-alikes is the heart's: by how well it repeats, and what runs beside it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ecglab.beats import candidates, families, running
from ecglab.beats.candidates import Views
from ecglab.signal import Array, Mask

FAMILY = 3  # beats: fewer cannot show that a shape repeats

# A family's evidence is (its shape ÷ its members' scatter) × √(how far it is above the background).
# Fibrillation and pure noise give up to about 4, and an ECG at 0 dB about 15.
CONVINCING = 7.0
SUGGESTIVE = 4.5  # enough in a family that is large and sharp; in any other, enough for a warning
LARGE = 10  # beats: so many do not agree by luck
QRS_HZ = 14.0  # a moving electrode can repeat itself too, but with a lower mean frequency than this
DISTINCT = 1.2  # × the background: a steady hum repeats perfectly, but it never stands out

# Small beats between large ones, as in some bigeminy, have to show that they are not P waves.
MAIN = 75  # percentile of size: the main family is a large one, even if half the beats are small
SMALL, TOO_SMALL, P_SIZE = 0.45, 0.15, 0.1  # × the main family's size
SHARP_ENOUGH = 0.8  # × the main family's mean frequency, or × `QRS_HZ` if that is less
TRESPASS = 0.15  # with more of its look-alikes in other beats' shadows, a wave is the atria's
SAME_SIZE = 1.4  # a look-alike is within this factor of its size

# A broad beat is as blunt as a lurch of an electrode. But no sharper beats run beside it, it keeps
# coming, and it keeps its size.
RIVAL = 1.5  # s: a typical beat as near as this shows that the heart is doing something else
PLAUSIBLE, PLAIN = 3.5, 3.0  # the evidence, and the size over the background, that it then needs
SUSTAINED, SLOWEST_STEP = 6, 1.5  # beats, and s: it needs so many, and usually no further apart
STEADY = 0.15  # half of them are within this share of their usual size; lurches vary twice as much
TALL = 0.6  # × the typical beats' height: no P wave is so tall, even when the ventricles stop


class Traits(NamedTuple):
    """For each candidate, what its family is like. A loner has its own size, and no evidence."""

    members: NDArray[np.intp]
    size: Array
    contrast: Array
    hz: Array
    evidence: Array


def traits_of(samples: Array, family: NDArray[np.intp], seen: Views) -> Traits:
    """Measure each family of candidates."""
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


def convincing(traits: Traits) -> Mask:
    """The members of families that repeat too well to be noise. A blunt one needs more evidence."""
    sharpness = np.minimum(1, traits.hz / QRS_HZ)
    needed = np.where((traits.members >= LARGE) & (sharpness == 1), SUGGESTIVE, CONVINCING)
    return (traits.evidence * sharpness**2 > needed) & (traits.contrast > DISTINCT)


def small_ones(traits: Traits, trespass: Array, trusted: Mask) -> tuple[Mask, Mask]:
    """Of those that are small beside the main family: which are unlikely beats, and which P waves."""
    if not trusted.any():
        return trusted, trusted
    main_size = np.percentile(traits.size[trusted], MAIN, method="nearest")
    main_hz = traits.hz[trusted & (traits.size == main_size)][0]
    share = traits.size / main_size
    small, blunter = share < SMALL, traits.hz < SHARP_ENOUGH * min(main_hz, QRS_HZ)
    atrial = small & (traits.hz < QRS_HZ) & ((share < P_SIZE) | (trespass > TRESPASS))
    return (share < TOO_SMALL) | (small & blunter), atrial


def unrivalled(
    at: NDArray[np.intp], family: NDArray[np.intp], traits: Traits, typical: Mask, seen: Views
) -> tuple[Mask, bool]:
    """A blunt or small family that runs where there are no `typical` beats, and whether it is sure.

    It is sure if it both keeps its size and repeats its shape well. It is plausible if it does one
    of these, or if a few convincing beats among it show that there is a heart.
    """
    alone = ~(np.abs(at[:, None] - at[typical]) < RIVAL * seen.fs).any(axis=1)
    able = alone & (traits.evidence > PLAUSIBLE) & (traits.contrast > PLAIN)
    if typical.any():
        height = candidates.heights(at, seen.trace, seen.fs)
        able &= (height > TALL * np.median(height[typical])) | (traits.hz > QRS_HZ)
    members = able & (family == np.bincount(family, able).argmax())
    if members.sum() < SUSTAINED or np.median(np.diff(at[members])) > SLOWEST_STEP * seen.fs:
        return np.zeros(len(at), dtype=bool), False
    size = np.log(seen.size[at] + running.TINY)
    off = np.abs(size - np.median(size[members]))
    steady, repeats = np.median(off[members]) < STEADY, traits.evidence[members][0] > CONVINCING
    if not (steady or repeats or (convincing(traits) & ~typical).sum() >= SUSTAINED):
        return np.zeros(len(at), dtype=bool), False
    return members & (off < np.log(SAME_SIZE)), bool(steady and repeats)
