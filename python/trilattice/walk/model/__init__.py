"""From the arguments of a walk to the model that the engine runs."""

from .model import Model

__all__ = ["Model"]
