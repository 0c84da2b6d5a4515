"""The sections of docs/performance/pricing.md."""
