"""``ecglab clean``: many files in, many files out, and no file lost."""

from __future__ import annotations

import argparse
import re
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from ecgcourse import warned
from ecglab.beats import candidates, thinning
from ecglab.cleaning import Report, clean
from ecglab.io import reading, writing
from ecglab.signal import Signal

OVERVIEW = 1.6  # inches: the height of the plot's lower panel, with its labels


def clean_files(arguments: argparse.Namespace) -> int:
    """Clean ECG files and save the results. For teaching, not diagnosis."""
    out, files = arguments.out, arguments.files
    named = out.suffix.lower() in (".csv", ".hea", ".dat") and not out.is_dir()
    if named and len(files) > 1:
        raise ValueError(f"{len(files)} files cannot all go into {out}. Give -o a folder.")
    if not named and out.suffix and not out.is_dir() and (out.exists() or len(files) == 1):
        raise ValueError(f"Cannot write {out}: end the name in .csv or .hea, or give a folder.")
    suffix = ".hea" if arguments.format == "wfdb" else ".csv"
    inputs = [
        part for file in files for part in reading.companions(file.expanduser()) if part.is_file()
    ]
    written: list[Path] = []
    failures = 0
    for file in files:
        try:
            target = out if named else out / f"{_record_name(file, suffix)}_clean{suffix}"
            paths = writing.output_files(target)
            paths += [target.with_suffix(".png")] if arguments.plot else []
            _refuse(paths, inputs, "it is one of the inputs")
            _refuse(paths, written, "another file of this batch has just been saved there")
            print(_clean_file(file, paths, arguments))
            written += paths
        except (ValueError, OSError) as error:
            message = _with_flags(str(error))
            print(
                f"ecglab: {message if file.name in message else f'{file.name}: {message}'}",
                file=sys.stderr,
            )
            failures += 1
    return 1 if failures else 0


def _clean_file(file: Path, paths: list[Path], arguments: argparse.Namespace) -> str:
    recording = reading.open_recording(file, arguments.fs, arguments.lead, arguments.unit)
    for note in recording.notes:
        print(f"ecglab: {_with_flags(note)}", file=sys.stderr)
    with writing.staged(paths, arguments.overwrite) as folder:
        cleaned, report = clean(recording.signal, report=True)
        writing.write_into(cleaned, folder / paths[0].name)
        if arguments.plot:
            _plot(recording.signal, cleaned, report, file.name, folder / paths[-1].name)
    details = "".join(f"\n  {line}" for line in _details(cleaned, report))
    return f"{file} -> {', '.join(map(str, paths))}{details}"


def _details(cleaned: Signal, report: Report) -> list[str]:
    """What was done, the heart rate, and the warnings: the same as on lesson 09's page."""
    lines, warnings = f"{cleaned}\n{replace(report, warnings=())}".splitlines(), report.warnings
    if cleaned.fs >= candidates.LEAST_RATE:
        summary, warnings = warned.summary(cleaned, report)
        rate, verdict = summary.loc["heart rate", ["median", "range"]]
        where = ", outside the doubtful stretches" if verdict == "doubtful" else ""
        said = "none can be given" if np.isnan(rate) else f"{rate:.0f} a minute{where}"
        lines.append(f"Heart rate: {said}.")
    return lines + [f"Warning: {sentence}" for sentence in warnings]


def _plot(recorded: Signal, cleaned: Signal, report: Report, title: str, path: Path) -> None:
    """The first seconds on ECG paper, and under them the whole, shaded where `clean` warned."""
    import warnings

    from ecglab import plots

    recorded, cleaned = thinning.thin(recorded), thinning.thin(cleaned)
    start = recorded.gaps.argmin() / recorded.fs
    seconds = (start, min(start + 6, recorded.duration))
    level = float(np.nanmedian((recorded - cleaned).crop(*seconds).values))
    figure = plots.paper(
        {"recorded": recorded - level, "filtered": cleaned},
        seconds,
        f"{title} {recorded.lead}"[:70],
    )
    height, (paper,) = figure.get_figheight(), figure.axes
    figure.set_figheight(height + OVERVIEW)
    rows = figure.add_gridspec(2, height_ratios=(height, 0.7 * OVERVIEW))
    paper.set_subplotspec(rows[0])
    warned.shade(paper, report)
    warned.overview(figure.add_subplot(rows[1]), cleaned, report)
    with warnings.catch_warnings(action="ignore"):  # of letters that the font lacks
        figure.savefig(path, dpi=150)


def _with_flags(message: str) -> str:
    return re.sub(r"(Give|Leave out) (fs|lead|unit)\b", r"\1 --\2", message)


def _record_name(file: Path, suffix: str) -> str:
    if suffix == ".csv":
        return file.stem
    return "".join(c if c.isascii() and (c.isalnum() or c == "-") else "_" for c in file.stem)


def _refuse(paths: list[Path], others: list[Path], why: str) -> None:
    for path in paths:
        if path.exists() and any(path.samefile(other) for other in others):
            raise ValueError(f"will not write {path}: {why}.")
