"""Logs with a packet of samples on each line, as in ``ECG: [12, 15, 11]`` or a line of JSON.

Lists that have the same name are joined into one lead. A time stamp or a count beside them is used
like a table's time column.
"""

import collections
import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from ecgfiles.source import NUMBER, Array, Lead, check_length, counted, unit_named
from ecgfiles.table import cells
from ecgfiles.table.header import split_unit, stated_rate
from ecgfiles.table.layout import HEAD, TIME, Text
from ecgfiles.table.streams import MOST_KINDS, names_a_signal
from ecgfiles.timing.grid import on_grid
from ecgfiles.timing.stamps import UNIX_TIME, Clock

LEAP = 3  # times the mean step: a larger one between two packets is a break in the signal
FEWEST = 6  # rows, and samples in each, that can show packets where there are no brackets
LOOKED_AT = 250  # lines, for such packets
LEADING = 8  # numbers may stand before a row's samples: a date and a time make seven
_SAMPLE = re.compile(rf"{NUMBER}|null|None|nan|NaN")
_LIST = re.compile(  # but not a stamp in brackets, as in "[1.25] ECG"
    rf"\[(?!{NUMBER}\]:? +[\w\[])[\s\"']*+(?:(?:{_SAMPLE.pattern})(?:[\s,;\"']++|(?=\])))++\]"
)
_LINE = re.compile(rf"(?:[^\n\[]++|{_LIST.pattern}|\[)++")  # a list may run over several lines
_BROKEN = re.compile(rf"\[\s*(?:{_SAMPLE.pattern})[,;]")  # the start of a list, and no whole one
_WORD = re.compile(r"(?<!\w)[^\W\d]\w*+(?![\"']?\s*[:=]\s*[-\d])")  # and not the name of a number
_CHANNEL = re.compile(r"(?i)\b(ch|channel|lead)[\"']?\s*[:= ]\s*\"?(\w+)")
_TIME_KEY = rf"(?i)\b(?:t|ts|start|millis|\w*(?:{TIME})\w*|t_\w+)"
_STAMPS = (  # the best kind first: the name of each, and how it is found
    ("time", rf"{_TIME_KEY}[\"']?\s*[:=]\s*\"?{NUMBER}(?![-:\d])"),
    ("clock", r"(?:\d+:)?\d+:\d\d(?:\.\d+)?"),
    ("seq", rf"(?i)\b(?:n|id|index|seq\w*|count\w*|packet\w*)[\"']?\s*[:= ]\s*{NUMBER}"),
    ("first", rf"^[\s\"(\[]*{NUMBER}"),
)


class Packet(NamedTuple):
    """One list of samples, and the rest of its line."""

    values: Array
    beside: str


def read_packets(text: Text, fs: float | None, notes: list[str]) -> list[Lead]:
    """The leads of a log of packets, or none if the text is something else."""
    with text() as file:
        head = file.read(HEAD)
        kinds = _by_name(head)
        lines = sum(1 for _ in _LINE.finditer(head))
        if not any(_are_packets(name, packets, lines) for name, packets in kinds.items()):
            _refuse_bare_packets(head)
            return []
        content = head + file.read()
    kinds = _by_name(content) if len(content) > len(head) else kinds
    if broken := len(_BROKEN.findall(_LIST.sub("", content))):
        notes.append(f"the reader left out {counted(broken, 'truncated or damaged packet')}.")
    above = head[: head.index("[")].splitlines()[:-1]
    sizes = {name: sum(len(p.values) for p in packets) for name, packets in kinds.items()}
    return [
        _lead(name, packets, above, sizes[name] > max(sizes.values()) / MOST_KINDS, fs, notes)
        for name, packets in kinds.items()
    ]


def _by_name(content: str) -> dict[str, list[Packet]]:
    kinds = collections.defaultdict(list)
    records = re.sub(r"\}\s*,\s*\{", "}\n{", content) if "[" in content else ""  # of a JSON array
    for line in _LINE.finditer(records):
        lists, between = _LIST.findall(line[0]), _LIST.split(line[0])
        beside = " ".join(between)
        for name, listed in zip(_names(between), lists, strict=True):
            samples = _SAMPLE.findall(re.sub("null|None", "nan", listed))
            values = np.array(samples, dtype=float)
            values[abs(values) >= cells.OVERFLOW] = np.nan
            kinds[name].append(Packet(values, beside))
    return kinds


def _names(between: list[str]) -> Iterator[str]:
    """A name for each list of a line: the signal that it is said to be, and the word before it."""
    key = ""
    signal = next(filter(names_a_signal, _WORD.findall(between[-1])), "")
    channel = _CHANNEL.search(" ".join(between))
    for before in between[:-1]:
        words = _WORD.findall(re.sub(r"[(\[]\w+[)\]]", "", before))  # a unit is no name
        key = words[-1] if words else key
        signal = next(filter(names_a_signal, reversed(words)), signal)
        yield " ".join(dict.fromkeys([signal, *(channel.groups() if channel else []), key])).strip()


