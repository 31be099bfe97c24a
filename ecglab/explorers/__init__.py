"""The explorers. Each takes any `Signal`, or nothing for the lesson's own."""

from ecglab.explorers.lesson00 import Noises
from ecglab.explorers.lesson01 import Pole
from ecglab.explorers.lesson02 import Hum
from ecglab.explorers.lesson03 import Cascade, Window
from ecglab.explorers.lesson04 import Canceller
from ecglab.explorers.lesson05 import Offset, Smoothers
from ecglab.explorers.lesson06 import Ranking, Wavelets
from ecglab.explorers.lesson07 import Damage
from ecglab.explorers.lesson08 import Chain
from ecglab.explorers.lesson09 import BeforeAfter
from ecglab.explorers.lesson10 import Detector
from ecglab.explorers.lesson11 import Sampling, WordLength

__all__ = [
    "BeforeAfter",
    "Canceller",
    "Cascade",
    "Chain",
    "Damage",
    "Detector",
    "Hum",
    "Noises",
    "Offset",
    "Pole",
    "Ranking",
    "Sampling",
    "Smoothers",
    "Wavelets",
    "Window",
    "WordLength",
]
