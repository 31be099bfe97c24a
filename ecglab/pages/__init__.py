"""Pages made of several explorers and controls."""

from ecglab.pages.lecture import demo
from ecglab.pages.own_ecg import OwnECG

__all__ = ["OwnECG", "demo"]
