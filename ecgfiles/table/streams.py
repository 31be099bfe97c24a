"""Tell apart the kinds of row that share a table, such as ECG and heart rate."""

import collections
import re
import statistics
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ecgfiles.source import MILLIVOLTS, Array, sounds_like_ecg, unit_named
from ecgfiles.table.header import split_unit

MOST_KINDS = 16  # a twelve-lead ECG and a few more
SQUEEZED = 0.75  # of the usual step: a shorter one has had a row put into it
OFTEN = 1 / 3  # of the cases: remarks change, or fall on a short step, less often than this
LEAP = 2  # times the step within one signal: a step to another signal is larger
UNTAGGED = 0.01  # of the rows: a column that is blank more often holds remarks
STRAY = 2  # rows: a label or tag that is no commoner than this was garbled
LONGEST_NAME = 14  # characters of a lead's name; a longer one may be a file's, or a person's
_OTHER_SIGNALS = (
    r"hr|bpm|heart[ _-]?rate|pulse|rri?|acc(el\w*)?[ _]?[xyz]?|gyro\w*|ppg|resp(ir\w*)?|spo2"
    r"|temp(erature)?|battery"
)
_KIND = r"source|type|kind|chan|sensor|signal|stream|lead|variable|^(id|ch)$"


class Column(NamedTuple):
    """The start of a column: its heading, each cell's label, text and unit, and its numbers."""

    name: str
    unit: str
    labels: list[str]
    texts: list[str]
    units: list[str]
    values: Array
    mark: str  # of its decimals, or ":" for a clock


class Stream(NamedTuple):
    """The rows of a column that make one lead, and which of the first rows they are."""

    name: str
    unit: str
    rows: NDArray[np.bool_]
    label: str = ""  # that its cells carry
    tag: tuple[int, str] | None = None  # a column, and what that holds in its rows
    unit_column: int | None = None
    rivals: tuple[int, ...] = ()  # columns that are filled only in the rows of something else


def usual(texts: Iterable[str]) -> str:
    """The commonest of some texts, so that one stray cell decides nothing."""
    return statistics.mode([*texts] or [""])


def find_tags(columns: list[Column], leads: list[int], stamps: Array | None) -> int | None:
    """The column that says which signal each row belongs to, if there is one."""
    # Beside a column that is itself headed ECG, words are remarks unless the rows prove otherwise.
    headed = any(
        sounds_like_ecg(columns[j].name) and len(set(columns[j].texts)) > MOST_KINDS for j in leads
    )
    for k, column in enumerate(columns):
        tags, kinds = np.array(column.texts, dtype=object), set(column.texts)
        if len(kinds) > MOST_KINDS or column.mark == ":":
            continue
        changes = np.flatnonzero(tags[1:] != tags[:-1])
        # A column of remarks, such as one that marks the R waves, also changes now and then.
        # But it leaves the time stamps even, where a row of another kind squeezes in between two.
        squeezed, even = None, False
        if stamps is not None and len(changes) and (step := np.median(np.diff(stamps))) > 0:
            steps = np.diff(stamps)[changes] / step
            squeezed, even = np.mean(steps < SQUEEZED), all(abs(steps - 1) < 1 - SQUEEZED)
        named = not headed and any(map(names_a_signal, kinds))
        if named and not even:
            return k
        if (
            not len(changes)
            or np.mean(tags == "") > UNTAGGED
            or all(unit_named(kind) in MILLIVOLTS for kind in kinds)
        ):
            continue
        suspect = not headed and bool(re.search(_KIND, column.name, re.I))
        if squeezed is not None:
            suspect = bool(squeezed > (0 if suspect else OFTEN))
        suspect |= named and any(map(sounds_like_ecg, kinds))
        suspect |= len(changes) > OFTEN * len(tags)
        if suspect and any(_parts_signals(columns[j].values, tags) for j in leads if j != k):
            return k
    return None


def _parts_signals(values: Array, tags: NDArray[np.object_]) -> bool:
    """Whether values leap where their tag changes, and follow on from the last of their own kind."""
    series, changed = pd.Series(values), np.append(False, tags[1:] != tags[:-1])
    steps, own = abs(series.diff()), abs(series.groupby(tags).diff()).fillna(np.inf)
    # On the side of a wave that has been marked, the steps before and after are as large.
    beside = np.fmin(steps.shift(1), steps.shift(-1)) * (changed.mean() <= OFTEN)
    return bool(steps[changed].median() > LEAP * np.maximum(own, beside)[changed].median())


def names_a_signal(tag: str) -> bool:
    if re.fullmatch(_OTHER_SIGNALS, tag, re.I):
        return True
    return (
        len(tag) <= LONGEST_NAME
        and sounds_like_ecg(tag)
        and not re.search(r"\b(on|off|ok)", tag, re.I)
    )


def find_streams(columns: list[Column], j: int, tags: int | None, alone: bool) -> list[Stream]:
    """The leads in column `j`, which may be `alone` in holding samples."""
    column, filled = columns[j], ~np.isnan(columns[j].values)
    after = columns[j + 1].texts if j + 1 < len(columns) else []
    unit_column = j + 1 if unit_named(usual(after)) else None
    units = np.array(after if unit_column else column.units, dtype=object)
    rivals = tuple(
        k
        for k, other in enumerate(columns)
        if (theirs := ~np.isnan(other.values)).any()
        and filled.any()
        and not (theirs & filled).any()
    )
    labels = np.array(column.labels, dtype=object)
    kinds = np.array([""] * len(labels) if tags is None else columns[tags].texts, dtype=object)
    found = collections.Counter(zip(labels[filled], kinds[filled], strict=True))
    common = {key for key, count in found.most_common(MOST_KINDS) if count > STRAY}
    streams = []
    for label, kind in [key for key in found if key in common] or list(found)[:1] or [("", "")]:
        rows = filled & (labels == label) & (kinds == kind)
        name, unit = split_unit(label or kind)
        name = name or label
        if not name or name.isdecimal() or not (label or alone):
            name = f"{column.name} {name}".strip()
        unit = usual(units[rows]) or column.unit or unit
        tag = None if tags is None else (tags, kind)
        streams.append(Stream(name, unit, rows, label, tag, unit_column, rivals))
    return streams
