"""How often `intervals` warns where it should, and how many beats it finds in electrode motion."""

import numpy as np
import pandas as pd

from ecglab import beats, datasets
from ecglab.beats.measurement import measure
from tools.benchmarks import ludb, noisy_ludb
from tools.benchmarks.beats import marked
from tools.benchmarks.page import publish

HALF_MINUTE = 30


def cudb_fibrillation():
    """Every whole half-minute of CUDB's marked ventricular fibrillation and flutter."""
    for record in datasets.records("cudb"):
        ecg, marks = datasets.load("cudb", record), datasets.annotations("cudb", record)
        starts, stops = (marks["sample"][marks["symbol"] == s] / ecg.fs for s in "[]")
        for start, stop in zip(starts, [*stops, ecg.duration], strict=False):
            for t in np.arange(np.ceil(start), stop - HALF_MINUTE, HALF_MINUTE):
                yield ecg.crop(t, t + HALF_MINUTE)


def vfdb_fibrillation():
    """The same in VFDB, which was not used while the rules were written."""
    for record in datasets.records("vfdb"):
        ecg, marks = datasets.load("vfdb", record), datasets.annotations("vfdb", record)
        times = [*(marks["sample"] / ecg.fs), ecg.duration]
        for rhythm, start, stop in zip(marks["note"], times, times[1:], strict=False):
            if rhythm.strip("(\0") in ("VF", "VFIB"):
                for t in np.arange(np.ceil(start), stop - HALF_MINUTE, HALF_MINUTE):
                    yield ecg.crop(t, t + HALF_MINUTE)


def noise_alone(kind, seconds):
    record = datasets.load("nstdb", noisy_ludb.NSTDB[kind])
    return (record.crop(t, t + seconds) for t in range(0, 1800, seconds))


def warnings_row(name, pieces):
    results = [measure(piece) for piece in pieces]
    rates = [beats.summary(table).loc["heart rate", "median"] for table, _ in results]
    return {
        "recordings": name,
        "pieces": len(results),
        "warned": sum(bool(said) for _, said in results),
        "with rows": sum(len(table) > 0 for table, _ in results),
        "with a heart rate": np.isfinite(rates).sum(),
    }


def ludb_in_motion():
    """Each marked lead with motion at 0 dB, its beats, and the span in which all are marked."""
    for record in datasets.records("ludb"):
        for k, lead in enumerate(("ii", "i", "v2", "v5")):
            waves = ludb.marked_waves(record, lead)
            if waves["qrs_onset"].count() > 1:  # the baseline is drawn through these
                times = waves["r_time"].to_numpy()
                ecg, _ = noisy_ludb.truth(record, lead)
                noisy = noisy_ludb.add_noise(ecg, "motion", int(record) + 1000 * k)
                yield noisy, times, (times[0] - 0.15, times[-1] + 0.15)


def mitdb_in_motion():
    """The same for the half-minute from 14:00 of each first lead, with its mean taken off."""
    for record in datasets.records("mitdb"):
        ecg, times = datasets.load("mitdb", record).crop(840, 870), marked(record)[0] - 840
        noisy = noisy_ludb.add_noise(ecg - ecg.values.mean(), "motion", int(record))
        yield noisy, times[(times >= 0) & (times < HALF_MINUTE)], (0, HALF_MINUTE)


DETECTORS = {
    "ecglab.intervals": lambda ecg: measure(ecg)[0]["r_time"].to_numpy(),
    "SleepECG": lambda ecg: beats.find_beats(ecg) / ecg.fs,
}


def motion_row(name, cases, detector):
    counts = []
    for ecg, truth, (start, stop) in cases:
        found = DETECTORS[detector](ecg)
        counts.append([len(p) for p in beats.match(truth, found[(found > start) & (found < stop)])])
    hits, misses, false = np.sum(counts, axis=0)
    return {
        "recordings": f"{name} ({len(counts)})",
        "detector": detector,
        "sensitivity (%)": round(100 * hits / (hits + misses), 1),
        "predictivity (%)": round(100 * hits / (hits + false), 1),
        "lost every beat": sum(hit == 0 for hit, _, _ in counts),
    }


if __name__ == "__main__":
    sets = {
        "CUDB fibrillation, 30 s": cudb_fibrillation(),
        "VFDB fibrillation, 30 s": vfdb_fibrillation(),
        "NSTDB motion alone, 30 s": noise_alone("motion", 30),
        "NSTDB motion alone, 10 s": noise_alone("motion", 10),
        "NSTDB muscle alone, 30 s": noise_alone("muscle", 30),
    }
    publish("doubts", pd.DataFrame(warnings_row(name, pieces) for name, pieces in sets.items()))
    sets = {"LUDB, 10 s": list(ludb_in_motion()), "MITDB, 30 s": list(mitdb_in_motion())}
    rows = [motion_row(name, cases, which) for name, cases in sets.items() for which in DETECTORS]
    publish("motion", pd.DataFrame(rows))
