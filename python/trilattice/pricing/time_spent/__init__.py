"""Options on the time that the price spends at each level."""
