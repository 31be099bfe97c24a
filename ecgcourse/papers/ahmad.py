"""Ahmad (2018): two differences and one pole against baseline wander (lesson 01)."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ecgcourse import stored_tables
from ecgcourse.papers.claims import Claim, Claims, Sweep
from ecglab import datasets, distortion, filters, metrics, noise, synthesis
from ecglab.signal import Array, Signal

__all__ = ["claims", "component_spectra", "contest", "st_shifts"]

REFERENCE = (
    "I. Ahmad, “Improving Performance of basic First Order Difference Operator as a Filter to "
    "Remove Base Line Wander Noise in ECG”, International Journal of Innovative Research in "
    "Computer and Communication Engineering 6(4), 2018."
)
FS = 360
POLE = 0.995
WANDER = (0.05, 0.1, 0.2, 0.5, 1)  # Hz: the paper gives this range, but not the wander it used
QRS_AREAS = (0.025, 0.05, 0.075, 0.1)  # mV·s: nor does it name its ECG; these span MIT-BIH's beats
HEART_RATES = (50, 72, 100)
ST_LIMIT = 0.1  # mV: one small square of ECG paper
GONE = 0.1  # we call a wander removed when this share of it is left
STRONG_POLE = 0.98  # leaves a sixth of a 0.2 Hz wander, so that the baseline looks flat
CONTEST_POLES = (0.9, 0.95, 0.97, 0.98, 0.985, 0.99, 0.993, 0.995, 0.998, 0.999)
CONTEST_SHIFT = 0.05  # s: an output may be moved either way by half of a QRS complex
BEAT_SYMBOLS = tuple("NLRAV/")  # MIT-BIH's marks for the kinds of beat that can fill a record
QRS_HALF = 0.06  # s: we take a QRS complex to reach this far to each side of its mark
PR_GAP, ST_GAP = 0.02, 0.06  # s: how far outside the QRS `distortion.st_levels` reads its levels
MARGIN = 5.0  # s: beats this near an end of the record are left out, while the filter settles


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


def contest(truth: Signal, noisy: Signal) -> dict[str, float]:
    """The SNR in dB of the paper's three filters, each at its best scale, time shift and pole."""
    fs = truth.fs
    entries = {
        "first difference": [filters.first_difference(fs)],
        "central difference": [filters.central_difference(fs)],
        "DC blocker": [filters.dc_blocker(fs, pole) for pole in CONTEST_POLES],
    }
    return {
        name: max(_best_snr(truth, design.apply(noisy)) for design in designs)
        for name, designs in entries.items()
    }


def _best_snr(truth: Signal, output: Signal) -> float:
    """The best scale leaves the share 1 − r² of the truth's variance, r being the correlation."""
    reach = round(CONTEST_SHIFT * truth.fs)
    scored = np.arange(2 * reach, len(truth) - reach)  # no shift reaches the jump at the start
    r = max(
        abs(np.corrcoef(truth.values[scored], output.values[scored + shift])[0, 1])
        for shift in range(-reach, reach + 1)
    )
    return float(-10 * np.log10(1 - r**2))


def measure_record(record: str) -> pd.DataFrame:
    """What the DC blocker does to the ST level of an MIT-BIH record's commonest kind of beat.

    Each figure is a median over all those beats, so the record's own wander drops out.
    """
    ecg, marks = datasets.load("mitdb", record), datasets.annotations("mitdb", record)
    beat = marks["symbol"][marks["symbol"].isin(BEAT_SYMBOLS)].mode()[0]
    times = marks["sample"][marks["symbol"] == beat].to_numpy() / FS
    times = times[(times > MARGIN) & (times < ecg.duration - MARGIN)]
    waves = pd.DataFrame({"qrs_onset": times - QRS_HALF, "qrs_offset": times + QRS_HALF})
    pr_to_st = np.arange(-QRS_HALF - PR_GAP, QRS_HALF + ST_GAP, 1 / FS)
    beats = np.interp(np.add.outer(times, pr_to_st), ecg.times, ecg.values)
    area = np.median(np.sum(beats - beats[:, :1], axis=1)) / FS
    rows = []
    for pole in (POLE, STRONG_POLE):
        for mode in ("causal", "zero-phase"):
            change = filters.dc_blocker(FS, pole).apply(ecg, mode) - ecg
            shift = np.median(distortion.st_levels(change, waves))
            rows.append((record, beat, area, pole, mode, shift))
    return pd.DataFrame(rows, columns=["record", "beat", "area", "pole", "mode", "shift"])


