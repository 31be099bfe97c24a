"""The explorers. Each takes any `Signal`, or nothing for the lesson's own."""

from ecgcourse.explorers.lesson00 import Noises
from ecgcourse.explorers.lesson01 import Pole
from ecgcourse.explorers.lesson02 import Hum
from ecgcourse.explorers.lesson03 import Cascade, Window
from ecgcourse.explorers.lesson04 import Canceller
from ecgcourse.explorers.lesson05 import Offset, Smoothers
from ecgcourse.explorers.lesson06 import Ranking, Wavelets
from ecgcourse.explorers.lesson07 import Damage
from ecgcourse.explorers.lesson08 import Chain
from ecgcourse.explorers.lesson09 import BeforeAfter
from ecgcourse.explorers.lesson10 import Detector
from ecgcourse.explorers.lesson11 import Sampling, WordLength
from ecgcourse.explorers.primer import Convolution, UnitCircle

__all__ = [
    "BeforeAfter",
    "Canceller",
    "Cascade",
    "Chain",
    "Convolution",
    "Damage",
    "Detector",
    "Hum",
    "Noises",
    "Offset",
    "Pole",
    "Ranking",
    "Sampling",
    "Smoothers",
    "UnitCircle",
    "Wavelets",
    "Window",
    "WordLength",
]
