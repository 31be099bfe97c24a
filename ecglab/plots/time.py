"""Signals against time."""

from collections.abc import Collection, Mapping
from typing import TypeAlias

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from ecglab.plots import style
from ecglab.signal import Array, Signal, check_signal

Signals: TypeAlias = Signal | Mapping[str, Signal]
Seconds: TypeAlias = tuple[float, float] | None

OPENING = 2.0  # s: holds a beat, so a first sample far outside it is no R wave
SMEAR = 0.1  # s: how far a filter spreads one stray sample


def traces(signals: Signals, seconds: Seconds = None, title: str = "") -> Figure:
    """Signals on top of each other, optionally only from one time to another."""
    figure = style.Picture(2.8)
    _overlay(figure.subplots(), labelled(signals), seconds, title)
    return figure


def stack(
    signals: Mapping[str, Signal],
    seconds: Seconds = None,
    units: Mapping[str, str] | None = None,
    same_scale: bool = False,
) -> Figure:
    """Signals one above the other. `units` renames the unit of any label, say to mV/s."""
    figure = style.Picture(0.5 + 1.15 * len(signals))
    panels = figure.subplots(len(signals), sharex=True, sharey=same_scale, squeeze=False)[:, 0]
    for axes, (label, signal) in zip(panels, labelled(signals).items(), strict=True):
        axes.plot(*_part(signal, seconds), **style.line_styles([label])[0] | {"linewidth": 0.9})
        style.dress(axes, ylabel=(units or {}).get(label, signal.unit), title=label)
        axes.margins(x=0)
    shown = list(signals.values())
    for axes, signal in zip(panels, shown, strict=True):
        _pass_over_strays(axes, shown if same_scale else [signal], seconds)
    panels[-1].set_xlabel("time (s)")
    return figure


def paper(
    signals: Signals, seconds: Seconds = None, title: str = "", waves: pd.DataFrame | None = None
) -> Figure:
    """Signals on ECG paper, whose large squares are 0.2 s by 0.5 mV.

    `waves` shades each P wave, QRS complex and T wave; see `synthesis.Synthetic` for its columns.
    """
    named = labelled(signals)
    first = next(iter(named.values()))
    seconds = seconds or (0, min(first.duration, 6))
    low, high = style.span(*settled(named.values(), seconds), margin=0.14)
    inches = 8.3 * (high - low) / 0.5 / ((seconds[1] - seconds[0]) / 0.2)  # with square squares
    square = first.unit == "mV" and 1 < inches < 12
    figure = style.Picture(0.8 + (min(inches, 3.4) if square else 2.4))
    axes = figure.subplots()
    _overlay(axes, named, seconds, title)
    axes.set(ylim=(low, high), aspect=0.2 / 0.5 if square else "auto")
    rule_paper(axes, first.unit)
    if waves is not None:
        _shade_waves(axes, waves, seconds)
    return figure


def rule_paper(axes: Axes, unit: str) -> None:
    """Rule a panel, whose limits are set, as ECG paper. Counts get no lines across."""
    axes.grid(False)
    (left, right), (low, high) = axes.get_xlim(), axes.get_ylim()
    for step, colour in ((1, "#FBE9E9"), (5, "#F0B9B9")):
        look = {"colors": colour, "linewidth": 0.7, "zorder": 0}
        for ruler, size, (a, b), ends in (
            (axes.vlines, 0.04 * step, (left, right), (low, high)),
            (axes.hlines, 0.1 * step if unit == "mV" else np.inf, (low, high), (left, right)),
        ):
            if 0 < (b - a) / size < 160:
                ruler(np.arange(np.ceil(a / size), b / size) * size, *ends, **look)  # type: ignore[arg-type]
    axes.set(xlim=(left, right), ylim=(low, high))
    if unit == "mV" and high - low < 8:
        axes.yaxis.set_major_locator(MultipleLocator(0.5 if high - low < 3.2 else 1))
    if right - left <= 3:
        axes.xaxis.set_major_locator(MultipleLocator(0.2))


def labelled(signals: Signals) -> dict[str, Signal]:
    """Signals by label; a lone signal counts as "recorded"."""
    named = dict(signals) if isinstance(signals, Mapping) else {"recorded": signals}
    for signal in named.values():
        check_signal(signal)
    return named


def _overlay(axes: Axes, signals: dict[str, Signal], seconds: Seconds, title: str) -> None:
    for signal, look in zip(signals.values(), style.line_styles(signals), strict=True):
        axes.plot(*_part(signal, seconds), **look)
    style.dress(axes, "time (s)", next(iter(signals.values())).unit, title)
    axes.margins(x=0)
    _pass_over_strays(axes, signals.values(), seconds)
    if len(signals) > 1:
        style.legend(axes)


def settled(signals: Collection[Signal], seconds: Seconds = None) -> list[Array]:
    """The values that a plot's scale should hold: all but a stray first sample and its smear."""
    strays = _strays(signals, seconds)
    after = max(time for time, _ in strays) + SMEAR if strays else -np.inf
    parts = [_part(signal, seconds) for signal in signals]
    return [values[np.searchsorted(times, after) :] for times, values in parts]


def _strays(signals: Collection[Signal], seconds: Seconds) -> list[tuple[float, float]]:
    """The time and value of each first sample on show that would double the height of its plot.

    A logger often starts in the middle of a number, or before its amplifier has settled.
    """
    start, stop = seconds or (0, np.inf)
    found = []
    for signal in signals:
        first = int(signal.gaps.argmin())
        time, value = first / signal.fs, signal.values[first]
        if start <= time and time + OPENING <= min(stop, signal.duration):
            rest = signal.values[first + 1 : first + round(OPENING * signal.fs)]
            rest = rest[~np.isnan(rest)]
            if len(rest) and 0 < 2 * np.ptp(rest) < np.ptp(np.r_[value, rest]):
                found.append((time, value))
    return found


def _pass_over_strays(axes: Axes, signals: Collection[Signal], seconds: Seconds) -> None:
    if strays := _strays(signals, seconds):
        low, high = axes.set_ylim(style.span(*settled(signals, seconds)))
        if not low <= (value := strays[0][1]) <= high:
            words = f"the first sample, {value:.4g}, is off the scale"
            axes.text(0.01, 0.98, words, transform=axes.transAxes, va="top", fontsize="small")


def _part(signal: Signal, seconds: Seconds) -> tuple[Array, Array]:
    start, stop = seconds or (0, signal.duration)
    part = signal.crop(start, min(stop, signal.duration))
    return part.times + round(start * signal.fs) / signal.fs, part.values


def _shade_waves(axes: Axes, waves: pd.DataFrame, seconds: tuple[float, float]) -> None:
    for wave, colour in (("p", style.GREEN), ("qrs", style.SKY), ("t", style.REMOVED)):
        for onset, offset in waves[[f"{wave}_onset", f"{wave}_offset"]].dropna().to_numpy():
            if seconds[0] <= onset and offset <= seconds[1]:
                axes.axvspan(onset, offset, color=colour, alpha=0.2, linewidth=0)
                place = axes.get_xaxis_transform()
                axes.text((onset + offset) / 2, 0.02, wave.upper(), transform=place, ha="center")
