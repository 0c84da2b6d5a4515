"""The best way to steer a walk, for its mean cost or for its risk."""

from .control import Control
from .policy import Policy

__all__ = ["Control", "Policy"]
