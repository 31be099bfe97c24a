"""Open a recording as a `Signal`. The work is done by `ecgfiles`, which knows the formats."""

import os
import warnings
from typing import NamedTuple

import ecgfiles
from ecgfiles import RateNeeded, companions, main_file
from ecglab.signal import Signal, positive

__all__ = ["RateNeeded", "Recording", "companions", "main_file", "open_recording", "read"]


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
    fs = None if fs is None else positive(fs, "The sampling rate")
    found = ecgfiles.read(path, fs, lead, unit)
    return Recording(as_signal(found), found.leads, found.chosen, found.notes)


def as_signal(found: ecgfiles.Recording) -> Signal:
    """The lead that was read. Its samples are read-only, so they are not copied."""
    return Signal(found.values, found.fs, found.unit, found.lead)
