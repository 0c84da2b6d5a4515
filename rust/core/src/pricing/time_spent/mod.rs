//! Options on the time that the price spends beyond a level.
