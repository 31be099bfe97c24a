"""Follow the mains, or any other steady line, so that it can be subtracted."""

from typing import Any, NamedTuple

import numpy as np

from ecglab import filters, metrics
from ecglab.beats.running import TINY, power, smooth
from ecglab.cleaning import lines
from ecglab.cleaning.lines import mains_frequency
from ecglab.signal import Array, Signal

BELOW = 0.6  # × the line's frequency: what is slower is filtered off first
ROUGH, STEADY = 0.2, 0.5  # s: the hum's size is averaged over the first at first, then the second
FOLLOW = (0.25, 0.5)  # s: its phase is followed quickly, and then more exactly
QRS = 0.04  # s: how finely the weights follow the QRS complexes
HALF_WEIGHT = 3.0  # × the usual power of all but the hum: there, a sample has half its weight
LEAST_WEIGHT = 1e-6  # so that a long gap, or a trace with nothing but hum, divides by no zero
HARMONICS = 7


class Hum(NamedTuple):
    """The mains and the strongest other line: the frequency of each, if it is there, and its trace."""

    mains: int | None
    of_mains: Array
    other: float | None
    of_other: Array


def find_hum(signal: Signal) -> Hum:
    """The hum in a signal that is neither flat nor all gaps."""
    nothing = np.zeros(len(signal))
    mains = mains_frequency(signal)
    of_mains = estimate_hum(signal, mains) if mains else nothing
    other = lines.other_line(signal - of_mains)
    if other and _is_mains(other, mains):
        other = None
    return Hum(mains, of_mains, other, estimate_hum(signal - of_mains, other) if other else nothing)


def _is_mains(hz: float, mains: int | None) -> bool:
    """Whether a line is only a trace of the mains: a remnant, or too faint to have been found."""
    return abs(hz - (mains or min((50, 60), key=lambda usual: abs(usual - hz)))) <= lines.SEARCH


def estimate_hum(signal: Signal, frequency: float) -> Array:
    """The hum: a sine, and harmonics, whose size and phase change slowly."""
    fs = signal.fs
    highpass = filters.butterworth(fs, BELOW * frequency, 2, "highpass")
    x = np.nan_to_num(highpass.apply(signal, "zero-phase").values)
    peak = lines.exact_frequency(x, fs, frequency)
    carrier = np.exp(2j * np.pi * peak * signal.times)

    def amplitude(carrier: Any, weights: Array, seconds: float) -> Any:
        shifted = weights * x * carrier.conj()  # the hum, moved to 0 Hz
        return 2 * smooth(shifted, seconds * fs) / smooth(weights, seconds * fs)

    # A QRS complex holds some 50 and 60 Hz of its own, so samples near one get little weight.
    rest = power(x - (amplitude(carrier, np.ones(len(x)), ROUGH) * carrier).real, QRS * fs)
    usual = HALF_WEIGHT * np.median(rest) + LEAST_WEIGHT * rest.max() + TINY
    weights = ~signal.gaps / (1 + rest / usual) + LEAST_WEIGHT
    for seconds in FOLLOW:
        phase = np.unwrap(np.angle(amplitude(carrier, weights, seconds)))
        carrier = carrier * np.exp(1j * smooth(phase, ROUGH * fs, "nearest"))
    hz, db = metrics.spectrum(signal)
    hum = np.zeros(len(x))
    for k in range(1, min(HARMONICS, int(fs / 2 / peak)) + 1):
        if k == 1 or lines.is_line(hz, db, k * peak):
            passed = highpass.gain(k * peak) ** 2
            hum += (amplitude(carrier**k, weights, STEADY) * carrier**k).real / passed
    return hum
