"""The noises that spoil an ECG (lesson 00).

Each function returns the noise alone, with the length, rate and unit of the signal `like`.
Add it as it is, ``ecg + noise.mains(ecg)``, or at a chosen SNR with `add`.
"""

from collections.abc import Sequence

import numpy as np

from ecglab.signal import Array, Signal, below_nyquist, check_comparable, check_signal, positive

__all__ = ["add", "breathing", "mains", "motion", "muscle", "wander", "white"]


def add(signal: Signal, noise: Signal, snr: float) -> Signal:
    """`signal` plus `noise`, scaled so that `metrics.snr` of the sum is `snr` dB."""
    check_comparable(signal, noise)
    if not np.isfinite(snr):
        raise ValueError(f"The SNR must be a finite number of dB, not {snr}.")
    valid = ~(signal.gaps | noise.gaps)
    for name, part in (("signal", signal), ("noise", noise)):
        if not valid.any() or np.ptp(part.values[valid]) == 0:
            raise ValueError(f"The {name} is flat or missing, so no scale gives {snr:g} dB.")
    scale = signal.values[valid].std() / noise.values[valid].std() / 10 ** (snr / 20)
    return signal + noise * scale


def wander(like: Signal, rms: float = 0.3, seed: int = 0) -> Signal:
    """A drifting baseline: twelve sines from 0.05 to 0.6 Hz, the slow ones the largest."""
    check_signal(like)
    phases = np.random.default_rng(seed).uniform(0, 2 * np.pi, 12)
    t, values = like.times, np.zeros(len(like))
    for hz, phase in zip(np.geomspace(0.05, 0.6, 12), phases, strict=True):
        values += np.sin(2 * np.pi * hz * t + phase) / np.hypot(1, hz / 0.25)
    return _scaled(like, values, rms)


def breathing(like: Signal, depth: float = 0.15, frequency: float = 0.25) -> Signal:
    """What breathing adds when it swells and shrinks `like` by the fraction `depth`."""
    check_signal(like)
    hz = below_nyquist(frequency, like.fs, "breath")
    return like * (positive(depth, "The depth") * np.sin(2 * np.pi * hz * like.times))


def mains(
    like: Signal,
    frequency: float = 50.0,
    rms: float = 0.1,
    harmonics: Sequence[float] = (),
    drift: float = 0.0,
    seed: int = 0,
) -> Signal:
    """Hum from the power line.

    Parameters
    ----------
    harmonics
        The sizes of the 2nd, 3rd, ... harmonics, as fractions of the first. Any at or past half
        the sampling rate is left out, as a recorder's anti-aliasing filter would leave it.
    drift
        The frequency swings this many Hz to either side, once in 10 s.
    """
    check_signal(like)
    below_nyquist(positive(frequency, "The mains frequency") + abs(drift), like.fs, "hum")
    t = like.times
    cycles = frequency * t + drift * 10 / (2 * np.pi) * (1 - np.cos(2 * np.pi * t / 10))
    rng = np.random.default_rng(seed)
    values = np.zeros(len(like))
    for k, size in enumerate([1.0, *harmonics], start=1):
        if k * (frequency + abs(drift)) < like.fs / 2:
            values += size * np.sin(2 * np.pi * (k * cycles + rng.uniform()))
    return _scaled(like, values, rms)


def muscle(like: Signal, rms: float = 0.1, seed: int = 0) -> Signal:
    """Muscle noise: a hiss from about 5 to 100 Hz that comes and goes in bursts."""
    check_signal(like)
    rng = np.random.default_rng(seed)
    hiss, effort = _band_noise(like, 5, 100, rng), _band_noise(like, 0.1, 0.7, rng)
    return _scaled(like, hiss * np.exp(0.6 * effort), rms)


def motion(like: Signal, rms: float = 0.3, seed: int = 0) -> Signal:
    """Electrode motion: lurches from about 1 to 8 Hz, the same band as the P and T waves."""
    check_signal(like)
    rng = np.random.default_rng(seed)
    lurch, effort = _band_noise(like, 1, 5, rng), _band_noise(like, 0.1, 0.5, rng)
    return _scaled(like, lurch * np.exp(0.7 * effort), rms)


def white(like: Signal, rms: float = 0.1, seed: int = 0) -> Signal:
    """Gaussian noise with the same power at every frequency, as from an amplifier."""
    check_signal(like)
    return _scaled(like, np.random.default_rng(seed).normal(size=len(like)), rms)


def _band_noise(like: Signal, low: float, high: float, rng: np.random.Generator) -> Array:
    """Gaussian noise of unit variance whose spectrum rolls off outside `low` to `high` Hz."""
    count = max(len(like), round(4 * like.fs / low))
    hz = np.fft.rfftfreq(count, 1 / like.fs)
    shape = (hz / low) ** 2 / np.hypot(1, (hz / low) ** 2) / np.hypot(1, (hz / high) ** 2)
    values = np.fft.irfft(np.fft.rfft(rng.normal(size=count)) * shape, count)
    return values[: len(like)] / values.std()


def _scaled(like: Signal, values: Array, rms: float) -> Signal:
    return like.with_values(values * positive(rms, "The RMS size") / np.sqrt(np.mean(values**2)))
