"""Greeks and implied volatility, from any pricing function."""
