"""The sections of docs/performance/walks.md."""
