"""The lessons' diagrams. Each returns a picture that carries its own text alternative."""

from ecgcourse.diagrams.heart import conduction_path, lead_directions
from ecgcourse.diagrams.lesson00 import (
    keep_and_remove,
    multiply_and_average,
    root_mean_square,
    same_samples,
    tapering,
)
from ecgcourse.diagrams.primer import delays_and_sums

__all__ = [
    "conduction_path",
    "delays_and_sums",
    "keep_and_remove",
    "lead_directions",
    "multiply_and_average",
    "root_mean_square",
    "same_samples",
    "tapering",
]
