"""LUDB's cardiologists' marks, as tables of wave boundaries."""

import numpy as np
import pandas as pd

from ecglab import datasets

FS = 500
COLUMNS = ["p_onset", "p_offset", "qrs_onset", "r_time", "qrs_offset", "t_onset", "t_offset"]


def marked_waves(record, lead):
    """A row for each marked QRS complex, in seconds, with the P before it and the T after it."""
    marks = datasets.annotations("ludb", record, lead)
    symbols, times = ["", *marks["symbol"], ""], [np.nan, *(marks["sample"] / FS), np.nan]
    waves = [
        (
            symbol,
            times[i - 1] if symbols[i - 1] == "(" else np.nan,
            times[i],
            times[i + 1] if symbols[i + 1] == ")" else np.nan,
        )
        for i, symbol in enumerate(symbols)
        if symbol in ("p", "N", "t")
    ]
    absent, rows = ("", np.nan, np.nan, np.nan), []
    for before, qrs, after in zip([absent, *waves], waves, [*waves[1:], absent], strict=False):
        if qrs[0] == "N":
            p, t = before if before[0] == "p" else absent, after if after[0] == "t" else absent
            rows.append([*p[1::2], *qrs[1:], *t[1::2]])
    return pd.DataFrame(rows, columns=COLUMNS)
