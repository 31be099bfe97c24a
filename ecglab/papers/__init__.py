"""The five papers, a module each: its settings, its experiments and its `claims()`."""

from ecglab import _lazy
from ecglab.papers.claims import Claim, Claims, Sweep
from ecglab.papers.pairing import Paired, paired

__all__ = ["Claim", "Claims", "Paired", "Sweep", "paired"]
__getattr__, __dir__ = _lazy.submodules(__name__)
