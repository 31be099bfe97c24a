"""The explorers. Each takes any `Signal`, or nothing for the lesson's own."""

from ecglab.explorers.lesson00 import Noises
from ecglab.explorers.lesson01 import Pole
from ecglab.explorers.lesson02 import Hum

__all__ = ["Hum", "Noises", "Pole"]
