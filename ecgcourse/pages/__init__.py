"""Pages made of several explorers and controls."""

from ecgcourse.pages.lecture import demo
from ecgcourse.pages.own_ecg import OwnECG

__all__ = ["OwnECG", "demo"]
