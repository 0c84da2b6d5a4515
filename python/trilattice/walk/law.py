"""Former home of these names."""

from .._arrays import Floats, Integers
from .model.chances import Chance
from .model.trinomial import Law

__all__ = ["Chance", "Floats", "Integers", "Law"]