def _are_packets(name: str, packets: list[Packet], lines: int) -> bool:
    """False for lists that are a small part of a table, or hold one lead or one instant each."""
    rows = [packet.values for packet in packets]
    if len(rows) < 2 or sum(map(len, rows)) <= lines:
        return False
    step, seam, apart = _steps(rows)
    if len(sizes := set(map(len, rows))) > 1:
        return True
    if max(sizes) <= MOST_KINDS:
        return apart > step / 2
    return bool(name) or len(rows) > MOST_KINDS or seam < min(LEAP * step, apart)


def _steps(rows: list[Array]) -> tuple[float, float, float]:
    """How far values move: within a row, from its end to the next row, and from start to start."""
    within = pd.Series(np.concatenate([abs(np.diff(row)) for row in rows]))
    first, last = (pd.Series([row[i] for row in rows]) for i in (0, -1))
    return within.mean(), abs(first - last.shift()).quantile(), abs(first.diff()).mean()


def _refuse_bare_packets(head: str) -> None:
    """Without brackets, packets show only in that each row goes on where the last one ended."""
    lines = (re.findall(NUMBER, line) for line in head.split("\n")[:-1][:LOOKED_AT])
    rows = [np.array(row, dtype=float) for row in lines if len(row) >= FEWEST]
    for start in range(LEADING + 1):
        if len(samples := [row[start:] for row in rows if len(row) >= start + FEWEST]) >= FEWEST:
            step, seam, _ = _steps(samples)
            apart = np.median(abs(np.diff([row[0] for row in samples])))
            if 0 < seam < min(LEAP * step, apart / LEAP) and step < apart / 2:
                raise ValueError(
                    "it is a log of packets: each row holds several samples of one lead. Save it "
                    "with one sample in each row, or put [ and ] around the samples of each row."
                )


def _lead(
    name: str,
    packets: list[Packet],
    above: list[str],
    large: bool,
    fs: float | None,
    notes: list[str],
) -> Lead:
    settings = [*above, *re.split(r"[,{}]", packets[0].beside)]
    said = re.findall(r"(?i)(?:units?\W+|[(\[])(\w+)", " ".join(settings))
    unit = next(filter(unit_named, [split_unit(name)[1], *said]), "")
    load = functools.partial(_join, packets, stated_rate(settings), fs, notes)
    steps = np.concatenate([np.diff(packet.values) for packet in packets[:MOST_KINDS]])
    return Lead(name, unit, load, large and not np.all(steps > 0))  # unlike a list of times


def _join(
    packets: list[Packet], stated: float | None, given: float | None, notes: list[str]
) -> tuple[Array, float | None]:
    rows = [packet.values for packet in packets]
    check_length(sum(sizes := [len(row) for row in rows]))
    step, seam, _ = _steps(rows)
    if seam > LEAP * step:
        notes.append(
            "its packets do not continue one another smoothly. They were joined, but they may "
            "belong to different signals, or some may be missing."
        )
    clock, stamps = _stamps(packets)
    if not clock:
        notes.append(
            f"it is a log of {counted(len(rows), 'packet')}, which were joined in order. They have "
            "no time stamps, so a lost packet would not be noticed."
        )
    times = np.repeat(_at_ends(stamps, sizes), sizes) if clock else None
    return on_grid(np.concatenate(rows), clock, times, None, stated, given, notes)


def _at_ends(stamps: Array, sizes: list[int]) -> Array:
    """Stamps of each packet's end. If sizes vary, they show whether it was the start that was stamped."""
    if_start, if_end = np.diff(stamps) / sizes[:-1], np.diff(stamps) / sizes[1:]
    scatter = [np.median(abs(steps - np.median(steps))) for steps in (if_start, if_end)]
    return stamps + np.median(if_start) * np.array(sizes) if scatter[0] < scatter[1] else stamps


def _stamps(packets: list[Packet]) -> tuple[Clock | None, Array]:
    """The best clock that every packet has, and what it reads at each."""
    for name, pattern in _STAMPS:
        found = [match[0] for p in packets if (match := re.search(pattern, p.beside))]
        if len(found) == len(packets):
            texts = found if name == "clock" else [re.findall(NUMBER, x)[-1] for x in found]
            stamps = cells.to_values(pd.Series(texts), ":" if name == "clock" else ".")
            if (step := np.median(np.diff(stamps)) if len(stamps) > 1 else 0) <= 0:
                continue
            if name == "clock":
                return Clock(0, 1.0, of_day=True), stamps
            if name == "seq" or (name == "first" and step == 1 and stamps[0] < UNIX_TIME):
                return Clock(0, counts_rows=True), stamps
            unit = split_unit(re.split(r"\W", found[0])[0])[1]
            return Clock(0, cells.SECONDS.get(unit.lower())), stamps
    return None, np.array([])
