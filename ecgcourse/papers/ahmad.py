"""Ahmad (2018): two differences and one pole against baseline wander (lesson 01)."""

from __future__ import annotations

import numpy as np

from ecgcourse.papers.claims import Claim, Claims, Sweep
from ecglab import datasets, distortion, filters, metrics, noise, synthesis
from ecglab.signal import Array, Signal

__all__ = ["claims", "component_spectra"]

REFERENCE = (
    "I. Ahmad, “Improving Performance of basic First Order Difference Operator as a Filter to "
    "Remove Base Line Wander Noise in ECG”, International Journal of Innovative Research in "
    "Computer and Communication Engineering 6(4), 2018."
)
FS = 360
POLE = 0.995
WANDER = (0.05, 0.1, 0.2, 0.5, 1)  # Hz: the paper gives this range, but not the wander it used
R_HEIGHTS = (0.5, 1, 2, 3)  # mV: nor does it name its ECG
HEART_RATES = (50, 72, 100)
ST_LIMIT = 0.1  # mV: one small square of ECG paper
GONE = 0.1  # we call a wander removed when this share of it is left


def component_spectra() -> tuple[Array, dict[str, Array]]:
    """The paper's Figure 1 from 150 synthetic beats: each part's power, relative to its peak."""
    ecg, waves = synthesis.ecg(FS, duration=125, variability=0.1)
    qrs = ecg * _inside(ecg, waves["qrs_onset"], waves["qrs_offset"])
    parts = {
        "QRS": qrs,
        "P and T": ecg - qrs,
        "motion": noise.motion(ecg),
        "muscle": noise.muscle(ecg),
    }
    spectra = {name: metrics.spectrum(part, resolution=1.25) for name, part in parts.items()}
    hz = spectra["QRS"][0]
    return hz, {name: 10 ** ((db - db.max()) / 10) for name, (_, db) in spectra.items()}


def claims() -> Claims:
    """The paper's claims, each measured afresh."""
    return Claims([_spectrum_claim(), *_difference_claims(), *_pole_claims()])


def _spectrum_claim() -> Claim:
    # Wander is taken out first, or it would count as ECG.
    record = filters.dc_blocker(FS, 0.99).apply(datasets.example(), "zero-phase")
    hz, db = metrics.spectrum(record)
    share = np.sum(10 ** (db[hz <= 25] / 10)) / np.sum(10 ** (db / 10))
    return Claim(
        "Most of an ECG's energy lies below 25 Hz.",
        f"{100 * share:.0f} % of it, in five minutes of record 208.",
        [share > 0.5],
        "The small remainder shapes the corners of the QRS complex (lesson 05).",
    )


def _wave_shares(heart_rate: float) -> Array:
    """The heights of P and T (rows) in per cent of the QRS: in the ECG, then in each difference."""
    ecg, waves = synthesis.ecg(FS, heart_rate=heart_rate)
    slopes = (filters.first_difference(FS).apply(ecg), filters.central_difference(FS).apply(ecg))
    sizes = np.abs([ecg.values, *(slope.values for slope in slopes)])
    during = [_inside(ecg, waves[f"{wave}_onset"], waves[f"{wave}_offset"]) for wave in "pt"]
    return 100 * np.array([sizes[:, inside].max(axis=1) for inside in during]) / sizes.max(axis=1)


def _difference_claims() -> list[Claim]:
    first, central = filters.first_difference(FS), filters.central_difference(FS)
    hz = np.arange(1, FS / 2)
    omega = 2 * np.pi * hz / FS
    formulas = [
        np.allclose(first.gain(hz), 2 * FS * np.sin(omega / 2)),
        np.allclose(central.gain(hz), FS * np.sin(omega)),
        np.allclose(first.phase(hz), np.pi / 2 - omega / 2),
        np.allclose(central.phase(hz), np.pi / 2 - omega),
    ]
    shares = {rate: _wave_shares(rate) for rate in HEART_RATES}
    p, t = shares[72]
    flattened = {rate: s[:, 1:] < 2 / 3 * s[:, :1] for rate, s in shares.items()}
    noisier = np.linalg.norm(first.taps) / np.linalg.norm(central.taps)
    return [
        Claim(
            "The differences have gains (2/T)·sin(ω/2) and sin(ω)/T, and phases π/2 − ω/2 and π/2 − ω.",
            f"{sum(formulas)} of the 4 formulas match at {len(hz)} frequencies.",
            formulas,
            "They follow from putting z on the unit circle.",
        ),
        Claim(
            "Both differences flatten the P and T waves.",
            f"Against the QRS, T falls from {t[0]:.0f} % to {t[1]:.0f} % (first) and "
            f"{t[2]:.0f} % (central); P from {p[0]:.0f} % to {p[1]:.0f} % and {p[2]:.0f} %.",
            [Sweep("heart rate", flattened, "a minute")],
            "Slow waves have small slopes. We count a wave as flattened if its share falls by a third.",
        ),
        Claim(
            "The central difference amplifies noise less.",
            f"White noise leaves the first difference {noisier:.1f} times as large.",
            [noisier > 1],
            "Its second zero, at z = −1, removes the highest frequencies.",
        ),
    ]


def _pole_claims() -> list[Claim]:
    blocker = filters.dc_blocker(FS, POLE)
    gains = blocker.gain([0.05, 0.5, 1])
    passband = blocker.gain(np.linspace(1, FS / 2, 180))
    left = dict(zip(WANDER, blocker.gain(WANDER), strict=True))
    pulse = distortion.pulse_test(blocker, settle=0)
    ecg, waves = synthesis.ecg(FS)
    per_mv = np.median(distortion.st_levels(blocker.apply(ecg), waves)) / ecg.values.max()
    unmoved = {height: abs(per_mv) * height < ST_LIMIT for height in R_HEIGHTS}
    return [
        Claim(
            "With a pole at 0.995, the gain is near 1 above about 1 Hz.",
            f"{gains[0]:.4f} at 0.05 Hz, {gains[1]:.4f} at 0.5 Hz and {gains[2]:.4f} at 1 Hz.",
            [np.allclose(passband, 1, atol=0.05)],
            "True within 5 %. The printed H(z) also has a factor T, which only scales the output; "
            "we infer that it was carried over from the differences, and leave it out.",
        ),
        Claim(
            "The wander is removed completely.",
            f"{100 * left[0.2]:.0f} % of a 0.2 Hz wander remains, and {100 * left[0.05]:.0f} % of "
            "a 0.05 Hz one.",
            [Sweep("wander frequency", {hz: gain < GONE for hz, gain in left.items()}, "Hz")],
            "That is the paper's own range for wander, and we would accept a tenth left. A still "
            "slower drift does go.",
        ),
        Claim(
            "The ECG is not significantly distorted.",
            f"A narrow beat's ST level moves {per_mv:.3f} mV for each mV of R wave. A 3 mV, 100 ms "
            f"pulse leaves {pulse.displacement:.3f} mV behind it.",
            [Sweep("R height", unmoved, "mV", "An ST shift under 0.1 mV"), pulse.passed],
            "So an ordinary beat looks unchanged, as the paper says. The filter fails the stricter "
            "pulse test, which the paper does not claim to pass.",
        ),
    ]


def _inside(signal: Signal, onsets: Array, offsets: Array) -> np.ndarray:
    """True from each onset to its offset."""
    return np.searchsorted(onsets, signal.times) > np.searchsorted(offsets, signal.times)
