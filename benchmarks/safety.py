"""Does `clean` invent or erase anything? Each check on the real databases, beside NeuroKit2."""

import numpy as np
import pandas as pd

import ecglab
from benchmarks import noisy_ludb
from benchmarks.page import publish
from ecglab import datasets, distortion, filters, noise, synthesis


def highpassed(signal):
    return filters.butterworth(signal.fs, 0.5, 2, "highpass").apply(signal, "zero-phase")


def correlation(a, b):
    return np.corrcoef(a, b)[0, 1]


def ventricular_shapes(method, record, seconds=None):
    """Each ventricular beat's correlation with the high-passed trace, from −0.2 to +0.4 s."""
    ecg, marks = (
        datasets.load("mitdb", record).crop(0, seconds),
        datasets.annotations("mitdb", record),
    )
    beats = marks.query(f"symbol == 'V' and 72 <= sample < {len(ecg) - 144}")["sample"]
    ours, plain = method(ecg).values, highpassed(ecg).values
    return [correlation(ours[k - 72 : k + 144], plain[k - 72 : k + 144]) for k in beats]


def fibrillation(method, record):
    """For each 5 s of fibrillation, against the high-passed trace: size and correlation."""
    ecg, marks = datasets.load("cudb", record), datasets.annotations("cudb", record)
    ours, plain = method(ecg).values, highpassed(ecg).values
    starts, stops = (marks["sample"][marks["symbol"] == s].tolist() for s in "[]")
    pieces = [
        slice(k, k + 1250)
        for a, b in zip(starts, [*stops, len(ecg)], strict=False)
        for k in range(a, b - 1250, 1250)
    ]
    return [
        (ours[p].std() / plain[p].std(), correlation(ours[p], plain[p]))
        for p in pieces
        if not ecg.gaps[p].any()
    ]


def with_noise(ecg, kind, snr, seed):
    """Like the cleaning benchmark's noise, at another SNR."""
    return (
        ecg if kind == "none" else noise.add(ecg, noisy_ludb.add_noise(ecg, kind, seed) - ecg, snr)
    )


def dropped_beat(method, spoil):
    """How much of a missing beat comes back, as a share of a whole one."""
    ecg, waves = synthesis.ecg(360, 30)
    gone = (ecg.times > waves["qrs_onset"][17]) & (ecg.times < waves["t_offset"][17])
    noisy = spoil(ecg * ~gone)
    beat = ecg.values[gone] - ecg.values[gone].mean()
    return abs(method(noisy).values[gone] @ beat / (beat @ beat))


def st_error(method, spoil, seconds):
    """The error in mV of the median ST level during a 0.2 mV shift of so many seconds."""
    (normal, waves), raised = synthesis.ecg(360, 90), synthesis.ecg(360, 90, st_level=0.2).signal
    during = waves[(waves["r_time"] - 45).abs() < seconds / 2]
    inside = (normal.times > during["qrs_onset"].min()) & (normal.times < during["t_offset"].max())
    output = method(spoil(normal + (raised - normal) * inside))
    return abs(np.median(distortion.st_levels(output, during)) - 0.2)


def noise_alone(kind, seconds):
    """In NSTDB noise, the share of pieces in which `clean` believes that it sees a typical beat."""
    record = datasets.load("nstdb", noisy_ludb.NSTDB[kind])
    pieces = [record.crop(start, start + seconds) for start in range(0, 900, seconds)]
    return np.mean([ecglab.clean(piece, report=True)[1].typical_beats > 0 for piece in pieces])


def measure(method):
    shapes = np.concatenate([ventricular_shapes(method, r) for r in datasets.records("mitdb")])
    size, alike = np.transpose(
        [p for r in datasets.records("cudb") for p in fibrillation(method, r)]
    )
    rows = {
        f"ventricular beats ({len(shapes)}): median correlation": np.median(shapes),
        "ventricular beats: 1st percentile": np.percentile(shapes, 1),
        "ventricular beats: lowest": np.min(shapes),
        f"fibrillation ({len(size)} pieces): median size kept": np.median(size),
        "fibrillation: 1st percentile of size kept": np.percentile(size, 1),
        "fibrillation: median correlation": np.median(alike),
        "fibrillation: 1st percentile of correlation": np.percentile(alike, 1),
    }
    for kind, snr in (("none", 0), ("mixture", 12), ("mixture", 0)):
        label = "no noise" if kind == "none" else f"mixture at {snr} dB, worst of 5"
        spoilers = [
            lambda ecg, k=kind, s=snr, seed=seed: with_noise(ecg, k, s, seed) for seed in range(5)
        ]
        rows[f"dropped beat, share restored: {label}"] = max(
            dropped_beat(method, s) for s in spoilers
        )
        for seconds in (90, 20, 5):
            rows[f"ST shift of {seconds} s, error in mV: {label}"] = max(
                st_error(method, s, seconds) for s in spoilers
            )
    return rows


if __name__ == "__main__":
    from benchmarks.peer import CLEANERS

    table = pd.DataFrame({name: measure(method) for name, method in CLEANERS.items()})
    for kind in noisy_ludb.NSTDB:
        for seconds in (60, 10):
            check = f"{kind} alone: share of {seconds} s pieces with beats seen"
            table.loc[check, "ecglab.clean"] = noise_alone(kind, seconds)
    publish("safety", table.round(3).reset_index(names="check"))
