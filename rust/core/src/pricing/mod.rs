//! The inner loops of option pricing.
