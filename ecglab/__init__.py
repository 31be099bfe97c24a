"""The small package under the ecglab course in cleaning ECG signals."""

from ecglab import _lazy
from ecglab.beats import intervals
from ecglab.cleaning import clean
from ecglab.datasets import example
from ecglab.io import read
from ecglab.signal import Signal

__all__ = ["Signal", "clean", "example", "intervals", "read"]
__getattr__, __dir__ = _lazy.submodules(__name__)
