"""The five papers, a module each: its settings, its experiments and its `claims()`."""

from ecgcourse.papers.claims import Claim, Claims, Sweep
from ecgcourse.papers.pairing import Paired, paired
from ecglab import _lazy

__all__ = ["Claim", "Claims", "Paired", "Sweep", "paired"]
__getattr__, __dir__ = _lazy.submodules(__name__)
