"""The median output SNR in dB on LUDB with real noise; and the peer's rows for lesson 08."""

import numpy as np
import pandas as pd

from ecgcourse import cleaner_board, stored_tables
from ecglab import datasets
from tools.benchmarks import noisy_ludb
from tools.benchmarks.page import publish
from tools.benchmarks.peer import CLEANERS, PEERS


def compare(lead, fs, snr=0, noises=noisy_ludb.NOISES):
    """A row for each method, then our lead, and how often we lose."""
    scores = {
        name: pd.DataFrame(
            {kind: noisy_ludb.score(method, record, kind, lead, fs, snr) for kind in noises}
            for record in datasets.records("ludb")
        )
        for name, method in CLEANERS.items()
    }
    table = pd.DataFrame({name: score.median() for name, score in scores.items()}).T
    table.loc["our lead over the better"] = table.loc["ecglab.clean"] - table.loc[list(PEERS)].max()
    best = np.max([scores[name] for name in PEERS], axis=0)
    table.loc["records where we lose (%)"] = 100 * (scores["ecglab.clean"] < best).mean()
    return table.round(1).reset_index(names="method")


setups = [("ii", 500), ("v5", 500), ("ii", 250), ("ii", 130)]
tables = {setup: compare(*setup) for setup in setups}
publish("cleaning", pd.concat(tables, names=["lead", "Hz"]).reset_index(["lead", "Hz"]))
tables = {snr: compare("ii", 500, snr, noisy_ludb.NOISES[:-1]) for snr in (6, 12)}
publish("cleaning_mild", pd.concat(tables, names=["dB"]).reset_index("dB"))

board = [
    {"real_noise": real, "method": name} | cleaner_board.score(method, real)
    for real in (False, True)
    for name, method in PEERS.items()
]
stored_tables.save("shootout_peer", pd.DataFrame(board).round(3))
