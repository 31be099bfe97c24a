"""The small package under the ecglab course in cleaning ECG signals."""

from ecglab.datasets import example
from ecglab.signal import Signal

__all__ = ["Signal", "example"]
