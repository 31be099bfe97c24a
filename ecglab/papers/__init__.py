"""The five papers, a module each: its settings, its experiments and its `claims()`."""

from ecglab.papers.claims import Claim, Claims

__all__ = ["Claim", "Claims"]
