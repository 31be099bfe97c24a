"""Open a file of any known format, choose its lead, and settle its rate and unit."""

import contextlib
import math
import os
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ecgfiles import checks, formats
from ecgfiles.source import (
    MILLIVOLTS,
    SAME_RATE,
    Array,
    Source,
    figure,
    listing,
    sounds_like_ecg,
    unit_named,
)


class RateNeeded(ValueError):
    """The file does not say how fast it was sampled."""


class Recording(NamedTuple):
    """One lead of a file."""

    values: Array  # read-only, with NaN for a gap
    fs: float  # Hz
    unit: str  # "mV", or "counts" if the scale is unknown
    lead: str  # its name, which may be empty
    leads: list[str]  # a label for each of the file's leads
    chosen: int  # its place among them
    notes: list[str]  # what the user should be told


def read(
    path: str | os.PathLike[str],
    fs: float | None = None,
    lead: str | int | None = None,
    unit: str | None = None,
) -> Recording:
    """The lead of that name or position, or the likeliest. Give `fs` and `unit` if the file does not."""
    path = Path(path).expanduser()
    if unit is not None and not unit_named(str(unit)):
        raise ValueError(f"The unit must be V, mV, uV, nV or counts, not {unit!r}.")
    with contextlib.ExitStack() as cleanup:
        try:
            return _checked(path, formats.open_file(path, fs, cleanup), fs, lead, unit)
        except (ValueError, OSError) as error:
            kind = RateNeeded if isinstance(error, RateNeeded) else ValueError
            reason = getattr(error, "strerror", None)
            cause = f"{reason}." if reason else str(error)
    # Raised out here, the new error holds nothing of the old one. That would keep the file mapped
    # in memory, and Windows cannot delete or replace such a file.
    raise kind(f"Cannot read {path.name}: {cause}")


def _checked(
    path: Path, source: Source, fs: float | None, lead: str | int | None, unit: str | None
) -> Recording:
    """The lead, with any signs of a misread among its notes, and the file's name before each."""
    found = load_lead(source, lead, fs, unit)
    doubts = checks.implausible(found.values, len(source.leads), source.text_size)
    notes = found.notes + (doubts if doubts and not checks.is_export(path) else [])
    return found._replace(notes=[f"{path.name}: {note}" for note in dict.fromkeys(notes)])


def _choose(source: Source, labels: list[str], wanted: str | int | None) -> int:
    """The position of the lead asked for, or else of the likeliest one."""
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


def load_lead(
    source: Source, wanted: str | int | None, fs: float | None = None, unit: str | None = None
) -> Recording:
    """Choose a lead, load it, and convert it to mV if its scale is known."""
    labels = [lead.name.strip() or f"channel {i}" for i, lead in enumerate(source.leads)]
    chosen = _choose(source, labels, wanted)
    lead, notes = source.leads[chosen], source.notes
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
    if np.isinf(values).any():
        raise ValueError(f"sample {np.isinf(values).argmax()} is infinite. Use NaN for a gap.")
    if not 0 < (rate := float(fs or rate or 0)) < math.inf:
        raise ValueError(f"the sampling rate must be a number above 0, not {figure(rate)}.")
    values.flags.writeable = False
    return Recording(values, rate, "mV" if scale else "counts", lead.name, labels, chosen, notes)
