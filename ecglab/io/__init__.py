"""Reading and writing recordings (lesson 09)."""

from ecglab.io.reading import read
from ecglab.io.writing import write

__all__ = ["read", "write"]
