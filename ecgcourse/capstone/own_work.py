"""Notice when an answer hands its work to the course's own cleaner or detector."""

import sys
from collections.abc import Callable
from types import FrameType
from typing import Any

from ecgcourse.exercises.exercise import call
from ecglab.signal import Signal

MODULES = ("ecglab.cleaning.", "ecglab.beats.detection")  # the second does the work of `intervals`


class ReadyMade(Exception):
    """The answer ran code from one of `MODULES`."""


def watched(answer: Callable[[Signal], Any], signal: Signal) -> Any:
    """Call `answer`, and raise `ReadyMade` if it calls into `MODULES`, by whatever name."""
    used = False

    def watch(frame: FrameType, event: str, _: Any) -> None:
        nonlocal used
        if event == "call" and str(frame.f_globals.get("__name__")).startswith(MODULES):
            used = True

    before = sys.gettrace()
    sys.settrace(watch)
    try:
        return call(answer, signal)
    finally:
        sys.settrace(before)
        if used:
            raise ReadyMade
