"""The sections of docs/performance/expectations.md."""
