"""Functions of the profile: by listing the classes of a walk, or by a sweep across its levels."""

from .methods import ClassMethods

__all__ = ["ClassMethods"]
