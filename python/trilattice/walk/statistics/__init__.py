"""Statistics of a path: each checks its arguments, and shapes what the core returns."""
