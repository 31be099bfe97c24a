"""EDF, and BDF, which is EDF with 24 bits. The patient's details are never looked at."""

import functools
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from ecgfiles.source import Array, Lead, Source, check_length

# The version, the patient and the date, and then the size of the header and the count of records.
MARK = rb"(0 {7}|\xffBIOSEMI)[^\n]{176}[\d ]{8}[^\n]{36}[ \0]{8}[-\d ]{8}"
RECORD_COUNT = slice(236, 244)  # bytes of the header; -1 until the recorder closes the file


def open_edf(path: Path) -> Source:
    """The signals of a continuous EDF, EDF+, BDF or BDF+ file."""
    import edfio

    with path.open("rb") as file:
        start = file.read(RECORD_COUNT.stop)
    read = edfio.read_bdf if start.startswith(b"\xff") else edfio.read_edf
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            edf = read(path, header_encoding="latin-1")
            unbroken = edf.reserved[3:5] != "+D" or edf.is_continuous
        whole = edf.num_data_records > 0 and int(start[RECORD_COUNT]) in (-1, edf.num_data_records)
    except Exception:  # its messages can quote the header, patient and all
        whole = False
    if not whole:
        raise ValueError("it is truncated, or not an EDF file.")
    if not unbroken:
        raise ValueError(
            "it is an EDF+D file, whose recording has pauses. Export it as continuous EDF."
        )

    def load(signal: Any) -> tuple[Array, float]:
        check_length(signal.sampling_frequency * edf.duration)
        if signal.physical_min == signal.physical_max or signal.digital_min == signal.digital_max:
            raise ValueError(
                f"the header gives {signal.label!r} a range of zero, so its scale is unknown."
            )
        return np.array(signal.data), signal.sampling_frequency

    cut = any("Incomplete" in str(warning.message) for warning in caught)
    return Source(
        [Lead(s.label, s.physical_dimension, functools.partial(load, s)) for s in edf.signals],
        ["its last record is incomplete, so the file may be truncated. That part was left out."]
        * cut,
    )
