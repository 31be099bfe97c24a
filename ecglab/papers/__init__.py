"""The five papers, a module each: its settings, its experiments and its `claims()`."""

from ecglab.papers.claims import Claim, Claims, Sweep
from ecglab.papers.pairing import Paired, paired

__all__ = ["Claim", "Claims", "Paired", "Sweep", "paired"]
