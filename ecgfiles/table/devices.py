"""Programs that describe their channels somewhere other than in the row of headings."""

import itertools
import json
import re

import numpy as np

from ecgfiles.table import cells
from ecgfiles.table.header import Header
from ecgfiles.table.layout import Layout, is_filled
from ecgfiles.table.separator import split

STRETCHES = 16  # of a column: enough to tell time from a slow wave, each longer than a tick
SAME_PACE = 0.1  # of the usual stretch's rise: rounded stamps differ by less
SHORTEST = 10  # samples: a smaller number in Biopac's first row is a sample, not a count of them
BITALINO_RANGE = 3.3 / 1.1  # mV: 3.3 V across the converter, behind a gain of 1100
HALVED = 0.01  # octaves: a slower Biopac channel has a half, a quarter and so on of the samples
_DATE = re.compile(r"\d{1,2}([-./])\d{1,2}\1\d+|\d{4}-\d\d-\d\d")
_LABCHART = ("ChannelTitle=", "Range=", "UnitName=", "Interval=")


def amend(header: Header, layout: Layout) -> None:
    """Add what a known program's header says to the general reading."""
    _biopac(header, layout)
    _labchart(header, layout)
    _opensignals(header, layout)


def _channel_columns(header: Header, layout: Layout, channels: int) -> list[int]:
    """Where the channels stand, in a table that may also have a date, a time and remarks."""
    columns = layout.columns
    stamped = [j for j, c in enumerate(columns) if cells.mostly(c, "clock") or _DATE.match(c[0])]
    numeric = [j for j, c in enumerate(columns) if cells.mostly(c, "number")]
    spare = max(numeric, default=0) + 1 - len(stamped) - channels
    paced = [j for j in numeric if _keeps_pace(columns[j])][: max(spare, 1)]
    if spare > len(paced):
        header.notes.append(
            "it has more columns than its header has channels. Check that the right lead was read."
        )
    others = [j for j in range(len(columns)) if j not in stamped + paced]
    return others[0 if paced else max(spare, 0) :][:channels]  # uneven stamps come first too


def _keeps_pace(column: list[str]) -> bool:
    """Whether most stretches of a column rise by the same amount."""
    rises = np.diff(cells.to_numbers(column[:: len(column) // STRETCHES + 1]))
    usual = np.median(rises) if len(rises) else 0
    return 2 * int(np.sum(abs(rises - usual) < SAME_PACE * usual)) > len(rises)


def _biopac(header: Header, layout: Layout) -> None:
    """After "2 channels" come a name and a unit for each, and then headings such as CH1."""
    lines = [cells.tidy(line.strip(",;\t ")) for line in layout.header]
    at = next((i for i, line in enumerate(lines) if re.fullmatch(r"\d+ channels?", line)), None)
    if at is None:
        return
    n, listed = int(lines[at].split()[0]), lines[at + 1 :]
    if not all(listed[: 2 * n : 2]):  # a unit may be blank, but a name may not
        listed = list(filter(is_filled, listed))
    if not 0 < n <= len(header.names) or len(listed) < 2 * n:
        return
    places = [j for j, name in enumerate(header.names) if re.fullmatch(r"CH\d+", name)]
    numbers = [int(header.names[j][2:]) for j in places]
    if numbers != sorted(numbers):
        header.notes.append(
            "its channels are not in the order of their numbers, and were named in the order of "
            "its header. If columns have been moved, the names are wrong."
        )
    if len(places) != n:
        places = _channel_columns(header, layout, n)
    for j, name, unit in zip(places, listed[::2], listed[1::2], strict=False):
        header.names[j], header.units[j] = name, unit
    # The first row may count each channel's samples.
    counts = cells.to_numbers([re.sub(r",(?=\d{3}$)", "", layout.columns[j][0]) for j in places])
    if len(counts) and np.all((counts > SHORTEST) & (counts % 1 == 0)):
        octaves = np.log2(counts.max() / counts)
        if np.all(abs(octaves - octaves.round()) < HALVED):
            header.skip, header.length = 1, int(counts.max())


def _labchart(header: Header, layout: Layout) -> None:
    """Rows such as "ChannelTitle=" and "UnitName=" have a cell for each channel."""
    keyed = (split(line, layout.tabs) for line in layout.header if "=" in line)
    rows = {key: values for key, *values in keyed}
    titles, ranges, units = (rows.get(key, []) for key in _LABCHART[:3])
    if not (titles or units):
        return
    header.settings = {k: rows[k] for k in rows.keys() & _LABCHART}
    header.names, header.units = [""] * len(header.names), [""] * len(header.names)
    places = _channel_columns(header, layout, len(titles or units))
    described = itertools.zip_longest(titles, ranges, units, fillvalue="")
    for j, (title, span, unit) in zip(places, described, strict=False):
        header.names[j], header.units[j] = title, unit.strip("*") or range_unit(span)


def range_unit(span: str) -> str:
    """The unit of one of LabChart's ranges, such as "2.000 mV"."""
    return span.lstrip("0123456789.,± ")


def _opensignals(header: Header, layout: Layout) -> None:
    """A line of JSON names the columns, and gives each sensor and its number of bits."""
    if not any("OpenSignals" in line for line in layout.header):
        return
    try:
        line = next(line for line in layout.header if "{" in line)
        if line.startswith('"'):  # quoted by a spreadsheet
            line = split(line, layout.separator)[0]
        devices = json.loads(line[line.index("{") : line.rindex("}") + 1]).values()
        columns = [(device, name) for device in devices for name in device["column"]]
        for j, (device, name) in enumerate(columns):
            header.fs = float(device["sampling rate"])
            header.names[j], header.units[j] = name, "bits"
            channels = device["column"][-len(device["sensor"]) :]
            if name in channels:
                sensor = device["sensor"][channels.index(name)]
                header.names[j], header.units[j] = f"{sensor} {name}", "counts"
                levels = 2 ** device["resolution"][channels.index(name) - len(channels)]
                raw = not any(re.match(r"-\d", cell) for cell in layout.columns[j])  # not yet in mV
                if sensor.startswith("ECG") and device["device"].startswith("bitalino") and raw:
                    header.scales[j], header.units[j] = (levels / BITALINO_RANGE, levels / 2), "mV"
    except (StopIteration, ValueError, LookupError, TypeError, AttributeError):
        raise ValueError(
            "its OpenSignals header is damaged, or does not match its columns."
        ) from None
