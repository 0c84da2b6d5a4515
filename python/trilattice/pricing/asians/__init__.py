"""Options on an average of prices."""
