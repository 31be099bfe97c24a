"""The lessons' diagrams. Each returns a picture that carries its own text alternative."""

from ecgcourse.diagrams.primer import delays_and_sums

__all__ = [
    "delays_and_sums",
]
