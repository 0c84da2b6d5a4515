"""Random paths, and the strata and the tilt of an estimate."""
