"""The median output SNR in dB on LUDB with real noise at 0 dB; and the peer's rows for lesson 08."""

import numpy as np
import pandas as pd

from benchmarks import noisy_ludb
from benchmarks.page import publish
from benchmarks.peer import CLEANERS, PEERS
from ecglab import datasets, results, shootout

rows = []
for lead, fs in [("ii", 500), ("v5", 500), ("ii", 250), ("ii", 130)]:
    scores = {
        name: np.array(
            [
                [noisy_ludb.score(method, r, kind, lead, fs) for kind in noisy_ludb.NOISES]
                for r in datasets.records("ludb")
            ]
        )
        for name, method in CLEANERS.items()
    }
    lines = {name: np.median(score, axis=0) for name, score in scores.items()}
    lines["our lead over the better"] = lines["ecglab.clean"] - np.max(
        [lines[name] for name in PEERS], axis=0
    )
    if (lead, fs) == ("ii", 500):
        best = np.max([scores[name] for name in PEERS], axis=0)
        lines["records where we lose (%)"] = 100 * np.mean(scores["ecglab.clean"] < best, axis=0)
    for name, line in lines.items():
        rows.append(
            {"lead": lead, "Hz": fs, "method": name}
            | dict(zip(noisy_ludb.NOISES, line, strict=True))
        )
publish("cleaning", pd.DataFrame(rows).round(1))

board = [
    {"real_noise": real, "method": name} | shootout.score(method, real)
    for real in (False, True)
    for name, method in PEERS.items()
]
results.save("shootout_peer", pd.DataFrame(board).round(3))
