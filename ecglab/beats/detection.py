"""Where the heartbeats are."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ecglab.signal import Signal, bridge_gaps, check_signal


def find_beats(signal: Signal) -> NDArray[np.intp]:
    """The sample number of each QRS complex. None lies in a gap."""
    from sleepecg import detect_heartbeats

    check_signal(signal)
    beats = detect_heartbeats(bridge_gaps(signal.values), signal.fs)
    return beats[~signal.gaps[beats]]
