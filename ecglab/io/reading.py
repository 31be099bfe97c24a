"""Open a file of any known format, choose its lead, and settle its rate and unit."""

from __future__ import annotations

import contextlib
import math
import os
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ecglab.io import checks, formats, writing
from ecglab.io.formats import companions, main_file
from ecglab.io.source import (
    MILLIVOLTS,
    SAME_RATE,
    Lead,
    Source,
    figure,
    listing,
    sounds_like_ecg,
    unit_named,
)
from ecglab.signal import Signal, positive

__all__ = ["RateNeeded", "Recording", "companions", "main_file", "open_recording", "read"]


class RateNeeded(ValueError):
    """The file does not say how fast it was sampled."""


class Recording(NamedTuple):
    """A signal, the names of all the file's leads, which one it is, and what to tell the user."""

    signal: Signal
    leads: list[str]
    chosen: int
    notes: list[str]


def read(
    path: str | os.PathLike[str],
    fs: float | None = None,
    lead: str | int | None = None,
    unit: str | None = None,
) -> Signal:
    """One lead of a WFDB, EDF, BDF, WAV, MATLAB, NumPy or Excel file, or a text table (lesson 09).

    Parameters
    ----------
    fs
        The sampling rate in Hz, for a file that does not give one. It also overrules time stamps,
        with a warning.
    lead
        A lead's name, or its position from 0. If several are plausible and none is named, a
        warning lists them and says which was taken.
    unit
        "V", "mV", "uV" or "counts", for a file that does not give one. Voltages become mV; with
        no unit from either place, the result is in counts.

    An `fs` or `unit` that contradicts the file's header is an error. A file may be compressed
    with gzip, bzip2, xz or zip, and may hold up to 4 GB when unpacked.
    """
    recording = open_recording(path, fs, lead, unit)
    for note in recording.notes:
        warnings.warn(note, stacklevel=2)
    return recording.signal


def open_recording(
    path: str | os.PathLike[str],
    fs: float | None = None,
    lead: str | int | None = None,
    unit: str | None = None,
) -> Recording:
    """`read`, with its notes returned and not raised as warnings."""
    path = Path(path).expanduser()
    fs = None if fs is None else positive(fs, "The sampling rate")
    if unit is not None and not unit_named(str(unit)):
        raise ValueError(f"The unit must be V, mV, uV, nV or counts, not {unit!r}.")
    with contextlib.ExitStack() as cleanup:
        try:
            return _read(path, formats.open_file(path, fs, cleanup), fs, lead, unit)
        except (ValueError, OSError) as error:
            kind = RateNeeded if isinstance(error, RateNeeded) else ValueError
            cause = (
                f"{error.strerror}."
                if isinstance(error, OSError) and error.strerror
                else str(error)
            )
    # Raised out here, the new error holds nothing of the old one. That would keep the file mapped
    # in memory, and Windows cannot delete or replace such a file.
    raise kind(f"Cannot read {path.name}: {cause}")


def _read(
    path: Path, source: Source, fs: float | None, lead: str | int | None, unit: str | None
) -> Recording:
    chosen = choose_lead(source, lead)
    signal = to_signal(source.leads[chosen], source.notes, fs, unit)
    doubts = checks.implausible(signal.values, len(source.leads), source.text_size)
    source.notes += doubts if doubts and not writing.is_export(path) else []
    return Recording(
        signal,
        _labels(source),
        chosen,
        [f"{path.name}: {note}" for note in dict.fromkeys(source.notes)],
    )


def choose_lead(source: Source, wanted: str | int | None) -> int:
    """The position of the lead asked for, or else of the likeliest one."""
    labels = _labels(source)
    if not labels:
        raise ValueError("it holds no channel of samples.")
    if wanted is not None:
        named = [i for i, label in enumerate(labels) if label.casefold() == str(wanted).casefold()]
        if len(named) > 1:
            raise ValueError(
                f"several leads are called {wanted!r}. Give a position, such as {named[0]}."
            )
        if named or (str(wanted).isdecimal() and int(wanted) < len(labels)):
            return named[0] if named else int(wanted)
        raise ValueError(f"it has no lead {wanted!r}. Its leads are {listing(labels)}.")
    likely = list(range(len(labels)))
    for test in (
        lambda lead: lead.plausible,
        lambda lead: sounds_like_ecg(lead.name),
        lambda lead: not lead.unit or unit_named(lead.unit),
        lambda lead: unit_named(lead.unit) in MILLIVOLTS,
    ):
        likely = [i for i in likely if test(source.leads[i])] or likely
    chosen = next((i for i in likely if labels[i].upper().split()[-1] in ("II", "MLII")), likely[0])
    took = listing([labels[chosen]])
    if len(likely) > 1:
        listed = listing([labels[i] for i in likely])
        source.notes.append(
            f"the leads {listed} could all be ECG. The reader used {took}. Give lead to choose."
        )
    elif passed := [
        x for x in labels if sounds_like_ecg(x) and not sounds_like_ecg(labels[chosen])
    ]:
        source.notes.append(
            f"the reader used {took}, because {listing(passed)} starts flat or empty. "
            "Give lead to choose."
        )
    return chosen


def to_signal(
    lead: Lead, notes: list[str], fs: float | None = None, unit: str | None = None
) -> Signal:
    """Load a lead and convert it to mV if its scale is known."""
    stated, given = unit_named(lead.unit), unit_named(unit or "")
    if given and stated in MILLIVOLTS and given != stated:
        raise ValueError(f"it says that its unit is {stated}, not {given}. Leave out unit.")
    if lead.unit and not (stated or given):
        notes.append(
            f"{listing([lead.unit])} is not a known unit of voltage, so the values are kept as counts."
        )
    values, rate = lead.load()
    if np.isnan(values).all():
        raise ValueError("the lead has no valid samples.")
    if rate is None and fs is None:
        raise RateNeeded("it does not give its sampling rate. Give fs, in Hz.")
    if rate and fs and not math.isclose(rate, fs, rel_tol=SAME_RATE):
        raise ValueError(
            f"it says that its sampling rate is {figure(rate)} Hz, not {figure(fs)} Hz. "
            "Leave out fs."
        )
    scale = MILLIVOLTS.get(given or stated or "")
    if scale not in (None, 1):
        values = values * scale
    values.flags.writeable = False  # so that the Signal takes it without a copy
    return Signal(values, fs or rate or 0, "mV" if scale else "counts", lead.name)


def _labels(source: Source) -> list[str]:
    return [lead.name.strip() or f"channel {i}" for i, lead in enumerate(source.leads)]
