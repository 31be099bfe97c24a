"""Ahmad (2018): two differences and one pole against baseline wander (lesson 01)."""

from __future__ import annotations

import numpy as np

from ecglab import distortion, filters, metrics, noise, synthesis
from ecglab.papers.claims import Claim, Claims
from ecglab.signal import Array, Signal

__all__ = ["claims", "component_spectra"]

REFERENCE = (
    "I. Ahmad, “Improving Performance of basic First Order Difference Operator as a Filter to "
    "Remove Base Line Wander Noise in ECG”, International Journal of Innovative Research in "
    "Computer and Communication Engineering 6(4), 2018."
)
FS = 360
POLE = 0.995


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
    return Claims([*_difference_claims(), *_pole_claims()])


def _difference_claims() -> list[Claim]:
    first, central = filters.first_difference(FS), filters.central_difference(FS)
    hz = np.linspace(0, FS / 2, 181)
    omega = 2 * np.pi * hz / FS
    formulas = [
        np.allclose(first.gain(hz), 2 * FS * np.sin(omega / 2)),
        np.allclose(central.gain(hz), FS * np.sin(omega)),
    ]
    ecg, waves = synthesis.ecg(FS)
    outputs = [ecg, first.apply(ecg), central.apply(ecg)]
    p, t = (
        [
            100
            * np.abs(s.values[_inside(s, waves[f"{w}_onset"], waves[f"{w}_offset"])]).max()
            / np.abs(s.values).max()
            for s in outputs
        ]
        for w in "pt"
    )
    noisier = np.linalg.norm(first.taps) / np.linalg.norm(central.taps)
    return [
        Claim(
            "The differences have gains (2/T)·sin(ω/2) and sin(ω)/T.",
            f"{sum(formulas)} of the 2 formulas match at {len(hz)} frequencies.",
            formulas,
            "Both follow from putting z on the unit circle.",
        ),
        Claim(
            "Both differences flatten the P and T waves.",
            f"Against the QRS, T falls from {t[0]:.0f} % to {t[1]:.0f} % (first) and "
            f"{t[2]:.0f} % (central); P from {p[0]:.0f} % to {p[1]:.0f} % and {p[2]:.0f} %.",
            [wave[k] < wave[0] / 2 for wave in (p, t) for k in (1, 2)],
            "Slow waves have small slopes. We count a wave as flattened if its share is halved.",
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
    left = blocker.gain(0.2)
    pulse = distortion.pulse_test(blocker, settle=0)
    return [
        Claim(
            "With a pole at 0.995, the gain is near 1 above about 1 Hz.",
            f"{gains[0]:.4f} at 0.05 Hz, {gains[1]:.4f} at 0.5 Hz and {gains[2]:.4f} at 1 Hz; "
            f"with the printed factor 1/T, {gains[2] * FS:.0f} at 1 Hz.",
            [np.allclose(passband, 1, atol=0.05), np.allclose(passband * FS, 1, atol=0.05)],
            "True within 5 %, but only without the factor T in the printed H(z). We infer that "
            "it was carried over from the differences.",
        ),
        Claim(
            "The wander is removed completely.",
            f"{100 * left:.0f} % of a 0.2 Hz wander remains.",
            [left < 0.05],
            "Only 0 Hz is removed completely. We would accept 5 % at a breathing rate.",
        ),
        Claim(
            "The ECG is not significantly distorted.",
            f"A 3 mV, 100 ms pulse leaves {pulse.displacement:.3f} mV behind it.",
            [pulse.passed],
            "The paper sets no limit, so we use 0.1 mV, that for diagnostic recorders "
            "(IEC 60601-2-25).",
        ),
    ]


def _inside(signal: Signal, onsets: Array, offsets: Array) -> np.ndarray:
    """True from each onset to its offset."""
    return np.searchsorted(onsets, signal.times) > np.searchsorted(offsets, signal.times)
