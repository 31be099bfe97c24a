"""Finding heartbeats, and measuring their waves (lesson 07).

Read the modules in this order: `spikes`, `candidates`, `families`, `evidence`, `artefacts` and
`detection` find the beats; `rates` and `doubts` say when their rate is not to be trusted;
`delineation`, `waves` and `measurement` time their waves. `textbook` and `matching` are lesson 10's
detector and its score. `running`, `stretches` and `thinning` are helpers, which `cleaning` shares.
"""

from ecglab.beats.candidates import find_beats
from ecglab.beats.doubts import HeartRateWarning
from ecglab.beats.matching import match
from ecglab.beats.measurement import intervals, summary
from ecglab.beats.textbook import pan_tompkins

__all__ = ["HeartRateWarning", "find_beats", "intervals", "match", "pan_tompkins", "summary"]
