"""Does `clean` invent or erase anything? Each check on the real databases, beside NeuroKit2."""

import functools

import numpy as np
import pandas as pd

import ecglab
from ecglab import datasets, distortion, filters, findings, synthesis
from tools.benchmarks import noisy_ludb
from tools.benchmarks.page import publish

# Minutes of atrial fibrillation in MITDB: the record, and the start in s.
ATRIAL_FIBRILLATION = [
    (201, 10),
    (201, 200),
    (210, 60),
    (210, 900),
    (221, 60),
    (221, 1300),
    (202, 1200),
    (219, 200),
]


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


def finding_kept(method, rhythm, kind, snr, seed):
    """The share kept of a minute's finding, at a heart rate and a size that the seed chooses."""
    rng = np.random.default_rng(seed)
    arguments = {"heart_rate": rng.uniform(55, 110), "seed": seed, "rhythm": rhythm}
    finding = synthesis.finding(360, 60, **arguments)
    size = 2 ** rng.uniform(-1, 1)
    ecg = synthesis.ecg(360, 60, **arguments).signal + (size - 1) * finding
    return findings.kept(method, noisy_ludb.add_noise(ecg, kind, seed, snr), size * finding)


def f_waves_kept(method, record, start):
    """In a minute of a second lead, the share kept of the 3 to 9 Hz waves between T and QRS."""
    ecg = datasets.load("mitdb", record, lead=1).crop(start, start + 60)
    beats = datasets.annotations("mitdb", record)["sample"].to_numpy() / ecg.fs - start
    place = np.searchsorted(beats, ecg.times)
    between = (ecg.times - beats[place - 1] > 0.42) & (beats[place] - ecg.times > 0.1)
    band = filters.butterworth(ecg.fs, (3, 9), 2, "bandpass")
    # The rest is blanked before filtering, so that no QRS complex rings into the score.
    waves, removed = (
        band.apply(part + np.where(between, 0, np.nan), "zero-phase").values[between]
        for part in (ecg, ecg - method(ecg))
    )
    return 1 - removed @ waves / (waves @ waves)


def findings_table(cleaners):
    """The least that each method keeps, over five hearts and stretches of noise."""
    noises = [("none", 0), *((kind, snr) for kind in ("muscle", "motion") for snr in (12, 6, 0))]
    cases = [(name, [rhythm]) for name in list(cleaners)[:1] for rhythm in findings.SMALL]
    cases += [(name, findings.SMALL) for name in cleaners]
    kept = functools.cache(finding_kept)
    return pd.DataFrame(
        {"method": name, "finding": rhythms[0] if len(rhythms) == 1 else "the worst of all"}
        | {
            "no noise" if kind == "none" else f"{kind} {snr} dB": min(
                kept(cleaners[name], rhythm, kind, snr, seed)
                for rhythm in rhythms
                for seed in range(5)
            )
            for kind, snr in noises
        }
        for name, rhythms in cases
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
    f_waves = [f_waves_kept(method, *minute) for minute in ATRIAL_FIBRILLATION]
    rows[f"real f waves ({len(f_waves)} minutes): median share kept"] = np.median(f_waves)
    rows["real f waves: lowest"] = np.min(f_waves)
    for kind, snr in (("none", 0), ("mixture", 12), ("mixture", 0)):
        label = "no noise" if kind == "none" else f"mixture at {snr} dB, worst of 5"
        spoilers = [
            lambda ecg, k=kind, s=snr, seed=seed: noisy_ludb.add_noise(ecg, k, seed, s)
            for seed in range(5)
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
    from tools.benchmarks.peer import CLEANERS

    table = pd.DataFrame({name: measure(method) for name, method in CLEANERS.items()})
    for kind in noisy_ludb.NSTDB:
        for seconds in (60, 10):
            check = f"{kind} alone: share of {seconds} s pieces with beats seen"
            table.loc[check, "ecglab.clean"] = noise_alone(kind, seconds)
    publish("safety", table.round(3).reset_index(names="check"))
    publish("findings", findings_table(CLEANERS).round(2))
