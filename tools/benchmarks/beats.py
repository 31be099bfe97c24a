"""How many of MITDB's marked beats `intervals` finds, and how often its heart rate is wrong."""

import numpy as np
import pandas as pd

from ecglab import beats, datasets
from ecglab.beats.measurement import measure
from tools.benchmarks.page import publish

BEAT_SYMBOLS = list("NLRBAaJSVrFejnE/fQ?")
WRONG = 0.1  # × the true rate


def marked(record):
    """The times of the beats, and the spans of ventricular flutter, in which none is marked."""
    marks = datasets.annotations("mitdb", record)
    times = marks["sample"].to_numpy() / 360
    spans = zip(times[marks["symbol"] == "["], times[marks["symbol"] == "]"], strict=True)
    return times[marks["symbol"].isin(BEAT_SYMBOLS)], list(spans)


def count(record, found, start=0, stop=np.inf):
    """Hits, misses and false beats between two times, leaving out ventricular flutter."""
    truth, spans = marked(record)
    for low, high in [*spans, (-np.inf, start), (stop, np.inf)]:
        truth, found = (t[(t < low) | (t >= high)] for t in (truth, found))
    return np.array([len(part) for part in beats.match(truth, found)])


def scores(counts):
    """A table's row, from each record's counts."""
    hits, misses, false = np.sum(list(counts.values()), axis=0)
    worst = sorted(counts, key=lambda record: -counts[record][1:].sum() / counts[record][:2].sum())
    return {
        "beats": hits + misses,
        "sensitivity (%)": round(100 * hits / (hits + misses), 2),
        "predictivity (%)": round(100 * hits / (hits + false), 2),
        "worst (missed, false)": "; ".join(
            f"{r} ({counts[r][1]}, {counts[r][2]})" for r in worst[:3]
        ),
    }


def found(record, lead=0, start=0, stop=None):
    table, _ = measure(datasets.load("mitdb", record, lead).crop(start, stop))
    return count(record, table["r_time"].to_numpy() + start, start, stop or np.inf)


def rate_verdicts(record, lead):
    """For each half-minute: whether the rate is right, wrong or missing, and whether it warns."""
    ecg, (truth, _) = datasets.load("mitdb", record, lead), marked(record)
    for start in range(0, 1800, 30):
        table, doubts = measure(ecg.crop(start, start + 30))
        steps = 1000 * np.diff(truth[(truth >= start) & (truth < start + 30)])
        ours, true = (
            beats.summary(t).loc["heart rate", "median"]
            for t in (table, pd.DataFrame({"rr": steps}, columns=table.columns, dtype=float))
        )
        if not np.isnan(true):
            rate = (
                "no rate"
                if np.isnan(ours)
                else "wrong"
                if abs(ours / true - 1) > WRONG
                else "right"
            )
            yield f"{rate}, {'warned' if doubts else 'silent'}"


if __name__ == "__main__":
    records = datasets.records("mitdb")
    parts = {
        "first lead, whole": (0, 0, None),
        "first lead, minutes 5 to 7": (0, 300, 420),
        "second lead, whole": (1, 0, None),
    }
    rows = [
        {"part": name} | scores({r: found(r, *part) for r in records})
        for name, part in parts.items()
    ]
    publish("beats", pd.DataFrame(rows))
    kinds = [
        f"{rate}, {word}" for rate in ("right", "wrong", "no rate") for word in ("silent", "warned")
    ]
    rows = [
        pd.Series([v for r in records for v in rate_verdicts(r, lead)], name=name)
        .value_counts()
        .reindex(kinds, fill_value=0)
        .rename(name)
        for lead, name in enumerate(("first", "second"))
    ]
    publish("rates", pd.DataFrame(rows).reset_index(names="lead"))