def st_shifts(pole: float = POLE, mode: str = "causal") -> pd.DataFrame:
    """For each MIT-BIH record, the stored QRS `area` in mV·s and the ST `shift` in mV."""
    table = stored_tables.load("ahmad_st")
    rows = table[(table["pole"] == pole) & (table["mode"] == mode)]
    if rows.empty:
        raise ValueError(
            f"No shifts are stored for the pole {pole} in the mode {mode!r}. The stored poles are "
            f"{POLE} and {STRONG_POLE}, and the modes are 'causal' and 'zero-phase'."
        )
    return rows.set_index("record")[["area", "shift"]]


def claims() -> Claims:
    """The paper's claims, each beside our measurement."""
    return Claims([_spectrum_claim(), *_difference_claims(), *_pole_claims(), _distortion_claim()])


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
            f"The T wave is {t[0]:.0f} % as tall as the QRS complex, and at most {max(t[1:]):.0f} % "
            f"after either difference. The P wave falls from {p[0]:.0f} % to {max(p[1:]):.0f} %.",
            [Sweep("heart rate", flattened, "a minute")],
            "Slow waves have small slopes. We count a wave as flattened if its share falls by a third.",
        ),
        Claim(
            "The central difference amplifies noise less.",
            f"White noise is {noisier:.1f} times as large after the first difference as after the "
            "central one.",
            [noisier > 1, np.all(central.gain(hz) < first.gain(hz))],
            "Its gain is the lower one at every frequency, so this holds for any noise. The "
            "advantage is smaller for a noise with less power at high frequencies.",
        ),
    ]


def _pole_claims() -> list[Claim]:
    blocker = filters.dc_blocker(FS, POLE)
    gains = blocker.gain([0.05, 0.5, 1])
    passband = blocker.gain(np.linspace(1, FS / 2, 180))
    left = dict(zip(WANDER, blocker.gain(WANDER), strict=True))
    return [
        Claim(
            "With a pole at 0.995, the gain is near 1 above about 1 Hz.",
            f"{gains[0]:.4f} at 0.05 Hz, {gains[1]:.4f} at 0.5 Hz and {gains[2]:.4f} at 1 Hz.",
            [np.allclose(passband, 1, atol=0.05)],
            "Above 1 Hz the gain is within 5 % of 1. The printed H(z) also has a factor T, which only scales the output; "
            "we infer that it was carried over from the differences, and leave it out.",
        ),
        Claim(
            "The wander is removed completely.",
            f"{100 * left[0.2]:.0f} % of a 0.2 Hz wander remains, and {100 * left[0.05]:.0f} % of "
            "a 0.05 Hz one.",
            [Sweep("wander frequency", {hz: gain < GONE for hz, gain in left.items()}, "Hz")],
            "That is the paper's own range for wander. We would call a wander removed if a tenth "
            "of it were left. A constant offset is removed completely.",
        ),
    ]


def _distortion_claim() -> Claim:
    records = st_shifts(POLE).abs()
    shifts = records["shift"]
    unmoved = {area: (shifts[records["area"] <= area] < ST_LIMIT).all() for area in QRS_AREAS}
    pulse = distortion.pulse_test(filters.dc_blocker(FS, POLE), settle=0)
    return Claim(
        "The ECG is not significantly distorted.",
        f"The ST level moves by less than {ST_LIMIT} mV in {(shifts < ST_LIMIT).sum()} of the "
        f"{len(shifts)} MIT-BIH records. The largest shift is {shifts.max():.2f} mV, in record "
        f"{shifts.idxmax()}. A 3 mV, 100 ms pulse leaves {pulse.displacement:.3f} mV behind it.",
        [Sweep("largest QRS area", unmoved, "mV·s")],
        "The shift grows with the area of the QRS complex, and the paper does not name its ECG. "
        "The pulse test does not count in the verdict, because the paper does not claim to pass it.",
    )


def _inside(signal: Signal, onsets: Array, offsets: Array) -> np.ndarray:
    """True from each onset to its offset."""
    return np.searchsorted(onsets, signal.times) > np.searchsorted(offsets, signal.times)
